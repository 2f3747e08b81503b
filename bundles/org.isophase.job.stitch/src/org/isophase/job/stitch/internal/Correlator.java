package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.isophase.image.Grid;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.registration.search.ShiftScores;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds where two tiles match, to about a bin, and how far that is above chance and rival peaks.
 */
final class Correlator {
  /** The best of a hundred thousand unrelated shifts scores about this much. */
  static final double CHANCE = 5;

  /** A second peak of this share of the first means that the scene repeats itself. */
  private static final double RIVAL = 0.7;

  /** Dust and the sensor's pattern match within this share of a tile of no shift at all. */
  static final double STILL = 0.03;

  /** So many peaks are checked by their plain correlation. */
  private static final int PEAKS = 3;

  /** No correlation counts as better: two lone spots are as alike as this. */
  private static final double BEST_CORRELATION = 0.95;

  private final ShiftSearch search;
  private final int rank;

  /** A part of a tile with its spectra. */
  record Prepared(Tile tile, TileDetail detail, ScalarImage image, ShiftSearch.Spectra spectra) {}

  /**
   * The best shift.
   *
   * @param offset of the second tile's first pixel in the first tile
   * @param score in standard deviations of unrelated shifts
   * @param rival the score of the next best peak
   */
  record Match(double[] offset, double score, double rival, int shifts) {
    /** The fewer shifts were tried, the less the best of them scores by chance. */
    boolean isConvincing() {
      return score > Math.min(CHANCE, 1 + Math.sqrt(2 * Math.log(shifts + 1)))
          && rival < RIVAL * score;
    }
  }

  /** The period must be long enough that no shift which is asked for wraps round. */
  Correlator(int[] period) {
    Shape shape = Triples.grid(period).shape();
    search = ShiftSearch.withPeriod(shape);
    rank = shape.rank();
  }

  Prepared prepare(Tile tile, TileDetail detail) {
    var image =
        new ScalarImage(
            Grid.of(Arrays.copyOf(Triples.ints(detail::length), rank)), detail.image().values());
    return new Prepared(tile, detail, image, search.prepare(image, Workers.SERIAL));
  }

  /** The best of some lags, in bins, of the second part within the first. */
  Match best(Prepared a, Prepared b, Region lags, Predicate<double[]> allowed) {
    ShiftScores scores =
        search.scores(
            b.spectra,
            a.spectra,
            Arrays.copyOf(lags.starts(), rank),
            Arrays.copyOf(Triples.ints(k -> lags.end(k) - 1), rank),
            Workers.SERIAL);
    UnaryOperator<double[]> offsetOf =
        lag ->
            Triples.doubles(
                k ->
                    a.detail.box().start(k)
                        - b.detail.box().start(k)
                        + (k < rank ? lag[k] : 0) * a.detail.bin()[k]);
    // Only a tile at two times lies on itself.
    double least = a.tile.name().equals(b.tile.name()) ? -1 : STILL;
    List<ShiftScores.Peak> peaks =
        scores.peaks(
            PEAKS,
            lag -> a.tile.share(offsetOf.apply(lag)) > least && allowed.test(offsetOf.apply(lag)));
    double spread = scores.spread();
    List<Match> matches = new ArrayList<>();
    for (ShiftScores.Peak peak : peaks) {
      double score =
          peak.score() / spread * fisher(ShiftSearch.correlation(b.image, a.image, peak.shift()));
      matches.add(new Match(offsetOf.apply(peak.shift()), score, 0, scores.count()));
    }
    return matches.isEmpty()
        ? new Match(new double[Tile.AXES], 0, 0, scores.count())
        : winner(matches, peaks);
  }

  /**
   * A peak that falls between bins correlates less than its twin that does not, so rivals are also
   * compared by their plain heights.
   */
  private static Match winner(List<Match> matches, List<ShiftScores.Peak> peaks) {
    Match best = Collections.max(matches, Comparator.comparingDouble(Match::score));
    int own = matches.indexOf(best);
    double rival = 0;
    for (int i = 0; i < matches.size(); i++) {
      double height = best.score * peaks.get(i).score() / peaks.get(own).score();
      rival = i == own ? rival : Math.max(rival, Math.max(height, matches.get(i).score));
    }
    return new Match(best.offset, best.score, rival, best.shifts);
  }

  /**
   * The score levels off as a match becomes perfect, though chance explains it ever less. This
   * factor turns it into Fisher's z.
   */
  private static double fisher(double correlation) {
    double r = Math.clamp(correlation, 0.01, BEST_CORRELATION);
    return Math.log((1 + r) / (1 - r)) / 2 * Math.sqrt(1 + r * r) / r;
  }
}
