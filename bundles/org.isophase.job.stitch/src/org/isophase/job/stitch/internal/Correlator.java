package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds where two details match, to about a bin. Each shift is scored by Σab / √Σa²b², which says
 * how far the match is above chance whatever the size of the overlap and however little is in it.
 */
final class Correlator {
  /** The best of a hundred thousand unrelated shifts scores about this much. */
  static final double CHANCE = 5;

  /** A second peak of this share of the first means that the scene repeats itself. */
  private static final double RIVAL = 0.7;

  /** Dust and the sensor's pattern match within this share of a tile of no shift at all. */
  static final double STILL = 0.03;

  /** A peak's own flanks reach this many bins. */
  private static final int FLANK = 2;

  /** So many peaks are checked by their plain correlation. */
  private static final int PEAKS = 3;

  /** No correlation counts as better: two lone spots are as alike as this. */
  private static final double BEST_CORRELATION = 0.95;

  private final Shape period;

  /** A detail, with the spectra of its values and of their squares. */
  record Prepared(Tile tile, Detail detail, ComplexTensor values, ComplexTensor squares) {}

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
    this.period = Fft.fastShape(Box.grid(period).shape());
  }

  Prepared prepare(Tile tile, Detail detail) {
    RealTensor own = detail.image().tensor();
    int[] lengths = Arrays.copyOf(Box.ints(detail::length), period.rank());
    RealTensor padded =
        new RealTensor(Shape.of(lengths), own.values()).crop(new int[period.rank()], period);
    ComplexTensor values = Fft.forwardReal(padded, Workers.SERIAL);
    float[] squares = padded.values();
    for (int i = 0; i < squares.length; i++) {
      squares[i] *= squares[i];
    }
    return new Prepared(tile, detail, values, Fft.forwardReal(padded, Workers.SERIAL));
  }

  /** The best of some lags, in bins, of the second detail within the first. */
  Match best(Prepared a, Prepared b, Box lags, Predicate<double[]> allowed) {
    float[] scores = scores(a, b, lags);
    int[] size = lags.size();
    int[] bin = a.detail.bin();
    double[] first =
        Box.doubles(
            k -> a.detail.box().from()[k] - b.detail.box().from()[k] + lags.from()[k] * bin[k]);
    Function<double[], double[]> offsetOf = at -> Box.doubles(k -> first[k] + at[k] * bin[k]);
    int[] strides = {1, size[0], size[0] * size[1]};
    IntFunction<double[]> indexOf = i -> Box.doubles(k -> i / strides[k] % size[k]);
    IntPredicate counts =
        i -> {
          double[] offset = offsetOf.apply(indexOf.apply(i));
          return a.tile.share(offset) > STILL && allowed.test(offset);
        };
    double spread = spread(scores);
    List<double[]> peaks = new ArrayList<>();
    List<Match> matches = new ArrayList<>();
    List<Float> heights = new ArrayList<>();
    while (peaks.size() < PEAKS) {
      int top =
          highest(
              scores,
              i -> {
                double[] at = indexOf.apply(i);
                return isSummit(scores, i, at, size, strides)
                    && peaks.stream().allMatch(peak -> Vectors.distance(at, peak) > FLANK)
                    && counts.test(i);
              });
      if (top < 0) {
        break;
      }
      double[] peak = indexOf.apply(top);
      peaks.add(peak);
      double[] offset =
          offsetOf.apply(
              Box.doubles(
                  k ->
                      peak[k] < 1 || peak[k] > size[k] - 2
                          ? peak[k]
                          : peak[k]
                              + summit(
                                  scores[top - strides[k]],
                                  scores[top],
                                  scores[top + strides[k]])));
      double score = scores[top] / spread * fisher(a.detail.correlation(b.detail, offset));
      matches.add(new Match(offset, score, 0, scores.length));
      heights.add(scores[top]);
    }
    return matches.isEmpty() ? new Match(first, 0, 0, scores.length) : winner(matches, heights);
  }

  /**
   * A peak that falls between bins correlates less than its twin that does not, so rivals are also
   * compared by their plain heights.
   */
  private static Match winner(List<Match> matches, List<Float> heights) {
    Match best = Collections.max(matches, Comparator.comparingDouble(Match::score));
    int own = matches.indexOf(best);
    double rival = 0;
    for (int i = 0; i < matches.size(); i++) {
      double height = best.score * heights.get(i) / heights.get(own);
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

  private float[] scores(Prepared a, Prepared b, Box lags) {
    float[] sums = correlation(b.values, a.values);
    float[] squares = correlation(b.squares, a.squares);
    // Where nothing overlaps, the transform's rounding is all that is left.
    float floor = 1e-5f * a.squares.values()[0] + 1e-5f * b.squares.values()[0] + Float.MIN_NORMAL;
    float[] scores = new float[(int) lags.count()];
    int width = period.length(0);
    int i = 0;
    for (int z = lags.from()[2]; z < lags.to(2); z++) {
      for (int y = lags.from()[1]; y < lags.to(1); y++) {
        int row =
            (Math.floorMod(z, period.length(2)) * period.length(1)
                    + Math.floorMod(y, period.length(1)))
                * width;
        for (int x = lags.from()[0]; x < lags.to(0); x++) {
          int at = row + (x < 0 ? x + width : x);
          scores[i++] = sums[at] / (float) Math.sqrt(Math.abs(squares[at]) + floor);
        }
      }
    }
    return scores;
  }

  private float[] correlation(ComplexTensor fixed, ComplexTensor moving) {
    return Fft.inverseReal(CrossSpectrum.of(fixed, moving), period.length(0), Workers.SERIAL)
        .values();
  }

  private static int highest(float[] scores, IntPredicate counts) {
    int best = -1;
    float height = 0;
    for (int i = 0; i < scores.length; i++) {
      if (scores[i] > height && counts.test(i)) {
        best = i;
        height = scores[i];
      }
    }
    return best;
  }

  private static boolean isSummit(float[] scores, int i, double[] at, int[] size, int[] strides) {
    for (int k = 0; k < Tile.AXES; k++) {
      if (at[k] > 0 && scores[i - strides[k]] > scores[i]
          || at[k] < size[k] - 1 && scores[i + strides[k]] > scores[i]) {
        return false;
      }
    }
    return true;
  }

  private static double summit(double before, double top, double after) {
    double curvature = 2 * top - before - after;
    return curvature > 0 ? Math.clamp((after - before) / (2 * curvature), -0.5, 0.5) : 0;
  }

  /** Neighbouring cells are not independent, so chance scores spread by more than 1. */
  private static double spread(float[] scores) {
    int step = 1 + scores.length / 500;
    double[] sizes = new double[scores.length / step];
    Arrays.setAll(sizes, i -> Math.abs(scores[i * step]));
    return Math.max(1, Statistics.DEVIATIONS_PER_MEDIAN * Statistics.median(sizes));
  }
}
