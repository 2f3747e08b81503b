package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;
import org.isophase.wavelet.DualTree;

/**
 * One level of the wavelets of the fixed scan and of the moving scan as some transform placed it on
 * the same grid.
 */
final class WaveletPair {
  private final Grid grid;
  private final DualTree fixed;
  private final DualTree moving;
  private final int level;

  /** The share of each coefficient's surroundings in which both scans have data. */
  private final ScalarImage usable;

  /** Each scan's gaps show the other scan, so that they add no edge. */
  WaveletPair(
      ScalarImage fixedImage,
      ScalarImage movingImage,
      Transform fixedToMoving,
      int level,
      Workers workers) {
    this.level = level;
    grid = fixedImage.grid();
    float[] a = fixedImage.values().clone();
    float[] b =
        new Resampler(grid, fixedToMoving, Interpolation.LINEAR)
            .resample(movingImage, Float.NaN, workers)
            .values();
    float[] both = new float[a.length];
    workers.forRanges(
        a.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            both[i] = Float.isNaN(a[i] + b[i]) ? 0 : 1;
            a[i] = !Float.isNaN(a[i]) ? a[i] : Float.isNaN(b[i]) ? 0 : b[i];
            b[i] = Float.isNaN(b[i]) ? a[i] : b[i];
          }
        });
    usable =
        Filters.reduce(new ScalarImage(grid, both), grid.meanSpacing() * (1 << level), 1, workers);
    fixed = DualTree.from(level, new RealTensor(grid.shape(), a), level, workers);
    moving = DualTree.from(level, new RealTensor(grid.shape(), b), level, workers);
  }

  /** The constraints on what is left after a further motion of the moving scan, if there is one. */
  Constraints constraints(Optional<Transform> motion, boolean published, Workers workers) {
    Grid coefficients = coefficients();
    List<ComplexTensor> shifted =
        motion
            .map(known -> SubbandShift.of(moving.subbands(level), coefficients, known, workers))
            .orElse(moving.subbands(level));
    Constraints constraints =
        Constraints.of(fixed.subbands(level), shifted, coefficients, published, workers);
    float[] weights =
        Resampler.onto(constraints.grid(), Interpolation.LINEAR)
            .resample(usable, 0, workers)
            .values();
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (float) Math.pow(weights[i], 6);
    }
    constraints.weigh(weights);
    return constraints;
  }

  private Grid coefficients() {
    double[] pitch = Vectors.filled(grid.dimension(), 1 << level);
    double[] origin = new double[grid.dimension()];

    Arrays.setAll(origin, axis -> fixed.origin(level, axis));
    return grid.sampled(fixed.subbands(level).getFirst().shape(), pitch, origin);
  }
}
