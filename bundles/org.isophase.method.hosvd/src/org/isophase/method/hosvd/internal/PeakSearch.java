package org.isophase.method.hosvd.internal;

import java.util.Arrays;
import java.util.Comparator;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.search.ShiftScores;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The shift to about a voxel, from the peak of the phase correlation surface. */
final class PeakSearch {
  private static final int MAX_VOXELS = 1 << 17;
  private static final int PEAKS = 6;
  private static final int LEAST_LENGTH = 12;

  /**
   * Detail wider than this, in voxels, is dropped: shading and the mean would favour the image's
   * outline.
   */
  private static final double DETAIL = 4;

  /** Less overlap than this share of the smaller scan matches by chance. */
  private static final double LEAST_OVERLAP = 0.04;

  /** The same along one axis. */
  private static final double LEAST_SHARE = 0.15;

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
    double[] lag =
        bestLag(
            Filters.detail(a, DETAIL, 0, workers), Filters.detail(b, DETAIL, 0, workers), workers);
    // Across a thin slab, the overlap changes too fast for a parabola to place the peak.
    Shape shape = a.grid().shape();
    Arrays.setAll(lag, k -> shape.length(k) < LEAST_LENGTH ? Math.rint(lag[k]) : lag[k]);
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

  /** Whitening raises noise too, so the peaks are told apart by the overlap's own correlation. */
  private static double[] bestLag(ScalarImage fixed, ScalarImage moving, Workers workers) {
    var search = ShiftSearch.overlapping(fixed.grid().shape(), moving.grid().shape(), LEAST_SHARE);
    return search
        .scores(
            search.prepare(ShiftSearch.whitened(fixed, workers), workers),
            search.prepare(ShiftSearch.whitened(moving, workers), workers),
            workers)
        .withLeastOverlap(LEAST_OVERLAP)
        .peaks(PEAKS)
        .stream()
        .max(
            Comparator.comparingDouble(
                peak -> peak.score() * ShiftSearch.correlation(fixed, moving, peak.shift())))
        .map(ShiftScores.Peak::shift)
        .orElse(new double[fixed.grid().dimension()]);
  }
}
