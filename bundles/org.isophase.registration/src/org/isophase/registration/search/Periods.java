package org.isophase.registration.search;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/** Finds whether an image repeats, as a lattice or a ripple does. */
public final class Periods {

  /** An image repeats if it correlates this well with itself at another shift. */
  private static final double ALIKE = 0.4;

  /** The periods that are tried, two opposite ones counting as two. */
  private static final int MOST = 4;

  private Periods() {}

  /**
   * The shifts in space under which an image is most like itself; none if it does not repeat.
   *
   * @param detail the image without wide structure, which is like itself under any small shift
   */
  public static List<double[]> of(ScalarImage detail, Workers workers) {
    var search = ShiftSearch.overlapping(detail.grid().shape(), detail.grid().shape(), 0.5);
    ShiftSearch.Spectra own = search.prepare(detail, workers);
    return search
        .scores(own, own, workers)
        .peaks(MOST, shift -> Vectors.length(shift) >= 2)
        .stream()
        .filter(peak -> isPeriod(detail, peak.shift()))
        .map(peak -> detail.grid().indexToPhysical().applyToVector(peak.shift()))
        .toList();
  }

  /** Wide structure is like itself under any small shift, and a lattice not under half a period. */
  private static boolean isPeriod(ScalarImage detail, double[] shift) {
    double own = autocorrelation(detail, shift);
    return own > ALIKE && own > autocorrelation(detail, Vectors.times(shift, 0.5));
  }

  /** Of the whole image, so that two sides of an outline that meet count for little. */
  private static double autocorrelation(ScalarImage detail, double[] shift) {
    int[] whole = Arrays.stream(shift).mapToInt(step -> (int) Math.round(step)).toArray();
    float[] own = detail.values();
    float[] moved = detail.tensor().crop(whole, detail.grid().shape()).values();
    return Kernels.dot(own, 0, moved, 0, own.length) / Kernels.dot(own, 0, own, 0, own.length);
  }
}
