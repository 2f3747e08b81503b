package org.isophase.tensor;

import org.jspecify.annotations.NonNull;

/** A tensor of single-precision real numbers. */
public final class RealTensor extends Tensor<@NonNull RealTensor> {
  /** Wraps the values without copying them. */
  public RealTensor(Shape shape, float[] values) {
    super(shape, values, 1);
  }

  /** A tensor of zeros. */
  public static RealTensor zeros(Shape shape) {
    return new RealTensor(shape, new float[shape.size()]);
  }

  /** The element at an index. */
  public float get(int... index) {
    return values()[shape().offset(index)];
  }

  /** A complex copy with no imaginary part. */
  public ComplexTensor toComplex() {
    float[] real = values();
    float[] parts = new float[2 * real.length];
    for (int i = 0; i < real.length; i++) {
      parts[2 * i] = real[i];
    }
    return new ComplexTensor(shape(), parts);
  }

  @Override
  RealTensor with(Shape otherShape, float[] otherValues) {
    return new RealTensor(otherShape, otherValues);
  }
}
