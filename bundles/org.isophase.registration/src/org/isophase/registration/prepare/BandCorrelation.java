package org.isophase.registration.prepare;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.registration.search.ShiftScores;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** A {@linkplain BandPass band}, transformed once, whose shift to many others is then found. */
public final class BandCorrelation {
  /** A lattice has this many peaks near the highest, of which any may be the true one. */
  private static final int MOST_PEAKS = 24;

  private static final double NEAR_HIGHEST = 0.6;

  /** A lone peak so many deviations of chance high needs no closer look. */
  private static final double CLEAR = 8;

  private final ScalarImage fixed;
  private final boolean anyContrast;
  private final ShiftSearch search;
  private final ShiftSearch.Spectra spectra;
  private final int[] reach;

  /**
   * The best shift.
   *
   * @param significance how many standard deviations of chance its correlation stands above 0
   * @param rival the next best peak's correlation over this one's; 0 if none comes near
   */
  public record Match(AffineTransform fixedToMoving, double significance, double rival) {}

  /**
   * Prepares the search for shifts of up to a quarter of the band's size.
   *
   * @param anyContrast whether a trough counts too, as fluid gives one in a diffusion series
   */
  public BandCorrelation(ScalarImage fixed, boolean anyContrast, Workers workers) {
    this.fixed = fixed;
    this.anyContrast = anyContrast;
    Shape shape = fixed.grid().shape();
    reach = Arrays.stream(shape.lengths()).map(length -> length / 4).toArray();
    search =
        ShiftSearch.overlapping(shape, shape, 0.75).withEnergyBinned(shape.rank() == 2 ? 4 : 1);
    spectra = search.prepare(fixed, workers);
  }

  /** Each band's shift from one of them, by way of the middle one, which is the most typical. */
  public static List<AffineTransform> shifts(
      List<ScalarImage> bands, int from, boolean anyContrast, Workers workers) {
    var middle = new BandCorrelation(bands.get(bands.size() / 2), anyContrast, workers);
    List<AffineTransform> shifts =
        workers.map(bands.size(), k -> middle.match(bands.get(k), true, workers).fixedToMoving);
    return shifts.stream().map(shifts.get(from).inverse()::then).toList();
  }

  /** The shift to a band of the same shape, to about half a voxel. */
  public Match match(ScalarImage moving, Workers workers) {
    return match(moving, false, workers);
  }

  private Match match(ScalarImage moving, boolean finely, Workers workers) {
    int[] least = Arrays.stream(reach).map(length -> -length).toArray();
    ShiftScores scores =
        search.scores(spectra, search.prepare(moving, workers), least, reach, workers);
    List<ShiftScores.Peak> peaks = (anyContrast ? scores.unsigned() : scores).peaks(MOST_PEAKS);
    double spread = scores.spread();
    if (!peaks.isEmpty()
        && peaks.getFirst().score() > CLEAR * spread
        && (peaks.size() == 1 || peaks.get(1).score() < NEAR_HIGHEST * peaks.getFirst().score())) {
      return new Match(
          toMoving(moving, peaks.getFirst(), finely), peaks.getFirst().score() / spread, 0);
    }
    var best = new ShiftScores.Peak(new double[reach.length], 0);
    double highest = 0;
    double second = 0;
    for (ShiftScores.Peak peak : peaks) {
      if (peak.score() >= NEAR_HIGHEST * peaks.getFirst().score()) {
        double correlation = Math.abs(ShiftSearch.correlation(fixed, moving, peak.shift()));
        best = correlation > highest ? peak : best;
        second = Math.max(second, Math.min(highest, correlation));
        highest = Math.max(highest, correlation);
      }
    }
    // Fisher's transformation: a correlation near 1 is telling even where few things are compared.
    double r = Math.clamp(highest, 0.01, 0.99);
    double fisher = Math.log((1 + r) / (1 - r)) / (2 * r);
    return new Match(toMoving(moving, best, finely), fisher * best.score() / spread, second / r);
  }

  private AffineTransform toMoving(ScalarImage moving, ShiftScores.Peak peak, boolean finely) {
    return fixed
        .grid()
        .physicalToIndex()
        .then(AffineTransform.translation(finely ? refined(moving, peak.shift()) : peak.shift()))
        .then(moving.grid().indexToPhysical());
  }

  /** The score finds a peak, but only the plain correlation has its top in the right place. */
  private double[] refined(ScalarImage moving, double[] peak) {
    double[] whole = Arrays.stream(peak).map(Math::rint).toArray();
    double[] shift = whole.clone();
    double top = ShiftSearch.correlation(fixed, moving, whole);
    for (int axis = 0; axis < shift.length; axis++) {
      whole[axis]--;
      double before = ShiftSearch.correlation(fixed, moving, whole) / top;
      whole[axis] += 2;
      double after = ShiftSearch.correlation(fixed, moving, whole) / top;
      whole[axis]--;
      if (before + after < 2 && reach[axis] > 0) {
        shift[axis] += Math.clamp(Statistics.parabolaTop(before, 1, after), -2, 2);
      }
    }
    return shift;
  }

  /** The best shift after a first guess, which may turn. The result includes the guess. */
  public Match match(ScalarImage moving, AffineTransform guess, Workers workers) {
    Match rest =
        match(
            new Resampler(fixed.grid(), guess, Interpolation.LINEAR)
                .resample(moving, Float.NaN, workers),
            workers);
    return new Match(rest.fixedToMoving.then(guess), rest.significance, rest.rival);
  }
}
