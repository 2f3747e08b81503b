package org.isophase.image.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.isophase.tensor.band.BandMatrix;
import org.jspecify.annotations.NonNull;

/**
 * A Gaussian along one axis, taken at evenly spaced positions. At the ends it averages what is
 * there.
 */
public final class AxisFilter {
  private static final double REACH = 3.2;

  /** A wide Gaussian is taken at this many points in a standard deviation: right to 0.3 %. */
  private static final double DENSITY = 1.1;

  /** On a small image, making a filter costs more than applying it. These are kept. */
  private static final Map<List<Number>, BandMatrix> PLAIN = new ConcurrentHashMap<>();

  private static final Map<List<Number>, Halves> HALVED = new ConcurrentHashMap<>();
  private static final int MOST_KEPT = 256;
  private static final int LONGEST_KEPT = 1024;

  private AxisFilter() {}

  private record Line(int n, double sigma, double start, double step, int count) {
    /** For a record's own equality, Java would generate classes in every run. */
    List<Number> key() {
      return List.of(n, sigma, start, step, count);
    }
  }

  /** A Gaussian as two narrower ones, onto fewer points and back. */
  public record Halves(BandMatrix down, BandMatrix up) {}

  /**
   * Whether {@link #halves} are quicker than the whole. They then have fewer points between them.
   */
  public static boolean isWide(int n, double sigma) {
    return sigma >= 2 && n >= 24 && sigma <= n;
  }

  /** Prepares lines of length {@code n} for their own positions. */
  public static Halves halves(int n, double sigma) {
    return kept(HALVED, new Line(n, sigma, 0, 1, n), _ -> halved(n, sigma));
  }

  private static Halves halved(int n, double sigma) {
    double half = sigma / Math.sqrt(2);
    double step = sigma / DENSITY;
    // The points go on beyond the ends, so that the two together weigh as the whole does there too.
    int count = (int) ((n - 1 + 2 * REACH * half) / step) + 1;
    double start = (n - 1 - (count - 1) * step) / 2;
    BandMatrix down = of(n, half, start, step, count);
    double[] masses = new double[count];
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < down.weights()[j].length; k++) {
        masses[j] += bell((down.first()[j] + k - start - j * step) / half);
      }
    }
    return new Halves(down, weighted(masses, half / step, -start / step, 1 / step, n));
  }

  /**
   * Prepares lines of length {@code n} for the positions {@code start + j·step}, {@code j < count}.
   */
  public static BandMatrix of(int n, double sigma, double start, double step, int count) {
    return kept(
        PLAIN,
        new Line(n, sigma, start, step, count),
        _ -> {
          double[] masses = new double[n];
          Arrays.fill(masses, 1);
          return weighted(masses, sigma, start, step, count);
        });
  }

  private static <T extends @NonNull Object> T kept(
      Map<List<Number>, T> known, Line line, Function<Line, T> maker) {
    if (known.size() > MOST_KEPT) {
      known.clear();
    }
    return line.n > LONGEST_KEPT
        ? maker.apply(line)
        : known.computeIfAbsent(line.key(), _ -> maker.apply(line));
  }

  private static double bell(double distance) {
    return Math.exp(-distance * distance / 2);
  }

  private static BandMatrix weighted(
      double[] masses, double sigma, double start, double step, int count) {
    int n = masses.length;
    int[] first = new int[count];
    float[][] weights = new float[count][];
    // A reach that is a whole number but for rounding would give neighbours unequal windows.
    double reach = Math.max(1, Math.rint(1024 * REACH * sigma) / 1024);
    for (int j = 0; j < count; j++) {
      double centre = start + j * step;
      first[j] = Math.clamp((long) Math.ceil(centre - reach), 0, n - 1);
      double[] bell =
          new double[Math.clamp((long) Math.floor(centre + reach), first[j], n - 1) - first[j] + 1];
      double sum = 0;
      for (int k = 0; k < bell.length; k++) {
        bell[k] = masses[first[j] + k] * bell((first[j] + k - centre) / sigma);
        sum += bell[k];
      }
      weights[j] = new float[bell.length];
      for (int k = 0; k < bell.length; k++) {
        weights[j][k] = (float) (bell[k] / sum);
      }
    }
    boolean plain = start == 0 && step == 1 && count == n && n > 2 * Math.floor(reach);
    int[] steps = new int[count];
    Arrays.fill(steps, 1);
    return new BandMatrix(
        first, steps, weights, plain ? (int) reach : 0, plain ? n - (int) reach : 0);
  }
}
