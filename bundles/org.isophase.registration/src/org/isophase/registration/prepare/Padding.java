package org.isophase.registration.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.Contrast;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A scan that was resampled before is padded with one value, and cut off sharply where its old
 * field of view ended. That false edge would pull at real ones. A stripped brain or a field of
 * spots looks similar, but there the blank is data.
 */
final class Padding {
  /** Less padding than this share of the voxels pulls too little to matter. */
  private static final double LEAST_SHARE = 0.03;

  /** Standardised values below this are background. */
  private static final float DARK = 0.1f;

  /** A padded scan has a background of its own besides, in at least this share of its voxels. */
  private static final double OWN_BACKGROUND = 0.15;

  /** Padding has cut the object if this share of its rim is bright. */
  private static final double CUT_SHARE = 0.15;

  private static final int SAMPLE = 5000;
  private static final int GLANCE = 1000;

  /** Noise seldom rounds to one value so many times in a row. */
  private static final int RUN = 5;

  /** At least this share of the padding lies in such runs. */
  private static final double SOLID = 0.5;

  /** In a convex field of view, fewer of the points midway between two voxels are blank. */
  private static final double HOLLOW = 0.1;

  private Padding() {}

  /** The scan with its padding masked out; the scan itself if it has none. */
  static Scan removed(Scan scan, Workers workers) {
    float fill = scan.value(0);
    if (scan.mask().isPresent() || !looksPadded(scan, fill)) {
      return scan;
    }
    float[] values = scan.image().values();
    float[] blanks = new float[values.length];
    workers.forRanges(
        values.length,
        4,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            blanks[i] = values[i] == fill ? 1 : 0;
          }
        });
    float[] nearness = Filters.gaussian(new ScalarImage(scan.grid(), blanks), 1, workers).values();
    float[] contrast = Contrast.equalised(scan.pyramid().finest(), workers).values();
    boolean[] kept = new boolean[values.length];
    var rim = new AtomicInteger();
    var cut = new AtomicInteger();
    workers.forRanges(
        kept.length,
        4,
        (from, to) -> {
          int onRim = 0;
          int bright = 0;
          for (int i = from; i < to; i++) {
            kept[i] = nearness[i] < 0.25f;
            if (kept[i] && nearness[i] > 0.04f) {
              onRim++;
              bright += Math.abs(contrast[i] - contrast[0]) > 0.3f ? 1 : 0;
            }
          }
          rim.addAndGet(onRim);
          cut.addAndGet(bright);
        });
    return cut.get() > CUT_SHARE * rim.get()
        ? Scan.of(scan.image(), new Mask(scan.grid(), kept), workers)
        : scan;
  }

  /**
   * Padding is solid, unlike the zeros of rounded noise. What it leaves is convex, unlike a tree of
   * vessels, and has a noisy background, unlike a map of labels.
   */
  private static boolean looksPadded(Scan scan, float fill) {
    float[] standardised = scan.pyramid().finest().values();
    Shape shape = scan.grid().shape();
    if (!isCommon(standardised, standardised[0])) {
      return false;
    }
    int blank = 0;
    int solid = 0;
    int dark = 0;
    List<Integer> rest = new ArrayList<>();
    for (int i = 0; i + 1 < shape.size(); i += shape.size() / SAMPLE | 1) {
      if (scan.value(i) == fill) {
        blank++;
        solid += isSolid(scan, i, fill) ? 1 : 0;
      } else {
        rest.add(i);
        dark += standardised[i] < DARK && scan.value(i + 1) != scan.value(i) ? 1 : 0;
      }
    }
    if (blank < LEAST_SHARE * (blank + rest.size())
        || solid < SOLID * blank
        || dark < OWN_BACKGROUND * rest.size()) {
      return false;
    }
    var random = new SplittableRandom(1);
    int hollow = 0;
    for (int at : rest) {
      int[] middle = shape.index(at);
      int[] other = shape.index(rest.get(random.nextInt(rest.size())));
      Arrays.setAll(middle, axis -> (middle[axis] + other[axis]) / 2);
      hollow += isSolid(scan, shape.offset(middle), fill) ? 1 : 0;
    }
    return hollow < HOLLOW * rest.size();
  }

  /** A glance, after which most scans need no closer look. */
  private static boolean isCommon(float[] values, float value) {
    int count = 0;
    for (int i = 0; i < values.length; i += values.length / GLANCE | 1) {
      count += values[i] == value ? 1 : 0;
    }
    return count >= LEAST_SHARE / 3 * Math.min(GLANCE, values.length);
  }

  private static boolean isSolid(Scan scan, int at, float fill) {
    for (int i = at; i < Math.min(scan.grid().shape().size(), at + RUN); i++) {
      if (scan.value(i) != fill) {
        return false;
      }
    }
    return true;
  }
}
