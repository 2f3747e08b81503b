package org.isophase.method.hosvd.internal;

import org.isophase.tensor.ComplexTensor;

/**
 * The least-squares line through the unwrapped phase of a vector over centred frequencies.
 *
 * @param phases unwrapped, with the line's intercept removed
 * @param residual the weighted root mean square distance from the line
 */
record PhaseLine(
    double[] frequencies, double[] phases, double slope, double residual, double slopeError) {
  static PhaseLine through(ComplexTensor vector, boolean weighted) {
    int n = vector.shape().size();
    double[] frequencies = new double[n];
    double[] phases = new double[n];
    double[] weights = new double[n];
    for (int i = 0; i < n; i++) {
      frequencies[i] = i - n / 2;
      phases[i] = Math.atan2(vector.imaginary(i), vector.real(i));
      weights[i] =
          weighted ? Math.pow(Math.hypot(vector.real(i), vector.imaginary(i)), 2) + 1e-12 : 1;
    }
    // Each phase is unwrapped around the line through the lower frequencies, not around its
    // neighbour: one noisy sample then cannot put all later ones off by a turn.
    double intercept = phases[n / 2];
    double slope = 0;
    double[] sums = {weights[n / 2], 0, intercept * weights[n / 2], 0, 0};
    for (int radius = 1; radius <= n / 2; radius++) {
      for (int i = n / 2 - radius; i <= n / 2 + radius; i += 2 * radius) {
        double expected = intercept + slope * frequencies[i];
        phases[i] = expected + Math.IEEEremainder(phases[i] - expected, 2 * Math.PI);
        sums[0] += weights[i];
        sums[1] += weights[i] * frequencies[i];
        sums[2] += weights[i] * phases[i];
        sums[3] += weights[i] * frequencies[i] * frequencies[i];
        sums[4] += weights[i] * frequencies[i] * phases[i];
      }
      slope = (sums[0] * sums[4] - sums[1] * sums[2]) / (sums[0] * sums[3] - sums[1] * sums[1]);
      intercept = (sums[2] - slope * sums[1]) / sums[0];
    }
    double squares = 0;
    for (int i = 0; i < n; i++) {
      phases[i] -= intercept;
      squares += weights[i] * Math.pow(phases[i] - slope * frequencies[i], 2);
    }
    // Real images have symmetric spectra, so only half of the samples are independent.
    double slopeError = Math.sqrt(squares / Math.max(1, n / 2 - 1) / sums[3]);
    return new PhaseLine(frequencies, phases, slope, Math.sqrt(squares / sums[0]), slopeError);
  }
}
