package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The Fourier shift theorem: a translation is a phase that changes linearly with frequency. */
public final class PhaseRamp {
  private PhaseRamp() {}

  /**
   * The spectrum of the periodic signal moved towards higher indices: y[n] = x[n − shift].
   *
   * @param spectrum a whole spectrum, with frequency 0 first
   * @param shift in samples along each axis; fractions are allowed
   */
  public static ComplexTensor shifted(ComplexTensor spectrum, double[] shift, Workers workers) {
    Shape shape = spectrum.shape();
    if (shift.length != shape.rank()) {
      throw new IllegalArgumentException(
          shape + " needs " + shape.rank() + " shifts, got " + shift.length);
    }
    float[] values = spectrum.values().clone();
    for (int axis = 0; axis < shape.rank(); axis++) {
      int n = shape.length(axis);
      int stride = shape.stride(axis);
      double[] ramp = ramp(n, shift[axis]);
      workers.forRanges(
          shape.size(),
          1,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              int k = 2 * (i / stride % n);
              double re = values[2 * i];
              double im = values[2 * i + 1];
              values[2 * i] = (float) (re * ramp[k] - im * ramp[k + 1]);
              values[2 * i + 1] = (float) (re * ramp[k + 1] + im * ramp[k]);
            }
          });
    }
    return new ComplexTensor(shape, values);
  }

  private static double[] ramp(int n, double shift) {
    double[] ramp = new double[2 * n];
    for (int k = 0; k < n; k++) {
      double phase = -2 * Math.PI * Fft.signed(k, n) * shift / n;
      ramp[2 * k] = Math.cos(phase);
      // The Nyquist frequency counts half as +N/2 and half as −N/2, which keeps real signals real.
      ramp[2 * k + 1] = 2 * k == n ? 0 : Math.sin(phase);
    }
    return ramp;
  }
}
