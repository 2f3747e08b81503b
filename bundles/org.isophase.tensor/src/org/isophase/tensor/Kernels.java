package org.isophase.tensor;

import org.isophase.tensor.internal.KernelSet;
import org.isophase.tensor.internal.ScalarKernels;
import org.isophase.tensor.internal.WarmingKernels;

/**
 * The inner loops, on the Vector API where the JVM has that module and in scalar form elsewhere.
 * Both forms add in the same order, so they give the same bits.
 */
public final class Kernels {

  private Kernels() {}

  /** Whether the Vector API is available. Short jobs end before it would pay, and stay scalar. */
  public static boolean vectorised() {
    return !(WarmingKernels.best() instanceof ScalarKernels);
  }

  /**
   * A weighted sum of evenly spaced rows: {@code out[to + i] = Σ weights[k] · in[from + k·stride +
   * i]} for {@code i < length}. With a stride of 1 it is a convolution. The output must not overlap
   * the input.
   */
  public static void combine(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    WarmingKernels.forWork((long) length * weights.length)
        .combine(in, from, stride, weights, out, to, length);
  }

  /** Writes a matrix, which lies row by row from an offset on, column by column. */
  public static void transpose(float[] in, int from, int rows, int columns, float[] out, int to) {
    WarmingKernels.forWork(8L * rows * columns).transpose(in, from, rows, columns, out, to);
  }

  /**
   * The sum of {@code a[fromA + i] · b[fromB + i]} for {@code i < length}. Only short runs are
   * added in single precision.
   */
  public static double dot(float[] a, int fromA, float[] b, int fromB, int length) {
    KernelSet kernels = WarmingKernels.forWork(length);
    double sum = 0;
    for (int done = 0; done < length; done += KernelSet.RUN) {
      sum += kernels.dot(a, fromA + done, b, fromB + done, Math.min(KernelSet.RUN, length - done));
    }
    return sum;
  }
}
