package org.isophase.registration.metric;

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
    float[] strength = new float[shape.size()];
    double[] spacings = image.grid().withDimension(3).spacings();
    workers.forRanges(
        shape.lines(0),
        8 * shape.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            along(image.values(), shape, spacings, row, strength);
          }
        });
    return Scan.of(new ScalarImage(image.grid(), strength), workers);
  }

  private static void along(
      float[] values, Shape shape, double[] spacings, int row, float[] strength) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    int up = row % ny > 0 ? nx : 0;
    int down = row % ny < ny - 1 ? nx : 0;
    int back = row >= ny ? nx * ny : 0;
    int front = row / ny < shape.length(2) - 1 ? nx * ny : 0;
    double byX = 1 / spacings[0];
    double byY = 1 / spacings[1];
    double byZ = 1 / spacings[2];
    for (int first = row * nx, last = first + nx - 1, i = first; i <= last; i++) {
      double x = byX * (values[Math.min(i + 1, last)] - values[Math.max(i - 1, first)]);
      double y = byY * (values[i + down] - values[i - up]);
      double z = front + back > 0 ? byZ * (values[i + front] - values[i - back]) : 0;
      strength[i] = (float) Math.sqrt(Math.sqrt(x * x + y * y + z * z));
    }
  }
}
