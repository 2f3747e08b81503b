package org.isophase.tensor.internal;

/** The kernels as plain loops. */
public final class ScalarKernels implements KernelSet {
  @Override
  public void combine(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    int i = 0;
    // Four independent sums keep the adder busy.
    for (; i + 4 <= length; i += 4) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int k = 0, at = from + i; k < weights.length; k++, at += stride) {
        a += weights[k] * in[at];
        b += weights[k] * in[at + 1];
        c += weights[k] * in[at + 2];
        d += weights[k] * in[at + 3];
      }
      out[to + i] = a;
      out[to + i + 1] = b;
      out[to + i + 2] = c;
      out[to + i + 3] = d;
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
  public float dot(float[] a, int fromA, float[] b, int fromB, int length) {
    int whole = length - length % LANES;
    float total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      float sum = 0;
      for (int i = lane; i < whole; i += LANES) {
        sum += a[fromA + i] * b[fromB + i];
      }
      total += sum;
    }
    for (int i = whole; i < length; i++) {
      total += a[fromA + i] * b[fromB + i];
    }
    return total;
  }
}
