package org.isophase.tensor;

import org.isophase.tensor.internal.KernelSet;
import org.isophase.tensor.internal.WarmingKernels;

/**
 * Transposes rows of an array into and out of columns that each have an array of their own. On the
 * way, the even columns are multiplied by one factor and the odd ones by another, which can
 * conjugate complex numbers. If the factors differ, the columns must be even in number.
 *
 * @param starts the offset of each row; their number is a multiple of {@link #GROUP}
 */
public record RowTransposer(float[] values, int[] starts, float even, float odd) {

  /** So many rows share the cost of finding a column. */
  public static final int GROUP = 4;

  /** Moving a value takes as long as so many multiplications. */
  private static final long WORK = 8;

  /** Fills the first places of each column. */
  public void toColumns(float[][] columns) {
    int done = kernels(columns).toColumns(values, starts, even, odd, columns);
    for (int row = done; row < starts.length; row += GROUP) {
      toColumns(columns, row);
    }
  }

  /** The way back from {@link #toColumns}. */
  public void fromColumns(float[][] columns) {
    int done = kernels(columns).fromColumns(values, starts, even, odd, columns);
    for (int row = done; row < starts.length; row += GROUP) {
      fromColumns(columns, row);
    }
  }

  private KernelSet kernels(float[][] columns) {
    return WarmingKernels.forWork(WORK * columns.length * starts.length);
  }

  private void toColumns(float[][] columns, int row) {
    float[] in = values;
    int a = starts[row];
    int b = starts[row + 1];
    int c = starts[row + 2];
    int d = starts[row + 3];
    for (int k = 0; k < columns.length; k++) {
      float[] column = columns[k];
      float factor = (k & 1) == 0 ? even : odd;
      column[row] = factor * in[a + k];
      column[row + 1] = factor * in[b + k];
      column[row + 2] = factor * in[c + k];
      column[row + 3] = factor * in[d + k];
    }
  }

  private void fromColumns(float[][] columns, int row) {
    float[] out = values;
    int a = starts[row];
    int b = starts[row + 1];
    int c = starts[row + 2];
    int d = starts[row + 3];
    for (int k = 0; k < columns.length; k++) {
      float[] column = columns[k];
      float factor = (k & 1) == 0 ? even : odd;
      out[a + k] = factor * column[row];
      out[b + k] = factor * column[row + 1];
      out[c + k] = factor * column[row + 2];
      out[d + k] = factor * column[row + 3];
    }
  }
}
