package org.isophase.method.dtcwt.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.wavelet.DualTree;

/**
 * w(x) = Σ tri(x − k) · w(k) · exp(iω·(x − k)), for a subband w whose phase is expected to turn at
 * the rate ω. This moves subbands as the paper's appendix does: take out the expected phase rate,
 * interpolate, and put it back.
 */
final class SubbandShift {
  private static final int RESOLUTION = 1024;

  private SubbandShift() {}

  /** The subbands of the image seen through a motion. Their coefficients lie on a grid. */
  static List<ComplexTensor> of(
      List<ComplexTensor> subbands, Grid grid, Transform motion, Workers workers) {
    int n = grid.dimension();
    Shape shape = grid.shape();
    float[] places = new float[n * shape.size()];
    workers.forRanges(
        shape.size(),
        64,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double[] index = grid.physicalToIndex().apply(motion.apply(grid.point(i)));
            for (int axis = 0; axis < n; axis++) {
              places[n * i + axis] =
                  (float) Math.clamp(index[axis], 0, shape.length(axis) - 1.0001);
            }
          }
        });
    return workers.map(subbands.size(), subband -> shifted(subbands.get(subband), subband, places));
  }

  private static ComplexTensor shifted(ComplexTensor band, int subband, float[] places) {
    Shape shape = band.shape();
    int n = shape.rank();
    int[] strides = IntStream.range(0, n).map(shape::stride).toArray();
    float[][] kernels =
        IntStream.range(0, n)
            .mapToObj(axis -> kernel(DualTree.expectedRate(n, subband, axis)))
            .toArray(float[][]::new);
    float[] in = band.values();
    float[] out = new float[in.length];
    float[] cube = new float[2 << n];
    for (int i = 0; i < shape.size(); i++) {
      int first = 0;
      for (int axis = 0; axis < n; axis++) {
        first += (int) places[n * i + axis] * strides[axis];
      }
      for (int corner = 0; corner < 1 << n; corner++) {
        int at =
            2
                * (first
                    + (corner & 1)
                    + (corner >> 1 & 1) * strides[1]
                    + (corner >> 2) * strides[n - 1]);
        cube[2 * corner] = in[at];
        cube[2 * corner + 1] = in[at + 1];
      }
      for (int axis = n - 1; axis >= 0; axis--) {
        float place = places[n * i + axis];
        blend(cube, 2 << axis, kernels[axis], 4 * Math.round((place - (int) place) * RESOLUTION));
      }
      out[2 * i] = cube[0];
      out[2 * i + 1] = cube[1];
    }
    return new ComplexTensor(shape, out);
  }

  /** For each fraction, the complex weights of the two neighbours: all three steps in one. */
  private static float[] kernel(double rate) {
    float[] weights = new float[4 * (RESOLUTION + 1)];
    for (int i = 0; i <= RESOLUTION; i++) {
      double fraction = (double) i / RESOLUTION;
      weights[4 * i] = (float) ((1 - fraction) * Math.cos(rate * fraction));
      weights[4 * i + 1] = (float) ((1 - fraction) * Math.sin(rate * fraction));
      weights[4 * i + 2] = (float) (fraction * Math.cos(rate * (fraction - 1)));
      weights[4 * i + 3] = (float) (fraction * Math.sin(rate * (fraction - 1)));
    }
    return weights;
  }

  /** Merges the second half of a cube's corners into the first. */
  private static void blend(float[] cube, int half, float[] w, int at) {
    for (int i = 0; i < half; i += 2) {
      float re =
          w[at] * cube[i]
              - w[at + 1] * cube[i + 1]
              + w[at + 2] * cube[half + i]
              - w[at + 3] * cube[half + i + 1];
      cube[i + 1] =
          w[at] * cube[i + 1]
              + w[at + 1] * cube[i]
              + w[at + 2] * cube[half + i + 1]
              + w[at + 3] * cube[half + i];
      cube[i] = re;
    }
  }
}
