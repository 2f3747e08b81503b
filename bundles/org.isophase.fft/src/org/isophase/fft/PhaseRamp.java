package org.isophase.fft;

import java.util.Arrays;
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
    double[][] ramps = new double[shape.rank()][];
    Arrays.setAll(ramps, axis -> ramp(shape.length(axis), shift[axis]));
    ComplexTensor moved = ComplexTensor.zeros(shape);
    workers.forRanges(
        shape.lines(0),
        4 * shape.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            turnRow(spectrum.values(), ramps, row, moved.values());
          }
        });
    return moved;
  }

  private static void turnRow(float[] in, double[][] ramps, int row, float[] out) {
    double cosine = 1;
    double sine = 0;
    for (int axis = 1, rest = row; axis < ramps.length; rest /= ramps[axis++].length / 2) {
      int k = 2 * rest % ramps[axis].length;
      double before = cosine;
      cosine = before * ramps[axis][k] - sine * ramps[axis][k + 1];
      sine = before * ramps[axis][k + 1] + sine * ramps[axis][k];
    }
    double[] ramp = ramps[0];
    for (int k = 0, at = row * ramp.length; k < ramp.length; k += 2, at += 2) {
      double re = in[at] * cosine - in[at + 1] * sine;
      double im = in[at] * sine + in[at + 1] * cosine;
      out[at] = (float) (re * ramp[k] - im * ramp[k + 1]);
      out[at + 1] = (float) (re * ramp[k + 1] + im * ramp[k]);
    }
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
