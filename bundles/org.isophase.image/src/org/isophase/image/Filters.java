package org.isophase.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isophase.image.internal.AxisFilter;
import org.isophase.image.internal.Gaps;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;
import org.isophase.tensor.band.BandMatrix;

/**
 * Gaussian smoothing. Borders and NaN voxels are left out of each average, so they add no edges.
 */
public final class Filters {
  /**
   * An axis is not shrunk by less than this ratio: the blur would cost more than the smaller size
   * saves.
   */
  private static final double LEAST_RATIO = 1.3;

  /** A narrower Gaussian, sampled between voxels, has its centre of mass in the wrong place. */
  private static final double LEAST_SIGMA = 0.6;

  private static final double SIGMA_PER_VOXEL = 0.45;

  /** Looking at one voxel in so many finds all but small gaps. */
  private static final int GLANCE = 1009;

  private Filters() {}

  /**
   * Smooths by a standard deviation in voxels along each axis. Only voxels with no number within
   * reach stay NaN. From a deviation of 2 on, a short cut is taken that is right to 0.3 % and
   * reaches a little further.
   */
  public static ScalarImage gaussian(ScalarImage image, double[] sigmas, Workers workers) {
    return filter(
        image, image.grid(), Arrays.copyOf(sigmas, image.grid().dimension()), 1e-6f, workers);
  }

  /** Smooths by the same standard deviation in voxels along every axis. */
  public static ScalarImage gaussian(ScalarImage image, double sigma, Workers workers) {
    return gaussian(image, Vectors.filled(image.grid().dimension(), sigma), workers);
  }

  /** Smooths a field's steps by a standard deviation in its voxels. */
  public static DisplacementField gaussian(DisplacementField field, double sigma, Workers workers) {
    float[][] smooth = new float[field.dimension()][];
    Arrays.setAll(
        smooth,
        axis ->
            gaussian(new ScalarImage(field.grid(), field.steps(axis)), sigma, workers).values());
    return new DisplacementField(field.grid(), smooth, field.linear());
  }

  /** The image less its {@linkplain #gaussian smoothed} self, with {@code gap} where it is NaN. */
  public static ScalarImage detail(ScalarImage image, double[] sigmas, float gap, Workers workers) {
    float[] values = image.values();
    float[] smooth = gaussian(image, sigmas, workers).values();
    float[] detail = smooth == values ? new float[values.length] : smooth;
    workers.forRanges(
        values.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            detail[i] = values[i] - smooth[i];
          }
          if (!Float.isNaN(gap) && Gaps.within(values, from, to, 1)) {
            for (int i = from; i < to; i++) {
              detail[i] = Float.isNaN(values[i]) ? gap : detail[i];
            }
          }
        });
    return new ScalarImage(image.grid(), detail);
  }

  /** The detail of an image with one standard deviation along all axes. */
  public static ScalarImage detail(ScalarImage image, double sigma, float gap, Workers workers) {
    return detail(image, Vectors.filled(image.grid().dimension(), sigma), gap, workers);
  }

  /**
   * Smooths and subsamples to a spacing. Axes that are about as coarse already stay as they are,
   * and none drops below {@code leastLength} voxels. A voxel made mostly of NaN is NaN.
   */
  public static ScalarImage reduce(
      ScalarImage image, double spacing, int leastLength, Workers workers) {
    Grid grid = image.grid();
    double[] spacings = grid.spacings();
    double[] sigmas = new double[spacings.length];
    for (int axis = 0; axis < spacings.length; axis++) {
      double ratio =
          Math.min(spacing / spacings[axis], (double) grid.shape().length(axis) / leastLength);
      if (ratio >= LEAST_RATIO) {
        sigmas[axis] = Math.max(LEAST_SIGMA, SIGMA_PER_VOXEL * Math.sqrt(ratio * ratio - 1));
        spacings[axis] *= ratio;
      }
    }
    return filter(image, grid.withSpacing(spacings), sigmas, 0.5f, workers);
  }

  private static ScalarImage filter(
      ScalarImage image, Grid target, double[] sigmas, float leastWeight, Workers workers) {
    if (Vectors.length(sigmas) == 0) {
      return image;
    }
    // A gap shows in the plain result too, which is quicker to search if it is smaller.
    boolean searchAfter =
        target.shape().size() < image.values().length && !hasGaps(image.values(), GLANCE, workers);
    if (searchAfter || !hasGaps(image.values(), 1, workers)) {
      float[] plain = separably(image, target, sigmas, workers);
      if (!searchAfter || !hasGaps(plain, 1, workers)) {
        return new ScalarImage(target, plain);
      }
    }
    float[] values = image.values();
    float[] part = new float[values.length];
    workers.forRanges(part.length, 4, (from, to) -> replace(values, true, part, from, to));
    float[] sums = separably(new ScalarImage(image.grid(), part), target, sigmas, workers);
    workers.forRanges(part.length, 4, (from, to) -> replace(values, false, part, from, to));
    float[] weights = separably(new ScalarImage(image.grid(), part), target, sigmas, workers);
    workers.forRanges(
        sums.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            sums[i] = weights[i] >= leastWeight ? sums[i] / weights[i] : Float.NaN;
          }
        });
    return new ScalarImage(target, sums);
  }

  /** Writes 0 for each gap, and for each number either itself or 1. */
  private static void replace(float[] values, boolean itself, float[] out, int from, int to) {
    int infinity = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);
    int kept = itself ? -1 : 0;
    int one = itself ? 0 : Float.floatToRawIntBits(1);
    for (int i = from; i < to; i++) {
      // Bits spare a branch. Those of NaN come after infinity's.
      int bits = Float.floatToRawIntBits(values[i]);
      int gap = infinity - (bits & Integer.MAX_VALUE) >> 31;
      out[i] = Float.intBitsToFloat((bits & kept | one) & ~gap);
    }
  }

  private static float[] separably(
      ScalarImage image, Grid target, double[] sigmas, Workers workers) {
    List<BandMatrix> filters = new ArrayList<>();
    List<BandMatrix> widenings = new ArrayList<>();
    for (int axis = 0; axis < sigmas.length; axis++) {
      int n = image.grid().shape().length(axis);
      int count = target.shape().length(axis);
      if (count == n && AxisFilter.isWide(n, sigmas[axis])) {
        AxisFilter.Halves halves = AxisFilter.halves(n, sigmas[axis]);
        filters.add(halves.down());
        widenings.add(halves.up());
      } else {
        double step = count == n ? 1 : target.spacing(axis) / image.grid().spacing(axis);
        BandMatrix identity = BandMatrix.identity(count);
        filters.add(
            sigmas[axis] > 0
                ? AxisFilter.of(n, sigmas[axis], (n - 1 - (count - 1) * step) / 2, step, count)
                : identity);
        widenings.add(identity);
      }
    }
    RealTensor tensor = BandMatrix.applyAll(filters, image.tensor(), workers);
    if (tensor.shape().equals(target.shape())) {
      return tensor.values();
    }
    // Changing the length of the first axis is slow, so it is done where the data is smallest.
    tensor = widenings.getFirst().apply(tensor, 0, workers);
    widenings.set(0, BandMatrix.identity(target.shape().length(0)));
    return BandMatrix.applyAll(widenings, tensor, workers).values();
  }

  private static boolean hasGaps(float[] values, int step, Workers workers) {
    var found = new AtomicBoolean();
    workers.forRanges(
        values.length / step,
        1,
        (from, to) -> {
          if (!found.get() && Gaps.within(values, from * step, to * step, step)) {
            found.set(true);
          }
        });
    return found.get();
  }
}
