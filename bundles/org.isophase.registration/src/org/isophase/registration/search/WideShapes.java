package org.isophase.registration.search;

import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;

/**
 * How alike the wide shapes of two scans are under a pose that was given, and not fitted. Frames of
 * an ultrasound, or slices of two bodies, share little else before they are deformed.
 *
 * @param correlation of the values, without shading
 * @param significance of the edges, in standard errors
 */
public record WideShapes(double correlation, double significance) {
  /** The scans are compared on a level of this width, in pictures and in volumes. */
  private static final int[] WIDTHS = {36, 18};

  /** What is wider than so many voxels of that level is shading. */
  private static final double SHADING = 4;

  /** One pose has one chance to match by luck, so less will do than after a search. */
  private static final double ALIKE = 0.4;

  private static final double SIGNIFICANT = 2;

  /** Compares the scans of a pair under a pose from fixed to moving points. */
  public static WideShapes of(RegistrationRequest pair, AffineTransform pose, Workers workers) {
    double spacing = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage level = pair.movingLevel(spacing, workers);
    ScalarImage moving =
        new Resampler(fixed.grid(), pose, Interpolation.LINEAR).resample(level, Float.NaN, workers);

    return new WideShapes(
        Similarity.of(
                Filters.detail(fixed, SHADING, Float.NaN, workers).values(),
                Filters.detail(moving, SHADING, Float.NaN, workers).values())
            .discountedCorrelation(),
        EdgeMatch.of(Edges.of(fixed, workers), level, pose, workers).significance());
  }

  /** Whether they bear the pose out. */
  public boolean match() {
    return correlation >= ALIKE && significance >= SIGNIFICANT;
  }
}
