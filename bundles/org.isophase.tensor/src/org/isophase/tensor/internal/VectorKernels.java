package org.isophase.tensor.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. No fused multiply-add: it would round unlike the scalar loops. */
public final class VectorKernels implements KernelSet {
  private static final VectorSpecies<Float> WIDEST = FloatVector.SPECIES_PREFERRED;

  /**
   * Every 64-bit processor has this width; two such vectors make the partial sums of a dot product.
   */
  private static final VectorSpecies<Float> NARROW = FloatVector.SPECIES_128;

  private static final ScalarKernels REMAINDER = new ScalarKernels();

  @Override
  public void combine(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    int whole = WIDEST.loopBound(length);
    for (int i = 0; i < whole; i += WIDEST.length()) {
      FloatVector sum = FloatVector.zero(WIDEST);
      for (int k = 0; k < weights.length; k++) {
        sum = sum.add(FloatVector.fromArray(WIDEST, in, from + k * stride + i).mul(weights[k]));
      }
      sum.intoArray(out, to + i);
    }
    REMAINDER.combine(in, from + whole, stride, weights, out, to + whole, length - whole);
  }

  @Override
  public float dot(float[] a, int fromA, float[] b, int fromB, int length) {
    int whole = length - length % LANES;
    FloatVector low = FloatVector.zero(NARROW);
    FloatVector high = low;
    for (int i = 0; i < whole; i += LANES) {
      low =
          low.add(
              FloatVector.fromArray(NARROW, a, fromA + i)
                  .mul(FloatVector.fromArray(NARROW, b, fromB + i)));
      high =
          high.add(
              FloatVector.fromArray(NARROW, a, fromA + i + 4)
                  .mul(FloatVector.fromArray(NARROW, b, fromB + i + 4)));
    }
    // reduceLanes leaves the order of the sum open.
    float total =
        0f
            + low.lane(0)
            + low.lane(1)
            + low.lane(2)
            + low.lane(3)
            + high.lane(0)
            + high.lane(1)
            + high.lane(2)
            + high.lane(3);
    for (int i = whole; i < length; i++) {
      total += a[fromA + i] * b[fromB + i];
    }
    return total;
  }
}
