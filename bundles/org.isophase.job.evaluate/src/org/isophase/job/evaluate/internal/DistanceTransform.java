package org.isophase.job.evaluate.internal;

import java.util.Arrays;
import org.isophase.tensor.Shape;

/**
 * The exact Euclidean distance transform, by lower envelopes (Felzenszwalb and Huttenlocher, 2012).
 */
final class DistanceTransform {
  private DistanceTransform() {}

  /** The squared distance from each voxel to the nearest of some flat offsets. */
  static float[] squared(Shape shape, double[] spacings, int[] sources) {
    float[] squares = new float[shape.size()];
    Arrays.fill(squares, Float.POSITIVE_INFINITY);
    for (int source : sources) {
      squares[source] = 0;
    }
    for (int axis = 0; axis < shape.rank(); axis++) {
      int n = shape.length(axis);
      int stride = shape.stride(axis);
      var envelope = new Envelope(new int[n], new double[n], new double[n], spacings[axis]);
      for (int start = 0; start < squares.length; start += stride * n) {
        for (int first = start; first < start + stride; first++) {
          envelope.apply(squares, first, stride);
        }
      }
    }
    return squares;
  }

  /** The parabolas that are lowest somewhere on a line: their apexes, and where each takes over. */
  private record Envelope(int[] apexes, double[] heights, double[] starts, double spacing) {
    void apply(float[] squares, int first, int stride) {
      int n = apexes.length;
      double scale = spacing * spacing;
      int last = -1;
      for (int x = 0; x < n; x++) {
        double height = squares[first + x * stride] / scale;
        if (height < Double.POSITIVE_INFINITY) {
          while (last >= 0 && crossing(last, x, height) <= starts[last]) {
            last--;
          }
          starts[last + 1] = last < 0 ? Double.NEGATIVE_INFINITY : crossing(last, x, height);
          apexes[++last] = x;
          heights[last] = height;
        }
      }
      for (int x = 0, k = 0; x < n && last >= 0; x++) {
        while (k < last && starts[k + 1] < x) {
          k++;
        }
        double along = x - apexes[k];
        squares[first + x * stride] = (float) (scale * (along * along + heights[k]));
      }
    }

    private double crossing(int k, int x, double height) {
      return ((height - heights[k]) / (x - apexes[k]) + x + apexes[k]) / 2;
    }
  }
}
