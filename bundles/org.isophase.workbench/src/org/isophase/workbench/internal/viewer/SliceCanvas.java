package org.isophase.workbench.internal.viewer;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageDataProvider;
import org.eclipse.swt.graphics.PaletteData;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.TileImages;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.state.Viewpoint;
import org.isophase.workbench.internal.tools.LandmarkMarks;
import org.isophase.workbench.internal.tools.PieceMarks;
import org.isophase.workbench.internal.widgets.Widgets;

/** One slice view, with its crosshair, labels and landmarks. */
final class SliceCanvas implements SliceView {
  private static final Color CROSSHAIR = new Color(80, 190, 255);
  private static final Color LABEL = new Color(255, 225, 110);

  private static final Color BLACK = new Color(0, 0, 0);
  private static final int GAP = 8;

  private final Canvas canvas;
  private final OpenWork work;
  private final Tasks tasks;
  private final Appearance appearance;
  private final Pane pane;
  private Optional<Picture> picture = Optional.empty();

  /**
   * What a view is to show.
   *
   * @param after whether that is the result or the start, if it does not follow the user's choice
   */
  record Pane(ViewPlane plane, Optional<Role> alone, Optional<Boolean> after) {}

  /** A slice is drawn again only if what it shows has changed. */
  private record Content(
      Scene scene,
      Viewport view,
      List<Overlay> overlays,
      int changes,
      int zoom,
      boolean projected) {}

  private record Picture(Content content, Image image) {}

  SliceCanvas(Composite parent, OpenWork work, Tasks tasks, Appearance appearance, Pane pane) {
    this.work = work;
    this.tasks = tasks;
    this.appearance = appearance;
    this.pane = pane;
    canvas = Widgets.filling(new Canvas(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED));
    canvas.setData(this);
    canvas.addListener(SWT.Paint, event -> scene().ifPresent(scene -> paint(scene, event.gc)));
    canvas.addListener(SWT.Dispose, _ -> picture.ifPresent(old -> old.image.dispose()));
    work.changes().watch(canvas, canvas::redraw);
  }

  boolean isAfter() {
    return pane.after.orElse(work.viewing().isAfter());
  }

  @Override
  public Optional<Role> alone() {
    return pane.alone;
  }

  @Override
  public Grid slice() {
    return viewport().grid();
  }

  boolean isOfMoving() {
    return pane.alone.equals(Optional.of(Role.MOVING));
  }

  Viewpoint camera() {
    return work.viewing().cameras().in(pane.alone.orElse(Role.FIXED));
  }

  Canvas canvas() {
    return canvas;
  }

  ViewPlane plane() {
    return pane.plane;
  }

  Viewport viewport() {
    Rectangle area = canvas.getClientArea();
    return camera().viewport(plane(), Math.max(1, area.width), Math.max(1, area.height));
  }

  private Optional<Side> side() {
    return pane.alone.flatMap(work.document()::side);
  }

  private Optional<Scene> scene() {
    return side()
        .map(side -> Viewing.single(side.layer()))
        .or(() -> work.viewing().scene(isAfter()));
  }

  private void paint(Scene scene, GC gc) {
    Viewport view = viewport();

    var content =
        new Content(
            scene,
            view,
            overlays(),
            appearance.overlayChanges()
                + work.document().tiles().stream().mapToInt(TileImages::arrivals).sum(),
            canvas.getShell().getZoom(),
            work.viewing().isProjected());
    if (picture.filter(old -> old.content.equals(content)).isEmpty()) {
      picture.ifPresent(old -> old.image.dispose());
      // SWT asks for the pixels at the screen's own density, which keeps them sharp.
      Map<Integer, ImageData> byZoom = new HashMap<>();
      ImageDataProvider pixels =
          zoom -> byZoom.computeIfAbsent(zoom, _ -> pixels(scene, view.denser(zoom / 100.0)));
      picture = Optional.of(new Picture(content, new Image(canvas.getDisplay(), pixels)));
    }
    gc.drawImage(picture.orElseThrow().image, 0, 0);
    if (appearance.preferences().crosshair()) {
      crosshair(view, gc);
    }
    labels(view, gc);
    side()
        .or(work.document()::ground)
        .ifPresent(side -> ScaleBar.of(view, Microscopy.unit(side)).draw(gc, 0, view.height()));
    if (!isAfter()) {
      new LandmarkMarks(work).draw(this, gc);
    }
    work.document()
        .mending()
        .filter(Mending::isOutlined)
        .ifPresent(pieces -> new PieceMarks(work, pieces).draw(this, gc));
    work.viewing().tool().ifPresent(tool -> tool.draw(this, gc));
  }

  private List<Overlay> overlays() {
    return Stream.concat(
            work.viewing().overlays(isAfter()).stream(), appearance.overlays().stream())
        .filter(_ -> pane.alone.isEmpty())
        .toList();
  }

  /** What the view shows, in words. */
  String caption() {
    String moment = !work.viewing().isSideBySide() ? "" : isAfter() ? "After" : "Before";
    String what =
        pane.alone
            .map(role -> role == Role.FIXED ? "Fixed" : "Moving")
            .orElse(work.viewing().isApart() ? "Overlay" : moment);
    return (what + " " + plane().name() + (work.viewing().isProjected() ? " maximum" : "")).strip();
  }

  /** A scene with its overlays. */
  ImageData pixels(Scene scene, Viewport view) {
    int[] pixels =
        side()
            .map(
                side ->
                    Viewing.single(
                        work.viewing()
                            .detail(side, side.layer(), view, AffineTransform.identity(3))))
            .orElseGet(() -> work.viewing().sharpened(scene, view))
            .paint(view, tasks.session().workers());
    Sight sight = work.viewing().sight(isAfter());
    for (Overlay overlay : overlays()) {
      try {
        overlay.paint(sight, view.grid(), pixels);
      } catch (RuntimeException | LinkageError e) {
        if (appearance.setShown(overlay, false)) {
          tasks.say("An overlay has failed, and is hidden (" + e + ").");
        } else {
          throw e;
        }
      }
    }
    byte[] bytes = new byte[4 * pixels.length];
    ByteBuffer.wrap(bytes).asIntBuffer().put(pixels);
    return new ImageData(
        view.width(), view.height(), 32, new PaletteData(0xff0000, 0xff00, 0xff), 4, bytes);
  }

  private void crosshair(Viewport view, GC gc) {
    double[] at = view.pixel(camera().cursor());
    int x = (int) Math.round(at[0]);
    int y = (int) Math.round(at[1]);
    gc.setForeground(CROSSHAIR);
    gc.setAlpha(130);
    gc.drawLine(0, y, x - GAP, y);
    gc.drawLine(x + GAP, y, view.width(), y);
    gc.drawLine(x, 0, x, y - GAP);
    gc.drawLine(x, y + GAP, x, view.height());
    gc.setAlpha(255);
  }

  private void labels(Viewport view, GC gc) {
    gc.setForeground(LABEL);
    gc.setBackground(BLACK);
    gc.drawString(caption(), 5, 3);
    double[][] places = {{0, 0.5}, {1, 0.5}, {0.5, 0}, {0.5, 1}};
    for (int side = 0; side < plane().sides().length(); side++) {
      String letter = plane().sides().substring(side, side + 1);
      Point size = gc.stringExtent(letter);
      gc.drawString(
          letter,
          3 + (int) (places[side][0] * (view.width() - size.x - 6)),
          3 + (int) (places[side][1] * (view.height() - size.y - 6)));
    }
  }
}
