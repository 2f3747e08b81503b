package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.image.Filters;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Tie;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Matches an overlap that holds only a few objects on an empty background. One round nucleus is
 * like any other, so its match means nothing among all shifts. It counts near the place that the
 * stage gives, if every object of the overlap then has a partner.
 */
final class SparseMatch {
  /** An overlap is binned to at most so many cells. */
  private static final int CELLS = 1 << 16;

  /** Smoothing, in cells, of the noise and of the background. */
  private static final double FINE = 1;

  private static final double BROAD = 16;

  /** An object stands out from the background by so many times the noise. */
  private static final double CONTRAST = 4;

  /** Objects cover at most this share of a sparse overlap. */
  private static final double SPARSE = 0.3;

  private static final double LEAST_CORRELATION = 0.9;

  /** Any other shift must leave this many times the mismatch. */
  private static final double MARGIN = 4;

  private static final int PEAKS = 4;

  /** After smoothing, so many cells have one independent error. */
  private static final double CELLS_PER_SAMPLE = 4 * Math.PI * FINE * FINE;

  /** Objects that cover fewer cells are specks of noise. */
  private static final int LEAST_AREA = 12;

  private static final double GREATEST_ERROR = 0.4;

  private record Summit(double[] lag, double correlation) {}

  private SparseMatch() {}

  /**
   * The one tie that the objects give, if they match.
   *
   * @param inA the part of the first tile that may be shared
   * @param inB the same of the second
   * @param reach how far from the guess to look
   */
  static Optional<Tie> of(Pixels a, Pixels b, Region inA, Region inB, double[] guess, int[] reach) {
    int[] bin =
        TileDetail.binFor(
            inA.lengths(), (long) CELLS * (a.tile().dimension() > 2 ? Linker.VOLUME_FACTOR : 1));
    ScalarImage first = objects(a, b, inA, bin);
    ScalarImage second = objects(b, a, inB, bin);
    long area = Math.min(area(first), area(second));
    int rank = first.grid().dimension();
    if (area < LEAST_AREA
        || area(first) > SPARSE * first.values().length
        || second.grid().dimension() != rank) {
      return Optional.empty();
    }
    IntToDoubleFunction start = k -> inA.start(k) - inB.start(k);
    int[] least =
        Arrays.copyOf(
            Triples.ints(
                k -> (int) Math.floor((guess[k] - start.applyAsDouble(k) - reach[k]) / bin[k])),
            rank);
    int[] most =
        Arrays.copyOf(
            Triples.ints(
                k -> (int) Math.ceil((guess[k] - start.applyAsDouble(k) + reach[k]) / bin[k])),
            rank);
    var search =
        ShiftSearch.withPeriod(
            Shape.of(
                Arrays.copyOf(
                    Triples.ints(
                        k -> (Math.max(inA.length(k), inB.length(k)) + 3 * reach[k]) / bin[k] + 2),
                    rank)));
    ToDoubleFunction<double[]> correlation = lag -> ShiftSearch.correlation(second, first, lag);
    List<Summit> summits =
        search
            .scores(
                search.prepare(second, Workers.SERIAL),
                search.prepare(first, Workers.SERIAL),
                least,
                most,
                Workers.SERIAL)
            .peaks(PEAKS)
            .stream()
            .map(
                peak ->
                    climb(
                        correlation,
                        Arrays.stream(peak.shift()).map(Math::rint).toArray(),
                        least,
                        most))
            .sorted(Comparator.comparingDouble(summit -> -summit.correlation))
            .toList();
    if (summits.isEmpty() || summits.getFirst().correlation < LEAST_CORRELATION) {
      return Optional.empty();
    }
    Summit best = summits.getFirst();
    if (summits.stream()
        .anyMatch(
            other ->
                Vectors.distance(other.lag, best.lag) > 2
                    && 1 - other.correlation < MARGIN * (1 - best.correlation))) {
      return Optional.empty();
    }
    double[] offset = new double[Tile.AXES];
    double error = 0;
    for (int k = 0; k < rank; k++) {
      double before = correlation.applyAsDouble(stepped(best.lag, k, -1));
      double after = correlation.applyAsDouble(stepped(best.lag, k, 1));
      double curvature = 2 * best.correlation - before - after;
      if (!(best.correlation > Math.max(before, after))) {
        return Optional.empty();
      }
      offset[k] =
          start.applyAsDouble(k) + bin[k] * (best.lag[k] + (after - before) / (2 * curvature));
      error =
          Math.max(
              error,
              bin[k] * Math.sqrt(2 * (1 - best.correlation) * CELLS_PER_SAMPLE / area / curvature));
    }
    return error < GREATEST_ERROR
        ? Optional.of(new Tie(inA.centre(), Vectors.minus(inA.centre(), offset), error))
        : Optional.empty();
  }

