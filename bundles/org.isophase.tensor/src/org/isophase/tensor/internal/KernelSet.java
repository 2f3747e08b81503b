package org.isophase.tensor.internal;

import org.isophase.tensor.VoxelLine;

/** The loops of {@code Kernels}, which documents them. */
public interface KernelSet {
  /** The longest run that {@link #dot} is given. */
  int RUN = 512;

  /** The number of partial sums in {@link #dot}, whatever the processor's vector width. */
  int LANES = 8;

  /** See {@code Kernels.combine}. */
  void combine(float[] in, int from, int stride, float[] weights, float[] out, int to, int length);

  /** See {@code Kernels.dot}. */
  float dot(float[] a, int fromA, float[] b, int fromB, int length);

  /** See {@link org.isophase.tensor.Kernels#sample}. */
  boolean sample(float[] in, int dy, int dz, VoxelLine line, float[] out, int from, int to);

  /** The vector kernels if the JVM has their module. */
  static KernelSet best() {

    try {
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        // With --add-modules the JVM would warn on every run and start more slowly. This way needs
        // --add-exports.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      }
      Class.forName("jdk.incubator.vector.FloatVector", false, KernelSet.class.getClassLoader());
      return new VectorKernels();
    } catch (ReflectiveOperationException | LinkageError _) {
      return new ScalarKernels();
    }
  }
}
