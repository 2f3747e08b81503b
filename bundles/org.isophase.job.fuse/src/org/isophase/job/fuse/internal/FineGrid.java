package org.isophase.job.fuse.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Vectors;

/**
 * The grid of a fusion: the first scan's axes and field of view, each axis as fine as any scan has
 * it.
 */
final class FineGrid {
  /** A step of more than this share of another is as coarse. */
  private static final double FINER = 0.99;

  private FineGrid() {}

  /** Where a scan covers the same stretch of an axis, its own sample positions are taken. */
  static LargeGrid of(List<RegisteredScan> members) {
    LargeGrid first = members.getFirst().file().blocks().grid();
    AffineTransform toIndex = first.indexToPhysical().inverse();
    int n = first.dimension();
    double[] steps = new double[n];
    double[] starts = new double[n];
    int[] lengths = first.region().lengths();
    Arrays.fill(steps, 1);
    for (RegisteredScan member : members) {
      LargeGrid grid = member.file().blocks().grid();
      AffineTransform placed = grid.indexToPhysical().then(member.firstToScan().inverse());
      AffineTransform byHeader = grid.indexToPhysical().then(toIndex);
      for (int axis = 0; axis < n; axis++) {
        int length = first.region().length(axis);
        int own = nearestAxis(placed.then(toIndex), axis);
        double step = Vectors.length(placed.column(own)) / first.spacing(axis);
        if (step < FINER * steps[axis]) {
          steps[axis] = step;
          lengths[axis] = (int) Math.rint(length / step);
          double centred = (length - 1 - (lengths[axis] - 1) * step) / 2;
          double lowest =
              byHeader.apply(grid.region().centre())[axis] - (lengths[axis] - 1) * step / 2;
          boolean sameStretch =
              lengths[axis] == grid.region().length(own)
                  && Math.abs(lowest - centred) <= 0.5
                  && isAligned(byHeader);
          starts[axis] = sameStretch ? lowest : centred;
        }
      }
    }
    return new LargeGrid(
        Region.of(lengths),
        AffineTransform.scaling(steps)
            .then(AffineTransform.translation(starts))
            .then(first.indexToPhysical()),
        first.space());
  }

  /** The column of a mapping of indices that leads most nearly along an axis. */
  static int nearestAxis(AffineTransform steps, int axis) {
    return IntStream.range(0, steps.dimension())
        .boxed()
        .max(
            Comparator.comparingDouble(
                column -> Math.abs(Vectors.unit(steps.column(column))[axis])))
        .orElseThrow();
  }

  /** Whether each column of a mapping of indices leads along one axis. */
  static boolean isAligned(AffineTransform steps) {
    return IntStream.range(0, steps.dimension())
        .allMatch(
            axis ->
                Math.abs(Vectors.unit(steps.column(nearestAxis(steps, axis)))[axis]) > 1 - 1e-8);
  }
}
