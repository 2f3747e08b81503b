package org.isophase.method.intensity.internal;

import java.util.Optional;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Finds what only one of two roughly matched scans of one contrast shows, such as a resection or
 * contrast agent. Its edge would seek a partner.
 */
final class Lesions {
  /**
   * In voxels. A remaining misalignment leaves thin differences, which this much smoothing weakens.
   */
  private static final double BLUR = 1;

  /** In voxels: differences wider than this are shading. */
  private static final double SHADING = 6;

  /**
   * Shares of the tissue's brightness: a lesion differs by the first somewhere, and reaches as far
   * as it differs by the second.
   */
  private static final double CORE = 0.5;

  private static final double RIM = 0.2;

  private Lesions() {}

  /** The request with such regions masked out of both scans; empty if there are none. */
  static Optional<RegistrationRequest> maskedIn(
      RegistrationRequest request,
      DisplacementField field,
      double spacing,
      double finest,
      Workers workers) {
    ScalarImage fixed = request.fixed().pyramid().isotropic(spacing, workers);
    float[] a = Filters.gaussian(fixed, BLUR, workers).values();
    float[] b =
        Filters.gaussian(
                new Resampler(fixed.grid(), field, Interpolation.LINEAR)
                    .resample(
                        request.moving().pyramid().nearest(spacing, workers), Float.NaN, workers),
                BLUR,
                workers)
            .values();
    float tissue = Intensities.of(a).high() / 2;
    float[] ratios = new float[a.length];
    for (int i = 0; i < a.length; i++) {
      ratios[i] = a[i] > tissue / 2 ? b[i] / a[i] : Float.NaN;
    }
    float typical = Intensities.of(ratios).quantile(0.5);
    for (int i = 0; i < a.length; i++) {
      ratios[i] = ratios[i] > typical / 2 && ratios[i] < 1.7f * typical ? ratios[i] : Float.NaN;
    }
    float[] gain =
        Filters.gaussian(new ScalarImage(fixed.grid(), ratios), SHADING, workers).values();
    float[] difference = new float[a.length];
    float[] cores = new float[a.length];
    for (int i = 0; i < a.length; i++) {
      difference[i] = Math.abs(b[i] / (Float.isNaN(gain[i]) ? typical : gain[i]) - a[i]) / tissue;
      cores[i] = difference[i] > CORE ? 1 : 0;
    }
    float[] near = Filters.gaussian(new ScalarImage(fixed.grid(), cores), 1.5, workers).values();
    float[] clear = new float[a.length];
    int found = 0;
    for (int i = 0; i < a.length; i++) {
      boolean lesion = near[i] > 0.12f || near[i] > 0.03f && difference[i] > RIM;
      clear[i] = lesion ? 0 : 1;
      found += lesion ? 1 : 0;
    }
    if (found == 0) {
      return Optional.empty();
    }
    ScalarImage mask = new ScalarImage(fixed.grid(), clear);
    return Optional.of(
        request.withScans(
            masked(request.fixed(), mask, finest, workers),
            masked(
                request.moving(),
                new Resampler(
                        request.moving().pyramid().nearest(spacing, workers).grid(),
                        roughInverse(field, workers),
                        Interpolation.LINEAR)
                    .resample(mask, 1, workers),
                finest,
                workers)));
  }

  /** A few rounds of v = −u(x + v), which is ample for a mask. */
  private static DisplacementField roughInverse(DisplacementField field, Workers workers) {
    float[][] steps = new float[field.dimension()][field.grid().shape().size()];
    for (int round = 0; round < 4; round++) {
      DisplacementField miss =
          field.after(new DisplacementField(field.grid(), steps, field.linear()), workers);
      for (int axis = 0; axis < steps.length; axis++) {
        for (int i = 0; i < steps[axis].length; i++) {
          steps[axis][i] -= miss.steps(axis)[i];
        }
      }
    }
    return new DisplacementField(
        field.grid().moved(field.linear()), steps, field.linear().inverse());
  }

  private static Scan masked(Scan scan, ScalarImage clear, double spacing, Workers workers) {
    ScalarImage image = scan.pyramid().nearest(spacing, workers);
    float[] values =
        Resampler.onto(image.grid(), Interpolation.LINEAR).resample(clear, 1, workers).values();
    float[] own = image.values();
    workers.forRanges(
        values.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = values[i] > 0.5f ? own[i] : Float.NaN;
          }
        });
    return Scan.of(new ScalarImage(image.grid(), values), workers);
  }
}
