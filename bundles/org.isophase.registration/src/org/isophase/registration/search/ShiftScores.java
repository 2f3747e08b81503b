package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;

/** What a {@link ShiftSearch} scores for each shift of a box. Immutable. */
public final class ShiftScores {
  /** The spread is taken from about so many shifts. */
  private static final int SAMPLES = 500;

  private final Shape box;
  private final int[] least;
  private final float[] scores;
  private final float[] overlaps;

  /**
   * A local maximum.
   *
   * @param shift in voxels, placed between them by a parabola along each axis
   * @param score at the nearest whole shift
   */
  public record Peak(double[] shift, double score) {}

  ShiftScores(Shape box, int[] least, float[] scores, float[] overlaps) {
    this.box = box;
    this.least = least;
    this.scores = scores;
    this.overlaps = overlaps;
  }

  /** The number of shifts that were scored. */
  public int count() {
    return scores.length;
  }

  /** These scores without their sign, so that an inverted contrast matches too. */
  public ShiftScores unsigned() {
    float[] sizes = new float[scores.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.abs(scores[i]);
    }
    return new ShiftScores(box, least, sizes, overlaps);
  }

  /** These scores, but 0 where less overlaps than a share of the most that any shift covers. */
  public ShiftScores withLeastOverlap(double share) {
    float[] kept = new float[scores.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = overlaps[i] < share ? 0 : scores[i];
    }
    return new ShiftScores(box, least, kept, overlaps);
  }

  /**
   * The standard deviation of the scores that chance gives. It is 1 for white noise, and more where
   * neighbouring voxels are alike.
   */
  public double spread() {
    int step = 1 + scores.length / SAMPLES;
    double[] sizes = new double[scores.length / step];
    Arrays.setAll(sizes, i -> Math.abs(scores[i * step]));
    return Math.max(1, Statistics.DEVIATIONS_PER_MAD * Statistics.median(sizes));
  }

  /** Up to so many peaks with a positive score, the highest first. */
  public List<Peak> peaks(int count) {
    return peaks(count, _ -> true);
  }

  /** The same among the shifts that pass a test. */
  public List<Peak> peaks(int count, Predicate<double[]> allowed) {
    List<Peak> peaks = new ArrayList<>();
    double bar = 0;
    for (int i = nextAbove(bar, 0); i < scores.length; i = nextAbove(bar, i + 1)) {
      if (isSummit(i)) {
        Peak peak = peakAt(i);
        if (allowed.test(peak.shift)) {
          int rank = 0;
          while (rank < peaks.size() && peaks.get(rank).score >= peak.score) {
            rank++;
          }
          peaks.add(rank, peak);
          if (peaks.size() > count) {
            peaks.removeLast();
          }
          bar = peaks.size() == count ? peaks.getLast().score : bar;
        }
      }
    }
    return peaks;
  }

  private int nextAbove(double bar, int from) {
    float[] all = scores;
    int i = from;
    while (i < all.length && !(all[i] > bar)) {
      i++;
    }
    return i;
  }

  /** Diagonal neighbours count, or an oblique ridge would be a row of peaks. */
  private boolean isSummit(int offset) {
    return isHighest(scores[offset], offset, box.rank() - 1);
  }

  private boolean isHighest(float score, int offset, int axis) {
    if (axis < 0) {
      return scores[offset] <= score;
    }
    int stride = box.stride(axis);
    int at = offset / stride % box.length(axis);
    return isHighest(score, offset, axis - 1)
        && (at == 0 || isHighest(score, offset - stride, axis - 1))
        && (at == box.length(axis) - 1 || isHighest(score, offset + stride, axis - 1));
  }

  private Peak peakAt(int offset) {
    int[] index = box.index(offset);
    double[] shift = new double[index.length];
    for (int axis = 0; axis < shift.length; axis++) {
      shift[axis] = least[axis] + index[axis];
      if (index[axis] > 0 && index[axis] < box.length(axis) - 1) {
        double before = scores[offset - box.stride(axis)];
        double after = scores[offset + box.stride(axis)];
        shift[axis] += Statistics.parabolaTop(before, scores[offset], after);
      }
    }
    return new Peak(shift, scores[offset]);
  }
}
