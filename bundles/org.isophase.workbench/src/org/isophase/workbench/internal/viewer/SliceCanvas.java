package org.isophase.workbench.internal.viewer;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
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
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.TileImages;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** One slice view, with its crosshair, labels and landmarks. */
final class SliceCanvas {
  private static final Color CROSSHAIR = new Color(80, 190, 255);
  private static final Color LABEL = new Color(255, 225, 110);
  private static final Color FIXED_MARK = new Color(255, 90, 255);
  private static final Color MOVING_MARK = new Color(70, 255, 70);
  private static final Color BLACK = new Color(0, 0, 0);
  private static final int GAP = 8;

  private final Canvas canvas;
  private final Desk desk;
  private final ViewPlane plane;
  private final BooleanSupplier after;
  private Optional<Picture> picture = Optional.empty();
  private Optional<Rectangle> band = Optional.empty();

  /** A slice is drawn again only if what it shows has changed. */
  private record Content(
      Scene scene,
      Viewport view,
      List<Overlay> overlays,
      int changes,
      int zoom,
      boolean projected) {}

  private record Picture(Content content, Image image) {}

  /** The view shows the result whenever {@code after} says so, and otherwise the start. */
  SliceCanvas(Composite parent, Desk desk, ViewPlane plane, BooleanSupplier after) {
    this.desk = desk;
    this.plane = plane;
    this.after = after;
    canvas = Widgets.filling(new Canvas(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED));
    canvas.setData(this);
    canvas.addListener(
        SWT.Paint,
        event -> desk.viewing().scene(isAfter()).ifPresent(scene -> paint(scene, event.gc)));
    canvas.addListener(SWT.Dispose, _ -> picture.ifPresent(old -> old.image.dispose()));
    desk.watch(canvas, canvas::redraw);
  }

  boolean isAfter() {
    return after.getAsBoolean();
  }

  /** Shows the box that is being dragged. */
  void setBand(Optional<Rectangle> box) {
    band = box;
  }

  Canvas canvas() {
    return canvas;
  }

  ViewPlane plane() {
    return plane;
  }

  Viewport viewport() {
    Rectangle area = canvas.getClientArea();
    return desk.viewing()
        .camera()
        .viewport(plane, Math.max(1, area.width), Math.max(1, area.height));
  }

  private void paint(Scene scene, GC gc) {
    Viewport view = viewport();

    var content =
        new Content(
            scene,
            view,
            overlays(),
            desk.overlayChanges()
                + desk.document().tiles().stream().mapToInt(TileImages::arrivals).sum(),
            canvas.getShell().getZoom(),
            desk.viewing().isProjected());
    if (picture.filter(old -> old.content.equals(content)).isEmpty()) {
      picture.ifPresent(old -> old.image.dispose());
      // SWT asks for the pixels at the screen's own density, which keeps them sharp.
      Map<Integer, ImageData> byZoom = new HashMap<>();
      ImageDataProvider pixels =
          zoom -> byZoom.computeIfAbsent(zoom, _ -> pixels(scene, view.denser(zoom / 100.0)));
      picture = Optional.of(new Picture(content, new Image(canvas.getDisplay(), pixels)));
    }
    gc.drawImage(picture.orElseThrow().image, 0, 0);
    if (desk.preferences().crosshair()) {
      crosshair(view, gc);
    }
    labels(view, gc);
    desk.document()
        .ground()
        .ifPresent(side -> ScaleBar.of(view, Microscopy.unit(side)).draw(gc, 0, view.height()));
    landmarks(view, gc);
    gc.setForeground(CROSSHAIR);
    band.ifPresent(gc::drawRectangle);
  }

  private List<Overlay> overlays() {
    return Stream.concat(desk.viewing().overlays(isAfter()).stream(), desk.overlays().stream())
        .toList();
  }

  /** What the view shows, in words. */
  String caption() {
    String moment = !desk.viewing().isSideBySide() ? "" : isAfter() ? "After" : "Before";
    return (moment + " " + plane.name() + (desk.viewing().isProjected() ? " maximum" : "")).strip();
  }

  /** A scene with its overlays. */
  ImageData pixels(Scene scene, Viewport view) {
    int[] pixels =
        desk.viewing().sharpened(scene, view).paint(view, desk.tasks().session().workers());
    Sight sight = desk.viewing().sight(isAfter());
    for (Overlay overlay : overlays()) {
      try {
        overlay.paint(sight, view.grid(), pixels);
      } catch (RuntimeException | LinkageError e) {
        if (desk.setShown(overlay, false)) {
          desk.tasks().say("An overlay has failed, and is hidden (" + e + ").");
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
    double[] at = view.pixel(desk.viewing().camera().cursor());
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
    gc.drawString(caption(), 5, 3, true);
    double[][] places = {{0, 0.5}, {1, 0.5}, {0.5, 0}, {0.5, 1}};
    for (int side = 0; side < plane.sides().length(); side++) {
      String letter = plane.sides().substring(side, side + 1);
      Point size = gc.stringExtent(letter);
      gc.drawString(
          letter,
          3 + (int) (places[side][0] * (view.width() - size.x - 6)),
          3 + (int) (places[side][1] * (view.height() - size.y - 6)));
    }
  }

  private void landmarks(Viewport view, GC gc) {
    Viewing viewing = desk.viewing();
    Start start = desk.document().start();
    AffineTransform movingToFixed = start.fixedToMoving().inverse();
    for (int i = 0; i < start.landmarks().size() && !isAfter(); i++) {
      mark(view, gc, movingToFixed.apply(start.landmarks().moving().get(i)), MOVING_MARK, "");
      mark(view, gc, start.landmarks().fixed().get(i), FIXED_MARK, Integer.toString(i + 1));
    }
    viewing.halfPair().ifPresent(point -> mark(view, gc, point, FIXED_MARK, "?"));
  }

  /** Points off the slice are faint. */
  private void mark(Viewport view, GC gc, double[] point, Color colour, String text) {
    double[] at = view.pixel(point);
    gc.setForeground(colour);
    gc.setAlpha(Math.abs(at[2]) < 4 ? 255 : 80);
    gc.drawOval((int) at[0] - 4, (int) at[1] - 4, 8, 8);
    gc.drawString(text, (int) at[0] + 6, (int) at[1] + 2, true);
    gc.setAlpha(255);
  }
}
