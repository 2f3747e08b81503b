package org.isophase.method.hosvd.internal;

import java.util.Arrays;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Both scans on grids with the same axes and spacing, so that one shift of indices relates them.
 * Origins and lengths may differ. The moving scan is seen through the initial transform.
 */
record CongruentGrids(ScalarImage fixed, ScalarImage moving, AffineTransform initial) {
  /** Larger scans are reduced first; the fit would drop their highest frequencies anyway. */
  private static final double MAX_VOXELS = 1 << 22;

  private static final double DRIFT = 1e-3;

  static CongruentGrids of(RegistrationRequest request, Workers workers) {
    ScalarImage fixed = bounded(request.fixed(), workers);
    ScalarImage moving = bounded(request.moving(), workers);
    moving = moving.on(moving.grid().moved(request.initial().inverse()));

    // Along each fixed axis the coarser of the two spacings holds all frequencies that the scans
    // share.
    AffineTransform steps = fixed.grid().indexToPhysical().then(moving.grid().physicalToIndex());
    double[] spacings = fixed.grid().spacings();
    for (int axis = 0; axis < spacings.length; axis++) {
      double ratio = 1 / Vectors.length(steps.column(axis));
      int length = fixed.grid().shape().length(axis);
      spacings[axis] *= (ratio - 1) * length > DRIFT && length > 1 ? ratio : 1;
    }
    Grid grid = fixed.grid().withSpacing(spacings);
    return new CongruentGrids(
        onto(grid, fixed, workers),
        onto(covering(moving.grid(), grid), moving, workers),
        request.initial());
  }

  /** The shift of indices that the initial transform amounts to. */
  double[] initialShift() {
    return moving.grid().physicalToIndex().apply(fixed.grid().indexToPhysical().offset());
  }

  /** The transform for which the fixed index i meets the moving index i + shift. */
  AffineTransform fixedToMoving(double[] shift) {
    double[] offset =
        Vectors.minus(
            moving.grid().indexToPhysical().apply(shift), fixed.grid().indexToPhysical().offset());
    return AffineTransform.translation(offset).then(initial);
  }

  private static ScalarImage bounded(Scan scan, Workers workers) {
    Grid grid = scan.grid();
    // Seconds and millimetres share no spacing, so series stay whole.
    double spacing = grid.meanSpacing();
    for (double voxels = grid.shape().size();
        voxels > MAX_VOXELS && grid.dimension() < 4;
        voxels /= 1 << grid.dimension()) {
      spacing *= 2;
    }
    return spacing > grid.meanSpacing()
        ? scan.pyramid().level(spacing, workers)
        : scan.pyramid().finest();
  }

  /** A grid with the axes of {@code like} that covers the voxels of {@code region}. */
  private static Grid covering(Grid region, Grid like) {
    int[] lengths =
        Arrays.stream(region.extents(like.physicalToIndex()))
            .mapToInt(extent -> Math.max(1, (int) (extent + 0.01)))
            .toArray();
    return like.resized(Shape.of(lengths), like.spacings())
        .moved(AffineTransform.translation(Vectors.minus(region.centre(), like.centre())));
  }

  /** Between parallel axes, Fourier resampling keeps the shared block of k-space untouched. */
  private static ScalarImage onto(Grid grid, ScalarImage image, Workers workers) {
    if (grid.coincidesWith(image.grid())) {
      return image.on(grid);
    }
    boolean parallel = true;
    AffineTransform steps = grid.indexToPhysical().then(image.grid().physicalToIndex());
    for (int axis = 0; axis < grid.dimension(); axis++) {
      double longest = Arrays.stream(steps.column(axis)).map(Math::abs).max().orElseThrow();
      parallel &= Vectors.length(steps.column(axis)) - longest < 1e-12;
    }
    return Resampler.onto(grid, parallel ? Interpolation.FOURIER : Interpolation.CUBIC)
        .resample(image, Float.NaN, workers);
  }
}
