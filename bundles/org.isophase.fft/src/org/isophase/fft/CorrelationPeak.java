package org.isophase.fft;

import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * The shift at which two periodic signals match best.
 *
 * @param lag the whole shift nearest to zero. The true one may differ by the length of an axis.
 * @param refinedLag the shift at the top of a parabola through the peak and its neighbours along
 *     each axis
 */
public record CorrelationPeak(double[] lag, double[] refinedLag) {
  /**
   * The peak of a {@link CrossSpectrum} of half spectra, for signals whose first axis has this
   * length.
   */
  public static CorrelationPeak of(ComplexTensor cross, int length, Workers workers) {
    return of(Fft.inverseReal(cross, length, workers));
  }

  /** The first of the highest places of a periodic surface, whose index 0 is no shift. */
  static CorrelationPeak of(RealTensor surface) {
    float[] heights = surface.values();
    int top = 0;
    for (int i = 1; i < heights.length; i++) {
      top = heights[i] > heights[top] ? i : top;
    }
    int[] index = surface.shape().index(top);
    double[] lag = new double[index.length];
    double[] refined = new double[index.length];
    for (int axis = 0; axis < lag.length; axis++) {
      int n = surface.shape().length(axis);
      int stride = surface.shape().stride(axis);
      double before = heights[top + (index[axis] == 0 ? n - 1 : -1) * stride];
      double after = heights[top + (index[axis] == n - 1 ? 1 - n : 1) * stride];
      lag[axis] = Fft.signed(index[axis], n);
      refined[axis] = lag[axis] + Statistics.parabolaTop(before, heights[top], after);
    }
    return new CorrelationPeak(lag, refined);
  }
}
