package org.isophase.method.hosvd.internal;

import java.util.Arrays;
import java.util.Optional;
import org.isophase.fft.CorrelationSurface;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The shift to about a voxel, from the peak of the phase correlation surface. */
final class PeakSearch {
  private static final int MAX_VOXELS = 1 << 18;
  private static final int PEAKS = 6;
  private static final int LEAST_LENGTH = 12;

  /**
   * Detail wider than this, in voxels, is dropped: shading and the mean would favour the image's
   * outline.
   */
  private static final double DETAIL = 4;

  /** Less overlap than this share of the smaller scan matches by chance. */
  private static final double LEAST_OVERLAP = 0.04;

  private PeakSearch() {}

  /** The shift for which the fixed index i meets the moving index i + shift. */
  static double[] shift(ScalarImage fixed, ScalarImage moving, Workers workers) {
    ScalarImage a = inIndexSpace(fixed);
    ScalarImage b = inIndexSpace(moving);
    while (Math.max(a.values().length, b.values().length) > MAX_VOXELS) {
      double[] spacings = halved(a.grid(), b.grid());
      if (Arrays.equals(spacings, a.grid().spacings())) {
        break;
      }
      a = reduced(a, spacings, workers);
      b = reduced(b, spacings, workers);
    }
    double[] lag = bestLag(detail(a, workers), detail(b, workers), workers);
    return Vectors.minus(
        b.grid().indexToPhysical().apply(lag), a.grid().indexToPhysical().offset());
  }

  private static ScalarImage inIndexSpace(ScalarImage image) {
    return image.on(Grid.of(image.grid().shape().lengths()));
  }

  private static double[] halved(Grid a, Grid b) {
    double[] spacings = a.spacings();
    Arrays.setAll(
        spacings,
        axis ->
            spacings[axis]
                * (Math.min(a.shape().length(axis), b.shape().length(axis)) >= 2 * LEAST_LENGTH
                    ? 2
                    : 1));
    return spacings;
  }

  /**
   * Measures each axis in its wanted spacing, so that one reduction to spacing 1 serves them all.
   */
  private static ScalarImage reduced(ScalarImage image, double[] spacings, Workers workers) {
    AffineTransform scale = AffineTransform.scaling(spacings);
    ScalarImage small =
        Filters.reduce(image.on(image.grid().moved(scale.inverse())), 1, 1, workers);
    return small.on(small.grid().moved(scale));
  }

  private static RealTensor detail(ScalarImage image, Workers workers) {
    double[] sigmas = new double[image.grid().dimension()];
    Arrays.fill(sigmas, DETAIL);
    return Filters.detail(image, sigmas, 0, workers).tensor();
  }

  /**
   * A peak fixes the shift only up to the period of each axis. The overlap's own correlation tells
   * the readings apart.
   */
  private static double[] bestLag(RealTensor fixed, RealTensor moving, Workers workers) {
    int rank = fixed.shape().rank();
    int[] lengths = new int[rank];
    Arrays.setAll(
        lengths, axis -> Math.max(fixed.shape().length(axis), moving.shape().length(axis)));
    Shape period = Fft.fastShape(Shape.of(lengths));
    ComplexTensor cross =
        CrossSpectrum.of(
            Fft.forwardReal(fixed.crop(new int[rank], period), workers),
            Fft.forwardReal(moving.crop(new int[rank], period), workers));
    ComplexTensor phase = CrossSpectrum.whitened(cross, CrossSpectrum.meanMagnitude(cross));

    double[] best = new double[rank];
    double bestScore = Double.NEGATIVE_INFINITY;
    for (CorrelationSurface.Peak peak :
        CorrelationSurface.of(phase, period.length(0), workers).peaks(PEAKS)) {
      for (int wraps = 0; wraps < 1 << rank; wraps++) {
        int[] lag = peak.lag();
        double[] refined = peak.refinedLag();
        for (int axis = 0; axis < rank; axis++) {
          int wrap = (wraps >> axis & 1) * (lag[axis] > 0 ? -1 : 1) * period.length(axis);
          lag[axis] += wrap;
          refined[axis] += wrap;
        }
        double score = significance(fixed, moving, lag);
        if (score > bestScore) {
          bestScore = score;
          best = refined;
        }
      }
    }
    return best;
  }

  /** The correlation in the overlap, discounted as chance grows with a smaller overlap. */
  private static double significance(RealTensor fixed, RealTensor moving, int[] lag) {
    Optional<Box> found = Box.shared(fixed.shape(), moving.shape(), lag);
    if (found.isEmpty()
        || found.get().shape().size()
            < LEAST_OVERLAP * Math.min(fixed.shape().size(), moving.shape().size())) {
      return Double.NEGATIVE_INFINITY;
    }
    Box box = found.get();
    float[] a = fixed.crop(box.inFixed(), box.shape()).values();
    float[] b = moving.crop(box.inMoving(), box.shape()).values();
    double energy =
        Math.sqrt(Kernels.dot(a, 0, a, 0, a.length) * Kernels.dot(b, 0, b, 0, a.length));
    // The share of each scan's detail in the overlap counts, not its voxels: empty background
    // proves nothing.
    return energy > 0
        ? Math.pow(Math.max(0, Kernels.dot(a, 0, b, 0, a.length)) / energy, 2) * Math.sqrt(energy)
        : 0;
  }
}
