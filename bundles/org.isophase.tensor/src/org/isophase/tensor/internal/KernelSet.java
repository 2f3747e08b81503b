package org.isophase.tensor.internal;

/** The loops of {@code Kernels}, which documents them. */
public interface KernelSet {
  /** One voxel, in the units of a position on a line. */
  long VOXEL = 1L << 32;

  /** So many low bits of a position are dropped from its fraction, which then fits a float. */
  int DROPPED_BITS = 13;

  /** What the lowest bit that is left stands for. */
  float LAST_BIT = 0x1p-19f;

  /** The longest run that {@link #dot} is given. */
  int RUN = 512;

  /** The number of partial sums in {@link #dot}, whatever the processor's vector width. */
  int LANES = 8;

  /** See {@code Kernels.combine}. */
  void combine(float[] in, int from, int stride, float[] weights, float[] out, int to, int length);

  /** See {@code Kernels.transpose}. */
  void transpose(float[] in, int from, int rows, int columns, float[] out, int to);

  /** See {@code Kernels.dot}. */
  float dot(float[] a, int fromA, float[] b, int fromB, int length);

  /**
   * Begins the work of {@code VoxelLine.sample} where that is quicker than its own loop, and
   * returns the number of points that are done. None of their values is NaN.
   *
   * @param line the first position along the three axes, and then the steps
   */
  default int sampleRuns(float[] in, int dy, int dz, long[] line, float[] out, int from, int to) {
    return 0;
  }

  /**
   * Begins the work of {@code RowTransposer.toColumns} likewise, and returns the rows that are
   * done.
   */
  default int toColumns(float[] values, int[] starts, float even, float odd, float[][] columns) {
    return 0;
  }

  /** The same for {@code RowTransposer.fromColumns}. */
  default int fromColumns(float[] values, int[] starts, float even, float odd, float[][] columns) {
    return 0;
  }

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
