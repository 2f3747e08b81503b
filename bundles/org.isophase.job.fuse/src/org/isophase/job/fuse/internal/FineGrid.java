package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.Vectors;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;

/**
 * The grid of a fusion: the first scan's axes and field of view, each axis as fine as any scan has
 * it.
 */
final class FineGrid {
  /** A fine voxel is held as several complex and real numbers at once. */
  private static final double BYTES_PER_VOXEL = 40;

  private FineGrid() {}

  /** Where a scan covers the same stretch of an axis, its own sample positions are taken. */
  static Grid of(List<RegisteredScan> members, JobContext context) throws InputException {
    Grid first = members.getFirst().scan().grid();
    int n = first.dimension();
    double[] steps = new double[n];
    double[] starts = new double[n];
    double[] lengths = new double[n];
    for (int axis = 0; axis < n; axis++) {
      int length = first.shape().length(axis);
      steps[axis] = 1;
      lengths[axis] = length;
      for (RegisteredScan member : members) {
        AffineTransform toFirst = member.placed().indexToPhysical().then(first.physicalToIndex());
        int own = nearestAxis(toFirst, axis);
        double step = member.placed().spacing(own) / first.spacing(axis);
        if (step < 0.99 * steps[axis]) {
          steps[axis] = step;
          lengths[axis] = Math.rint(length / step);
          double centred = (length - 1 - (lengths[axis] - 1) * step) / 2;
          double byHeader = lowest(member.scan().grid(), first, axis);
          boolean sameStretch =
              lengths[axis] == member.scan().grid().shape().length(own)
                  && Math.abs(byHeader - centred) <= 0.5
                  && isAligned(
                      member.scan().grid().indexToPhysical().then(first.physicalToIndex()));
          starts[axis] = sameStretch ? byHeader : centred;
        }
      }
    }
    Path named = members.getFirst().file().path();
    context
        .formatContext()
        .reserving(BYTES_PER_VOXEL + 5 * members.size())
        .checkSize(named, Arrays.stream(lengths).reduce(1, (a, b) -> a * b), 1, PixelType.FLOAT64);
    Shape shape = Shape.of(Arrays.stream(lengths).mapToInt(length -> (int) length).toArray());
    if (shape.equals(first.shape())) {
      context
          .formatContext()
          .warn(
              named, "no other scan is finer along any of its axes, so fusing only averages them");
    }
    return new Grid(
        shape,
        AffineTransform.scaling(steps)
            .then(AffineTransform.translation(starts))
            .then(first.indexToPhysical()));
  }

  private static double lowest(Grid scan, Grid first, int axis) {
    return scan.corners().stream()
        .mapToDouble(corner -> first.physicalToIndex().apply(corner)[axis])
        .min()
        .orElseThrow();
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
