package org.isophase.tensor;

import org.isophase.tensor.internal.KernelSet;
import org.isophase.tensor.internal.ScalarKernels;
import org.isophase.tensor.internal.WarmingKernels;

/**
 * The inner loops, on the Vector API where the JVM has that module and in scalar form elsewhere.
 * Both forms add in the same order, so they give the same bits.
 */
public final class Kernels {

  /** The floats in the widest vector. */
  public static final int SLACK = 16;

  /** Reading a point takes as long as so many multiplications. */
  private static final long SAMPLE_WORK = 16;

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

  /**
   * Interpolates {@linkplain Trilinear linearly} at the points of a line, which must all have their
   * eight voxels, and writes the values from {@code out[from]} up to {@code out[to]}. What follows
   * them in {@code out} may be overwritten: with {@link #SLACK} values to spare there, the end of
   * the line is as quick as the rest.
   *
   * @param dy how far apart the rows lie, and {@code dz} the slices; 0 in a plane
   * @return false only if none of the values is NaN
   */
  public static boolean sample(
      float[] in, int dy, int dz, VoxelLine line, float[] out, int from, int to) {
    return WarmingKernels.forWork(SAMPLE_WORK * (to - from))
        .sample(in, dy, dz, line, out, from, to);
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
