package org.isophase.method.intensity.internal;

import org.isophase.api.Scan;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * √|∇f|: how unlike its neighbours each voxel is. Tissues meet in the same places in every
 * contrast.
 */
final class EdgeStrength {
  private EdgeStrength() {}

  /**
   * The square root of the gradient's length at a spacing; the root keeps the outline from drowning
   * the rest.
   */
  static Scan of(Scan scan, double spacing, Workers workers) {
    ScalarImage image = scan.pyramid().nearest(spacing, workers);
    Shape shape = image.grid().shape();
    float[] values = image.values();
    float[] strength = new float[values.length];
    double[] spacings = image.grid().spacings();
    workers.forRanges(
        values.length,
        16,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double square = 0;
            for (int axis = 0, stride = 1;
                axis < spacings.length;
                stride *= shape.length(axis), axis++) {
              int at = i / stride % shape.length(axis);
              double slope =
                  (values[at < shape.length(axis) - 1 ? i + stride : i]
                          - values[at > 0 ? i - stride : i])
                      / spacings[axis];
              square += slope * slope;
            }
            strength[i] = (float) Math.sqrt(Math.sqrt(square));
          }
        });
    return Scan.of(new ScalarImage(image.grid(), strength), workers);
  }
}
