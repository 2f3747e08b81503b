package org.isophase.report.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * Both scans on the same planes, before and after, in three views that the reader switches between.
 */
public final class Comparison {
  private static final String VIEWS =
      """
      <input type="radio" name="view" id="overlay" checked><label for="overlay">Colour overlay</label>
      <input type="radio" name="view" id="checkerboard"><label for="checkerboard">Checkerboard</label>
      <input type="radio" name="view" id="difference"><label for="difference">Difference</label>
      <p class="key overlay">Fixed is magenta and moving is green; where they are equal, the picture is grey.</p>
      <p class="key checkerboard">The squares alternate between the scans; edges should run straight across them.</p>
      <p class="key difference">Black is no difference. Scans of unequal contrast differ even when aligned.</p>
      """;

  private Comparison() {}

  /** The section's HTML. */
  public static String of(Scan fixed, Scan moving, Transform fixedToMoving, Workers workers) {
    AffineTransform identity = AffineTransform.identity(fixed.grid().dimension());
    StringBuilder before = new StringBuilder();
    StringBuilder after = new StringBuilder();
    for (Slice slice : slices(fixed, moving, fixedToMoving)) {
      String ground =
          "<span class=\"fixed\">"
              + slice.picture(slice.grey(fixed, identity, workers), "fixed")
              + "</span><span class=\"moving\">";
      before.append(
          slice.figure(
              ground + slice.picture(slice.grey(moving, identity, workers), "moving") + "</span>"));
      after.append(
          slice.figure(
              ground
                  + slice.picture(slice.grey(moving, fixedToMoving, workers), "registered")
                  + "</span>"));
    }
    return "<div class=\"compare\">"
        + VIEWS
        + "<b>Before</b><div class=\"planes\">"
        + before
        + "</div><b>After</b><div class=\"planes\">"
        + after
        + "</div></div>\n";
  }

  /** Planes through the middle of the bright part of the overlap. */
  static List<Slice> slices(Scan fixed, Scan moving, Transform fixedToMoving) {
    Grid grid = fixed.grid();
    var random = new SplittableRandom(1);
    double[] sum = Vectors.times(grid.centre(), 1e-6);
    double total = 1e-6;
    for (int i = 0; i < 500; i++) {
      int voxel = random.nextInt(grid.shape().size());
      double[] point =
          grid.indexToPhysical()
              .apply(Arrays.stream(grid.shape().index(voxel)).asDoubleStream().toArray());
      float weight = fixed.pyramid().finest().values()[voxel];
      if (weight > 0 && moving.grid().contains(fixedToMoving.apply(point))) {
        sum = Vectors.plus(sum, Vectors.times(point, weight));
        total += weight;
      }
    }
    return Slice.through(grid, Vectors.times(sum, 1 / total));
  }
}
