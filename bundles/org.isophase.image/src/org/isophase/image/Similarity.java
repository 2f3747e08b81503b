package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Workers;

/**
 * How alike two images on one grid are, over the voxels where both hold a number.
 *
 * @param count the number of pairs compared
 * @param overlap their share of all pairs
 * @param correlation Pearson's coefficient; 0 where either side is constant
 * @param normalisedMutualInformation Studholme's (H(a) + H(b)) / H(a, b): 1 for independent values,
 *     2 where each side fixes the other.
 */
public record Similarity(
    int count, double overlap, double correlation, double normalisedMutualInformation) {
  private static final int BINS = 32;
  private static final int MOMENTS = 6;
  private static final int STRETCH = 1 << 15;
  private static final int RUN = 1024;

  /** Over less than this share of the values, a correlation is partly luck. */
  private static final double FAIR_OVERLAP = 0.25;

  /**
   * Compares two lists of values, skipping pairs with a NaN. The histogram covers values from 0 to
   * 1, as standardised scans have.
   */
  public static Similarity of(float[] a, float[] b) {
    return of(a, b, Workers.SERIAL);
  }

  /** The same on several threads. */
  public static Similarity of(float[] a, float[] b, Workers workers) {
    if (a.length != b.length) {
      throw new IllegalArgumentException("Cannot pair " + a.length + " values with " + b.length);
    }
    double[] sums =
        workers.sum(
            Math.ceilDiv(a.length, STRETCH),
            MOMENTS + BINS * BINS,
            task -> sums(a, b, task * STRETCH, (int) Math.min(a.length, (task + 1L) * STRETCH)));
    double[] joint = Arrays.copyOfRange(sums, MOMENTS, sums.length);
    double n = sums[0];
    double spread = (n * sums[3] - sums[1] * sums[1]) * (n * sums[4] - sums[2] * sums[2]);
    double correlation =
        spread > 0 ? Math.clamp((n * sums[5] - sums[1] * sums[2]) / Math.sqrt(spread), -1, 1) : 0;
    double[] rows = new double[BINS];
    double[] columns = new double[BINS];
    for (int i = 0; i < joint.length; i++) {
      rows[i / BINS] += joint[i];
      columns[i % BINS] += joint[i];
    }
    double together = entropy(joint, n);
    return new Similarity(
        (int) n,
        n / Math.max(1, a.length),
        correlation,
        together > 0 ? (entropy(rows, n) + entropy(columns, n)) / together : 1);
  }

  /** Compares the fixed image with the moving one, read linearly through a transform. */
  public static Similarity of(
      ScalarImage fixed, ScalarImage moving, Transform fixedToMoving, Workers workers) {
    var resampler = new Resampler(fixed.grid(), fixedToMoving, Interpolation.LINEAR);
    return of(fixed.values(), resampler.resample(moving, Float.NaN, workers).values(), workers);
  }

  /** The correlation, and less of it where so few values overlap that they match by chance. */
  public double discountedCorrelation() {
    return correlation * Math.min(1, overlap / FAIR_OVERLAP);
  }

  /** The count and the moments, then the joint histogram. */
  private static double[] sums(float[] a, float[] b, int from, int to) {
    double[] sums = new double[MOMENTS + BINS * BINS];
    int[] joint = new int[BINS * BINS];
    int[] cells = new int[Math.min(RUN, to - from)];
    for (int start = from; start < to; start += RUN) {
      int count = Math.min(RUN, to - start);
      locate(a, b, start, count, cells);
      accumulate(a, b, start, count, cells, sums, joint);
    }
    for (int i = 0; i < joint.length; i++) {
      sums[0] += joint[i];
      sums[MOMENTS + i] = joint[i];
    }
    return sums;
  }

  /** The histogram's cell for each pair. On its own, this loop becomes vector code. */
  private static void locate(float[] a, float[] b, int from, int count, int[] cells) {
    for (int i = 0; i < count; i++) {
      cells[i] = bin(a[from + i]) * BINS + bin(b[from + i]);
    }
  }

  private static void accumulate(
      float[] a, float[] b, int from, int count, int[] cells, double[] sums, int[] joint) {
    double sumX = sums[1];
    double sumY = sums[2];
    double sumXx = sums[3];
    double sumYy = sums[4];
    double sumXy = sums[5];
    for (int i = 0; i < count; i++) {
      double x = a[from + i];
      double y = b[from + i];
      if (!Double.isNaN(x + y)) {
        sumX += x;
        sumY += y;
        sumXx += x * x;
        sumYy += y * y;
        sumXy += x * y;
        joint[cells[i]]++;
      }
    }
    sums[1] = sumX;
    sums[2] = sumY;
    sums[3] = sumXx;
    sums[4] = sumYy;
    sums[5] = sumXy;
  }

  private static int bin(float value) {
    return Math.min(BINS - 1, Math.max(0, (int) (value * BINS)));
  }

  private static double entropy(double[] counts, double total) {
    double entropy = 0;
    for (double count : counts) {
      entropy -= count > 0 ? count / total * Math.log(count / total) : 0;
    }
    return entropy;
  }
}
