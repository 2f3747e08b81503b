package org.isophase.verdict.internal;

import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Whether a scan has detail of its own at a spacing. */
final class Sharpness {
  /**
   * Doubling the spacing multiplies the mean square step by up to 4 in a blurred scan, and divides
   * it in noise.
   */
  private static final double NOISY = 0.8;

  private static final double BLURRED = 2.4;

  private Sharpness() {}

  static boolean resolves(Scan scan, double spacing, Workers workers) {
    double growth = growth(scan, spacing, workers);
    return growth > NOISY && growth < BLURRED;
  }

  /** A level of a scan, smoothed further if the one below it is mostly noise. */
  static ScalarImage calm(Scan scan, double spacing, Workers workers) {
    ScalarImage level = scan.pyramid().nearest(spacing, workers);
    return growth(scan, spacing / 2, workers) < NOISY
        ? Filters.gaussian(level, 0.7, workers)
        : level;
  }

  private static double growth(Scan scan, double spacing, Workers workers) {
    return meanSquareStep(scan.pyramid().nearest(2 * spacing, workers))
        / meanSquareStep(scan.pyramid().nearest(spacing, workers));
  }

  private static double meanSquareStep(ScalarImage image) {
    float[] values = image.values();
    Shape shape = image.grid().shape();
    double sum = 0;
    int count = 1;
    for (int axis = 0; axis < shape.rank(); axis++) {
      int stride = shape.stride(axis);
      for (int i = stride; i < values.length; i += values.length / 20_000 | 1) {
        float step = values[i] - values[i - stride];
        if (i / stride % shape.length(axis) > 0 && !Float.isNaN(step)) {
          sum += step * step;
          count++;
        }
      }
    }
    return sum / count;
  }
}