  /** The nearest whole shift at which the plain correlation is highest. */
  private static Summit climb(
      ToDoubleFunction<double[]> correlation, double[] from, int[] least, int[] most) {
    Summit best = new Summit(from, correlation.applyAsDouble(from));
    for (int move = 0; move < 2 * from.length; move++) {
      int axis = move / 2;
      double[] next = stepped(best.lag, axis, move % 2 * 2 - 1);
      double height =
          next[axis] < least[axis] || next[axis] > most[axis] ? 0 : correlation.applyAsDouble(next);
      if (height > best.correlation) {
        best = new Summit(next, height);
        move = -1;
      }
    }
    return best;
  }

  private static double[] stepped(double[] lag, int axis, int step) {
    double[] next = lag.clone();
    next[axis] += step;
    return next;
  }

  private static long area(ScalarImage objects) {
    float[] values = objects.values();
    return IntStream.range(0, values.length).filter(i -> Math.abs(values[i]) > 0).count();
  }

  /** A tile's objects, but for those that the other has at the same pixels: the camera's dust. */
  private static ScalarImage objects(Pixels own, Pixels other, Region box, int[] bin) {
    ScalarImage objects = foreground(own.binned(box, bin));
    if (!own.tile().name().equals(other.tile().name())
        && Arrays.equals(own.tile().size(), other.tile().size())
        && area(objects) > 0) {
      float[] values = objects.values();
      float[] theirs = foreground(other.binned(box, bin)).values();
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] * theirs[i] > 0 ? Float.NaN : values[i];
      }
    }
    return objects;
  }

  /** What stands out from the background, less the noise; 0 elsewhere. */
  private static ScalarImage foreground(ScalarImage image) {
    ScalarImage smooth = Filters.gaussian(image, FINE, Workers.SERIAL);
    float[] values = smooth.values();
    float[] rest = values.clone();
    double[] sample = new double[Math.min(values.length, 1 << 10)];
    double limit = 0;
    // The first round takes the background for flat; the next ones follow its shading.
    for (int round = 0; ; round++) {
      Arrays.setAll(sample, i -> rest[(int) ((long) i * rest.length / sample.length)]);
      double level = Statistics.median(sample);
      limit = CONTRAST * Statistics.robustDeviation(sample);
      if (round == 2) {
        for (int i = 0; i < rest.length; i++) {
          rest[i] = (float) (rest[i] - level - Math.clamp(rest[i] - level, -limit, limit));
        }
        return new ScalarImage(image.grid(), rest);
      }
      float[] empty = values.clone();
      for (int i = 0; i < empty.length; i++) {
        empty[i] = Math.abs(rest[i] - level) <= limit ? empty[i] : Float.NaN;
      }
      float[] background =
          Filters.gaussian(new ScalarImage(image.grid(), empty), BROAD, Workers.SERIAL).values();
      for (int i = 0; i < rest.length; i++) {
        rest[i] = values[i] - background[i];
      }
    }
  }
}
