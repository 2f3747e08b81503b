package org.isophase.method.hosvd.internal;

import java.util.List;
import org.isophase.fft.Window;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A window over an array: one profile for each axis, times a weight for each voxel if there are
 * masks.
 *
 * @param usable empty without masks
 */
record Taper(Shape shape, List<float[]> profiles, float[] usable) {
  /**
   * The values under the window, padded with zeros. Their mean goes first, so that the window's own
   * spectrum stays out of the fit.
   */
  RealTensor apply(float[] values, Shape padded, Workers workers) {
    float[] rows = Window.outerProduct(profiles.subList(1, profiles.size())).values();
    int n = shape.length(0);
    int band = shape.length(1);
    double[] sums =
        workers.sum(
            rows.length / band, 2, slice -> weigh(values, rows, slice * band, (slice + 1) * band));
    float mean = (float) (sums[1] / (sums[0] + Double.MIN_NORMAL));
    RealTensor result = RealTensor.zeros(padded);
    workers.forRanges(
        rows.length,
        2 * n,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            write(
                values,
                row * n,
                rows[row],
                mean,
                result.values(),
                padded.offset(shape.index(row * n)));
          }
        });
    return result;
  }

  /** The sums of the weights and of the weighted values over some rows. */
  private double[] weigh(float[] values, float[] rows, int from, int to) {
    float[] along = profiles.getFirst();
    float[] masks = usable;
    double[] sums = new double[2];
    for (int row = from; row < to; row++) {
      float total = 0;
      float weighted = 0;
      for (int x = 0, i = row * along.length; x < along.length; x++, i++) {
        float weight = masks.length == 0 ? along[x] : along[x] * masks[i];
        total += weight;
        weighted += weight * values[i];
      }
      sums[0] += rows[row] * total;
      sums[1] += rows[row] * weighted;
    }
    return sums;
  }

  private void write(float[] values, int from, float factor, float mean, float[] out, int to) {
    float[] along = profiles.getFirst();
    float[] masks = usable;
    for (int x = 0; x < along.length; x++) {
      out[to + x] =
          (masks.length == 0 ? factor : factor * masks[from + x])
              * along[x]
              * (values[from + x] - mean);
    }
  }
}
