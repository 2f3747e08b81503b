package org.isophase.workbench.internal.parts;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.PaletteData;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.isophase.image.AffineTransform;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.results.project.Start;
import org.isophase.workbench.internal.state.Desk;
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
  private Optional<Picture> picture = Optional.empty();

  /** A slice is drawn again only if what it shows has changed. */
  private record Picture(Scene scene, Viewport view, Image image) {}

  SliceCanvas(Composite parent, Desk desk, ViewPlane plane) {
    this.desk = desk;
    this.plane = plane;
    canvas = Widgets.filling(new Canvas(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED));
    canvas.setData(plane);
    canvas.addListener(
        SWT.Paint, event -> desk.viewing().scene().ifPresent(scene -> paint(scene, event.gc)));
    canvas.addListener(SWT.Dispose, _ -> picture.ifPresent(old -> old.image.dispose()));
    desk.watch(canvas, canvas::redraw);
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
    if (picture.filter(old -> old.scene.equals(scene) && old.view.equals(view)).isEmpty()) {
      int[] pixels = scene.paint(view, desk.tasks().session().workers());
      byte[] bytes = new byte[4 * pixels.length];
      ByteBuffer.wrap(bytes).asIntBuffer().put(pixels);
      ImageData data =
          new ImageData(
              view.width(), view.height(), 32, new PaletteData(0xff0000, 0xff00, 0xff), 4, bytes);
      picture.ifPresent(old -> old.image.dispose());
      picture = Optional.of(new Picture(scene, view, new Image(canvas.getDisplay(), data)));
    }
    gc.drawImage(picture.orElseThrow().image, 0, 0);
    crosshair(view, gc);
    labels(view, gc);
    landmarks(view, gc);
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
    gc.drawString(plane.name(), 5, 3, true);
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
    for (int i = 0; i < start.landmarks().size() && !viewing.isAfter(); i++) {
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
