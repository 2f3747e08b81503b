package org.isophase.fft;

import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;

/**
 * An envelope that brings data smoothly to zero at its ends, so that the border adds no false
 * frequencies.
 */
public final class Window {
  /** One raised cosine over the whole length. */
  public static final Window HANN = tukey(1);

  private final double taper;

  private Window(double taper) {
    this.taper = taper;
  }

  /**
   * Flat in the middle, with raised-cosine ends that together take this share of the length, above
   * 0 and up to 1.
   */
  public static Window tukey(double taper) {
    if (!(taper > 0 && taper <= 1)) {
      throw new IllegalArgumentException("The taper must lie above 0 and up to 1, got " + taper);
    }
    return new Window(taper);
  }

  /**
   * Weights for the indices below {@code length}, from a window that is zero outside {@code from}
   * to {@code to}. The ends need not be whole numbers.
   */
  public float[] weights(int length, double from, double to) {
    float[] weights = new float[length];
    double ramp = taper * (to - from) / 2;
    for (int i = 0; i < length; i++) {
      double depth = Math.clamp(Math.min(i - from, to - i) / ramp, 0, 1);
      weights[i] = (float) (0.5 - 0.5 * Math.cos(Math.PI * depth));
    }
    return weights;
  }

  /** Weights for a window that ends at the outer edges of the first and last sample. */
  public float[] weights(int length) {
    return weights(length, -0.5, length - 0.5);
  }

  /** The product of one list of weights for each axis. */
  public static RealTensor outerProduct(List<float[]> weights) {
    int[] lengths = new int[weights.size()];
    Arrays.setAll(lengths, axis -> weights.get(axis).length);
    RealTensor product = RealTensor.zeros(Shape.of(lengths));
    float[] values = product.values();
    System.arraycopy(weights.getFirst(), 0, values, 0, lengths[0]);
    for (int axis = 1; axis < lengths.length; axis++) {
      int filled = product.shape().stride(axis);
      for (int i = lengths[axis] - 1; i >= 0; i--) {
        scale(values, filled, weights.get(axis)[i], i * filled);
      }
    }
    return product;
  }

  private static void scale(float[] values, int count, float factor, int to) {
    for (int i = 0; i < count; i++) {
      values[to + i] = factor * values[i];
    }
  }
}
