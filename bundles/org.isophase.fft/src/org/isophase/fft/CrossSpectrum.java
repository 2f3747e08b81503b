package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;

/** The product of two spectra whose phase holds the shift between their signals. */
public final class CrossSpectrum {
  private CrossSpectrum() {}

  /** X = moving · conj(fixed). If moving[n] = fixed[n − t], its inverse transform peaks at t. */
  public static ComplexTensor of(ComplexTensor fixed, ComplexTensor moving) {
    if (!fixed.shape().equals(moving.shape())) {
      throw new IllegalArgumentException(
          "Spectra differ in shape: " + fixed.shape() + " and " + moving.shape());
    }
    float[] a = fixed.values();
    float[] b = moving.values();
    float[] cross = new float[a.length];
    for (int i = 0; i < cross.length; i += 2) {
      cross[i] = b[i] * a[i] + b[i + 1] * a[i + 1];
      cross[i + 1] = b[i + 1] * a[i] - b[i] * a[i + 1];
    }
    return new ComplexTensor(fixed.shape(), cross);
  }

  /**
   * X / (|X| + floor). A floor of 0 keeps the phase alone, as in classic phase correlation; a
   * higher one keeps weak frequencies, which hold mostly noise, weak.
   */
  public static ComplexTensor whitened(ComplexTensor cross, double floor) {
    float[] parts = cross.values();
    float[] white = new float[parts.length];
    for (int i = 0; i < parts.length; i += 2) {
      double re = parts[i];
      double im = parts[i + 1];
      double scale = 1 / (Math.sqrt(re * re + im * im) + floor + Float.MIN_NORMAL);
      white[i] = (float) (re * scale);
      white[i + 1] = (float) (im * scale);
    }
    return new ComplexTensor(cross.shape(), white);
  }

  /**
   * The mean of |X|: a floor for {@link #whitened} that follows the frequencies which carry the
   * signal.
   */
  public static double meanMagnitude(ComplexTensor cross) {
    float[] parts = cross.values();
    double sum = 0;
    for (int i = 0; i < parts.length; i += 2) {
      sum += Math.sqrt((double) parts[i] * parts[i] + (double) parts[i + 1] * parts[i + 1]);
    }
    return sum / cross.shape().size();
  }
}
