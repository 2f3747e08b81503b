package org.isophase.registration.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The variance S(ω) that a mode's amplitude is expected to have at each frequency: the prior of a
 * smooth field. It is learnt from the pair by MacKay's rule for the evidence, S ← Σ c² / Σ γ over
 * the modes of a band, where γ = S·h / (1 + S·h) is how far the data, of precision h, determine
 * one. A band in which the field holds no more than chance would put there dies away.
 */
final class Spectrum {
  /** S is given at knots this ratio of frequencies apart, and is a power law between them. */
  private static final double KNOT_RATIO = Math.sqrt(2);

  private static final int KNOTS = 16;

  /** Before anything is learnt, fields are expected to move by about this share of the width. */
  private static final double FIRST_MOTION = 0.01;

  /** The first spectrum falls from so many half waves across the scan. */
  private static final double FIRST_CORNER = 4;

  /** The linear start is expected to be off by this share of the width. */
  private static final double LINEAR_MOTION = 0.02;

  /** The spectrum falls by at most this power of the frequency, so that a band can come back. */
  private static final double STEEPEST = 12;

  /** One update changes log S by at most this much, since the field lags behind. */
  private static final double LARGEST_CHANGE = 1.5;

  /** A band that determines far fewer modes than this stays as it is. */
  private static final double INERTIA = 0.01;

  /** S·h of a band that is revived, at which the data just determine it. */
  private static final double REVIVED = 2;

  /** The place of the affine modes, which lie among no knots. */
  private static final double AFFINE = -1;

  private final double width;
  private final double[] logs = new double[KNOTS];

  /** Of each mode among the knots; NaN if it is left out. */
  private double[] places = {};

  /** A broad spectrum for a scan of some width. */
  Spectrum(double width, int dimension) {
    this.width = width;
    double level = Math.pow(FIRST_MOTION * width, 2) / Math.pow(3, dimension);
    Arrays.setAll(
        logs,
        knot ->
            Math.log(level)
                - 4 * Math.log(1 + Math.pow(Math.pow(KNOT_RATIO, knot) / 2 / FIRST_CORNER, 2)));
  }

  /** From now on serves modes of these frequencies, as {@link Modes#frequencies} gives them. */
  void serve(double[] frequencies) {
    places = new double[frequencies.length];
    Arrays.setAll(places, mode -> frequencies[mode] == 0 ? AFFINE : place(frequencies[mode]));
  }

  /** Gives every band a new chance, since a finer level may show what a coarser one could not. */
  void revive(float[] data) {
    double mean = IntStream.range(0, data.length).mapToDouble(i -> data[i]).average().orElse(0);
    if (mean > 0) {
      Arrays.setAll(logs, knot -> Math.max(logs[knot], Math.log(REVIVED / mean)));
    }
  }

  /** 1 / S for each mode; 0 for those left out. */
  float[] precisions() {
    float[] precisions = new float[places.length];
    for (int mode = 0; mode < precisions.length; mode++) {
      if (places[mode] == AFFINE) {
        precisions[mode] = (float) Math.pow(LINEAR_MOTION * width, -2);
      } else if (places[mode] >= 0) {
        precisions[mode] = (float) Math.exp(-between(logs, places[mode]));
      }
    }
    return precisions;
  }

  /**
   * Takes one step towards the spectrum of greatest evidence.
   *
   * @param amplitudes of each component of the field that was fitted with this spectrum
   * @param data a fair sample of the precisions that a mode would have if all the scan were like
   *     one place
   */
  void learn(float[][] amplitudes, float[] data) {
    double[] logShares = new double[KNOTS];
    for (int knot = 0; knot < KNOTS; knot++) {
      double variance = Math.exp(logs[knot]);
      double sum = Double.MIN_NORMAL;
      for (float precision : data) {
        sum += variance * precision / (1 + variance * precision);
      }
      logShares[knot] = Math.log(sum / data.length);
    }
    double[] found = new double[KNOTS];
    double[] determined = new double[KNOTS];
    for (int mode = 0; mode < places.length; mode++) {
      double place = places[mode];
      if (place >= 0) {
        double square = 0;
        for (float[] component : amplitudes) {
          square += component[mode] * component[mode];
        }
        spread(found, place, square * Math.exp(-between(logs, place)));
        spread(determined, place, amplitudes.length * Math.exp(between(logShares, place)));
      }
    }
    // Bands that have no modes yet follow the last one that has.
    double change = 0;
    for (int knot = 0; knot < KNOTS; knot++) {
      if (determined[knot] > 0) {
        change = Math.log((found[knot] + INERTIA) / (determined[knot] + INERTIA));
      }
      logs[knot] += Math.clamp(change, -LARGEST_CHANGE, LARGEST_CHANGE);
    }
    for (int knot = KNOTS - 2; knot >= 0; knot--) {
      logs[knot] = Math.max(logs[knot], logs[knot + 1]);
    }
    for (int knot = 1; knot < KNOTS; knot++) {
      logs[knot] = Math.max(logs[knot], logs[knot - 1] - STEEPEST * Math.log(KNOT_RATIO));
    }
  }

  /** A frequency's place among the knots, the first of which is a quarter wave across the scan. */
  private double place(double frequency) {
    return Math.clamp(Math.log(2 * frequency * width) / Math.log(KNOT_RATIO), 0, KNOTS - 1.001);
  }

  private static double between(double[] values, double place) {
    int knot = (int) place;
    return values[knot] + (place - knot) * (values[knot + 1] - values[knot]);
  }

  private static void spread(double[] sums, double place, double value) {
    int knot = (int) place;
    sums[knot] += (knot + 1 - place) * value;
    sums[knot + 1] += (place - knot) * value;
  }
}
