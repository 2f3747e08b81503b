package org.isophase.method.intensity.internal;

import java.util.Arrays;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Contrast;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Both scans at one resolution, with the points on which they are compared. Threads may share it.
 */
record Level(RegistrationRequest request, double spacing, Probes probes, SplineReader moving) {
  /**
   * Scans that were resampled before have a false edge where the other one ends; this many voxels
   * keep clear of it.
   */
  private static final double MARGIN = 2.5;

  /** What is wider than this many voxels of a level is left out of its detail. */
  private static final double DETAIL = 2.5;

  /** A level for any pose. */
  static Level anywhere(RegistrationRequest request, double spacing, int points, Workers workers) {
    var fixed = new SplineReader(image(request.fixed(), request, spacing, workers), 0);
    return new Level(
        request,
        spacing,
        Probes.choose(fixed, IndexBox.whole(fixed.grid()), points, workers),
        new SplineReader(
            image(request.moving(), request, spacing * request.magnification(), workers), 0));
  }

  /** A level for poses near one. */
  static Level near(
      AffineTransform fixedToMoving,
      RegistrationRequest request,
      double spacing,
      int points,
      Workers workers) {
    double margin = MARGIN * request.finestSpacing() / spacing;
    var fixed = new SplineReader(image(request.fixed(), request, spacing, workers), margin);
    IndexBox box =
        IndexBox.shared(fixed.grid(), request.moving().grid().moved(fixedToMoving.inverse()));
    return new Level(
        request,
        spacing,
        Probes.choose(fixed, box, points, workers),
        new SplineReader(
            image(request.moving(), request, spacing * request.magnification(), workers), margin));
  }

  Objective objective(Measure measure, Model model) {
    Cost cost =
        switch (measure) {
          case MEAN_SQUARES ->
              new MeanSquares(
                  probes, request.fixed().intensities(), request.moving().intensities());
          case CORRELATION -> Correlation.global(probes);
          case LOCAL_CORRELATION, DETAIL_CORRELATION ->
              Correlation.local(probes, request.dimension(), spacing);
          case MUTUAL_INFORMATION -> new MutualInformation(probes);
        };
    return new Objective(
        probes,
        moving,
        cost,
        new Motions(model, request.dimension(), probes),
        Strain.of(request, model));
  }

  private static ScalarImage image(
      Scan scan, RegistrationRequest request, double spacing, Workers workers) {
    ScalarImage image = scan.pyramid().nearest(spacing, workers);
    return switch (request.settings().get(IntensityMethod.MEASURE)) {
      case MUTUAL_INFORMATION -> Contrast.equalised(image, workers);
      case DETAIL_CORRELATION -> {
        double[] sigmas = image.grid().spacings();
        Arrays.setAll(sigmas, axis -> DETAIL * spacing / sigmas[axis]);
        yield Filters.detail(image, sigmas, Float.NaN, workers);
      }
      default -> image;
    };
  }
}
