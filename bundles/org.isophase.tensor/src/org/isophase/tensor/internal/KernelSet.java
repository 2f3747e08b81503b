package org.isophase.tensor.internal;

import org.isophase.tensor.Kernels;

/** The loops of {@link Kernels}, which documents them. */
public interface KernelSet {
  /** The longest run that {@link #dot} is given. */
  int RUN = 512;

  /** The number of partial sums in {@link #dot}, whatever the processor's vector width. */
  int LANES = 8;

  /** See {@link Kernels#combine}. */
  void combine(float[] in, int from, int stride, float[] weights, float[] out, int to, int length);

  /** See {@link Kernels#dot}. */
  float dot(float[] a, int fromA, float[] b, int fromB, int length);

  /** The vector kernels if the JVM has their module, else the scalar ones. */
  static KernelSet best() {
    try {
      Class.forName("jdk.incubator.vector.FloatVector", false, KernelSet.class.getClassLoader());
      return new VectorKernels();
    } catch (ClassNotFoundException | LinkageError _) {
      return new ScalarKernels();
    }
  }
}
