package org.isophase.tensor;

import org.jspecify.annotations.NonNull;

/** A tensor of single-precision complex numbers, stored as pairs of real and imaginary parts. */
public final class ComplexTensor extends Tensor<@NonNull ComplexTensor> {
  /** Wraps the interleaved parts without copying them. */
  public ComplexTensor(Shape shape, float[] parts) {
    super(shape, parts, 2);
  }

  /** A tensor of zeros. */
  public static ComplexTensor zeros(Shape shape) {
    return new ComplexTensor(shape, new float[2 * shape.size()]);
  }

  /** The real part of the element at an index. */
  public float real(int... index) {
    return values()[2 * shape().offset(index)];
  }

  /** The imaginary part of the element at an index. */
  public float imaginary(int... index) {
    return values()[2 * shape().offset(index) + 1];
  }

  /** The modulus of every element. */
  public RealTensor magnitude() {
    float[] parts = values();
    float[] moduli = new float[shape().size()];
    for (int i = 0; i < moduli.length; i++) {
      double re = parts[2 * i];
      double im = parts[2 * i + 1];
      moduli[i] = (float) Math.sqrt(re * re + im * im);
    }
    return new RealTensor(shape(), moduli);
  }

  @Override
  ComplexTensor with(Shape otherShape, float[] otherValues) {
    return new ComplexTensor(otherShape, otherValues);
  }
}
