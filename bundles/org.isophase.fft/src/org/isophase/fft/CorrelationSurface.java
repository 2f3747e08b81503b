package org.isophase.fft;

import java.util.ArrayList;
import java.util.List;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;

/** How well two periodic signals match at every shift. Index 0 is no shift. */
public final class CorrelationSurface {
  private final RealTensor heights;

  /**
   * A local maximum.
   *
   * @param height the surface's value
   */
  public record Peak(int[] lag, double[] refinedLag, double height) {

    /** The whole shift nearest to zero. The true one may differ by the length of an axis. */
    public int[] lag() {
      return lag.clone();
    }

    /** The shift at the top of a parabola through the peak and its neighbours along each axis. */
    public double[] refinedLag() {
      return refinedLag.clone();
    }
  }

  /** Wraps heights without copying them. */
  public CorrelationSurface(RealTensor heights) {
    this.heights = heights;
  }

  /**
   * The surface of a {@link CrossSpectrum} of half spectra, for signals whose first axis has this
   * length.
   */
  public static CorrelationSurface of(ComplexTensor cross, int length, Workers workers) {
    return new CorrelationSurface(Fft.inverseReal(cross, length, workers));
  }

  /**
   * Up to {@code count} local maxima, the highest first; at least one if the heights are finite.
   */
  public List<Peak> peaks(int count) {
    float[] values = heights.values();
    List<Peak> peaks = new ArrayList<>();
    double bar = Double.NEGATIVE_INFINITY;
    for (int offset = 0; offset < values.length; offset++) {
      if (values[offset] > bar && isSummit(offset)) {
        int rank = 0;
        while (rank < peaks.size() && peaks.get(rank).height >= values[offset]) {
          rank++;
        }
        peaks.add(rank, peakAt(offset));
        if (peaks.size() > count) {
          peaks.removeLast();
        }
        bar = peaks.size() == count ? peaks.getLast().height : bar;
      }
    }
    return peaks;
  }

  private boolean isSummit(int offset) {
    float height = heights.values()[offset];
    for (int axis = 0; axis < heights.shape().rank(); axis++) {
      if (neighbour(offset, axis, -1) > height || neighbour(offset, axis, 1) > height) {
        return false;
      }
    }
    return true;
  }

  private Peak peakAt(int offset) {
    int[] lag = heights.shape().index(offset);
    double[] refined = new double[lag.length];
    double height = heights.values()[offset];
    for (int axis = 0; axis < lag.length; axis++) {
      double before = neighbour(offset, axis, -1);
      double after = neighbour(offset, axis, 1);
      double curvature = 2 * height - before - after;
      lag[axis] = Fft.signed(lag[axis], heights.shape().length(axis));
      refined[axis] = lag[axis] + (curvature > 0 ? (after - before) / (2 * curvature) : 0);
    }
    return new Peak(lag, refined, height);
  }

  private float neighbour(int offset, int axis, int step) {
    int n = heights.shape().length(axis);
    int stride = heights.shape().stride(axis);
    int at = offset / stride % n;
    return heights.values()[offset + (Math.floorMod(at + step, n) - at) * stride];
  }
}
