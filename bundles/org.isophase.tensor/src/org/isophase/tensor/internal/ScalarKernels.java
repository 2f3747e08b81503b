package org.isophase.tensor.internal;

/** The kernels as plain loops. */
public final class ScalarKernels implements KernelSet {
  /** A shorter row is not worth copying. */
  private static final int LONG_ROW = 96;

  /**
   * So much of a row is worked on at a time, which keeps five such stretches in the first cache.
   */
  private static final int STRETCH = 1024;

  private static final float[] ZEROS = new float[STRETCH];
  private static final ThreadLocal<float[][]> STRETCHES =
      ThreadLocal.withInitial(() -> new float[5][STRETCH]);

  @Override
  public void combine(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    if (length < LONG_ROW) {
      combineShort(in, from, stride, weights, out, to, length);
      return;
    }
    // The compiler makes vector code only of loops whose arrays share one index, hence the copies.
    float[][] rows = STRETCHES.get();
    for (int done = 0; done < length; done += STRETCH) {
      int count = Math.min(STRETCH, length - done);
      for (int k = 0; k == 0 || k < weights.length; k += 4) {
        for (int row = 0; row < 4 && k + row < weights.length; row++) {
          System.arraycopy(in, from + done + (k + row) * stride, rows[row], 0, count);
        }
        addFour(rows, weights, k, count);
      }
      System.arraycopy(rows[4], 0, out, to + done, count);
    }
  }

  /** Adds up to four weighted rows to the fifth, which the first weight begins anew. */
  private static void addFour(float[][] rows, float[] weights, int first, int count) {
    int left = weights.length - first;
    float p = left > 0 ? weights[first] : 0;
    float q = left > 1 ? weights[first + 1] : 0;
    float r = left > 2 ? weights[first + 2] : 0;
    float s = left > 3 ? weights[first + 3] : 0;
    float[] a = left > 0 ? rows[0] : ZEROS;
    float[] b = left > 1 ? rows[1] : ZEROS;
    float[] c = left > 2 ? rows[2] : ZEROS;
    float[] d = left > 3 ? rows[3] : ZEROS;
    float[] sums = rows[4];
    float[] sofar = first > 0 ? sums : ZEROS;
    for (int i = 0; i < count; i++) {
      sums[i] = sofar[i] + p * a[i] + q * b[i] + r * c[i] + s * d[i];
    }
  }

  private static void combineShort(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    int i = 0;
    // Independent sums keep the adder busy, and share the loading of a weight.
    for (; i + 8 <= length; i += 8) {
      float s0 = 0;
      float s1 = 0;
      float s2 = 0;
      float s3 = 0;
      float s4 = 0;
      float s5 = 0;
      float s6 = 0;
      float s7 = 0;
      for (int k = 0, at = from + i; k < weights.length; k++, at += stride) {
        float weight = weights[k];
        s0 += weight * in[at];
        s1 += weight * in[at + 1];
        s2 += weight * in[at + 2];
        s3 += weight * in[at + 3];
        s4 += weight * in[at + 4];
        s5 += weight * in[at + 5];
        s6 += weight * in[at + 6];
        s7 += weight * in[at + 7];
      }
      out[to + i] = s0;
      out[to + i + 1] = s1;
      out[to + i + 2] = s2;
      out[to + i + 3] = s3;
      out[to + i + 4] = s4;
      out[to + i + 5] = s5;
      out[to + i + 6] = s6;
      out[to + i + 7] = s7;
    }
    for (; i < length; i++) {
      float sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += weights[k] * in[from + k * stride + i];
      }
      out[to + i] = sum;
    }
  }

  @Override
  public void transpose(float[] in, int from, int rows, int columns, float[] out, int to) {
    for (int row = 0; row < rows; row++) {
      for (int i = 0, at = to + row; i < columns; i++, at += rows) {
        out[at] = in[from + row * columns + i];
      }
    }
  }

  @Override
  public float dot(float[] a, int fromA, float[] b, int fromB, int length) {
    int whole = length - length % LANES;
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    float s4 = 0;
    float s5 = 0;
    float s6 = 0;
    float s7 = 0;
    for (int i = fromA, j = fromB; i < fromA + whole; i += LANES, j += LANES) {
      s0 += a[i] * b[j];
      s1 += a[i + 1] * b[j + 1];
      s2 += a[i + 2] * b[j + 2];
      s3 += a[i + 3] * b[j + 3];
      s4 += a[i + 4] * b[j + 4];
      s5 += a[i + 5] * b[j + 5];
      s6 += a[i + 6] * b[j + 6];
      s7 += a[i + 7] * b[j + 7];
    }
    float total = 0f + s0 + s1 + s2 + s3 + s4 + s5 + s6 + s7;
    for (int i = whole; i < length; i++) {
      total += a[fromA + i] * b[fromB + i];
    }
    return total;
  }
}
