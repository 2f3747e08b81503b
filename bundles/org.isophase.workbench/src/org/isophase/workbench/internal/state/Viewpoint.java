package org.isophase.workbench.internal.state;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;

/** Where the linked views look. */
public final class Viewpoint {
  private static final double MOST_ZOOM = 64;

  private final Grid grid;
  private final Grid fine;
  private final List<ViewPlane> planes;
  private double[] cursor;
  private double[] focus;
  private double zoom = 1;

  /**
   * Looks at the middle voxel of a grid of two or three dimensions. The fine grid has the spacing
   * at full resolution.
   */
  Viewpoint(Grid image, Grid fine, List<ViewPlane> planes) {
    this.fine = fine;
    grid = image.withDimension(3);
    this.planes = planes;
    focus = grid.centre();
    cursor =
        grid.indexToPhysical()
            .apply(
                Arrays.stream(grid.shape().lengths()).mapToDouble(length -> length / 2).toArray());
  }

  /** One plane for each view. */
  public List<ViewPlane> planes() {
    return planes;
  }

  /** The point that all slices pass through. */
  public double[] cursor() {
    return cursor;
  }

  /** Moves the crosshair. */
  public void setCursor(double[] point) {
    cursor = point;
  }

  /** Moves the crosshair, and the magnified views with it. */
  public void goTo(double[] point) {
    cursor = point;
    focus = zoom > 1 ? point : focus;
  }

  /** Goes to a point, magnified at least so many times. */
  public void closeIn(double[] point, double times) {
    zoom(Math.max(1, times / zoom), point);
    goTo(point);
  }

  /** Looks at what another looks at in its own space, as far as this image has that. */
  public void follow(Viewpoint leader, Transform leaderToOwn) {
    double[] middle = leaderToOwn.apply(leader.focus);
    double[] point = leaderToOwn.apply(leader.cursor);
    cursor = grid.contains(point) ? point : cursor;
    if (leader.zoom <= 1 || grid.contains(middle)) {
      zoom = leader.zoom;
      focus = zoom > 1 ? middle : grid.centre();
    }
  }

  /** Goes some slices on; false if that would leave the image further behind. */
  public boolean scroll(ViewPlane plane, int slices) {
    double[] next = Vectors.plus(cursor, Vectors.times(plane.normal(), slices * plane.step(fine)));
    var depths =
        grid.corners().stream()
            .mapToDouble(corner -> Vectors.dot(plane.normal(), Vectors.minus(corner, next)))
            .summaryStatistics();
    boolean inside = (slices > 0 ? depths.getMax() : -depths.getMin()) > -plane.step(fine) / 2;
    cursor = inside ? next : cursor;
    return inside;
  }

  /** The smallest distance between voxels in the planes that are shown. */
  public double voxel() {
    return IntStream.range(0, 3)
        .filter(axis -> grid.shape().length(axis) > 1)
        .mapToDouble(fine::spacing)
        .min()
        .orElse(1);
  }

  /** Moves the middle of the views. */
  public void pan(double[] shift) {
    focus = Vectors.plus(focus, shift);
  }

  /** Magnifies, keeping a point where it is on the screen. */
  public void zoom(double factor, double[] about) {
    double next = Math.clamp(zoom * factor, 1 / 8.0, MOST_ZOOM * grid.spacing(0) / fine.spacing(0));
    focus = Vectors.plus(about, Vectors.times(Vectors.minus(focus, about), zoom / next));
    zoom = next;
  }

  /** Shows the whole image. */
  public void fit() {
    focus = grid.centre();
    zoom = 1;
  }

  /** What a view shows. All views of one size have one scale. */
  public Viewport viewport(ViewPlane plane, int width, int height) {
    double pixel =
        planes.stream()
            .mapToDouble(each -> Viewport.fitting(each, grid, width, height))
            .max()
            .orElseThrow();
    return Viewport.of(plane, focus, cursor, pixel / zoom, width, height);
  }
}
