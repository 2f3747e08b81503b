package org.isophase.image;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The distribution of an image's finite values, from a seeded sample. */
public final class Intensities {
  private static final int SAMPLE = 1 << 14;
  private static final double TAIL = 0.001;
  private static final float AIR = -1000;

  private final float[] finite;

  /**
   * The two tails, each from its end inwards. Most callers ask for no more, which spares a sort.
   */
  private final float[] lowest;

  private final float[] highest;
  private final boolean hounsfield;
  private volatile float @Nullable [] sorted;

  private Intensities(float[] finite) {
    this.finite = finite;
    this.lowest = tail(finite, 1);
    this.highest = tail(finite, -1);
    this.hounsfield = isHounsfield();
  }

  /** Samples values; small arrays are taken whole. */
  public static Intensities of(float[] values) {
    Intensities sample = sample(values, SAMPLE);
    // A sample can miss the few voxels of a small mask or of sparse spots.
    return sample.finite.length < SAMPLE / 16 || sample.isConstant()
        ? sample(values, values.length)
        : sample;
  }

  private static Intensities sample(float[] values, int wanted) {
    int step = Math.max(1, values.length / Math.max(1, wanted));
    float[] finite = new float[values.length / step];
    var random = new SplittableRandom(1);
    int count = 0;
    for (int i = 0; i < finite.length; i++) {
      float value = values[step == 1 ? i : i * step + random.nextInt(step)];
      if (Float.isFinite(value)) {
        finite[count++] = value;
      }
    }

    return new Intensities(Arrays.copyOf(finite, count));
  }

  /** Whether there is no finite value at all. */
  public boolean isEmpty() {
    return finite.length == 0;
  }

  /** Whether all finite values are the same, or there is none. */
  public boolean isConstant() {
    return isEmpty() || lowest[0] == highest[0];
  }

  /** The value below which this share of the values lies; 0 if there are none. */
  public float quantile(double share) {
    if (isEmpty()) {
      return 0;
    }
    int rank = (int) Math.round(share * (finite.length - 1));
    int fromTop = finite.length - 1 - rank;
    return rank < lowest.length
        ? lowest[rank]
        : fromTop < highest.length ? highest[fromTop] : sorted()[rank];
  }

  private float[] sorted() {
    float[] known = sorted;
    if (known == null) {
      known = finite.clone();
      Arrays.sort(known);
      sorted = known;
    }
    return known;
  }

  /** The values that are least once they are multiplied by a sign, in that order. */
  private static float[] tail(float[] values, float sign) {
    float[] tail = new float[Math.min(values.length, (int) (TAIL * values.length) + 2)];
    int held = 0;
    for (float value : values) {
      if (held < tail.length || sign * value < sign * tail[held - 1]) {
        held = Math.min(held + 1, tail.length);
        int at = held - 1;
        for (; at > 0 && sign * value < sign * tail[at - 1]; at--) {
          tail[at] = tail[at - 1];
        }
        tail[at] = value;
      }
    }
    return tail;
  }

  /**
   * The low end of the useful range: without stray values, and without the padding that CT scanners
   * put below air.
   */
  public float low() {
    if (hounsfield) {
      return Math.max(quantile(TAIL), AIR - 24);
    }
    return quantile(quantile(TAIL) < quantile(1 - TAIL) ? TAIL : 0);
  }

  /** The high end of the useful range. */
  public float high() {
    return quantile(low() < quantile(1 - TAIL) ? 1 - TAIL : 1);
  }

  /**
   * What empty space would read: air in CT, the low end where all values are negative, and
   * otherwise 0.
   */
  public float background() {
    return hounsfield || quantile(1) < 0 ? low() : 0;
  }

  /**
   * CT shows a sharp peak at air, which no wide distribution that merely covers that value does.
   */
  private boolean isHounsfield() {
    int air = countNear(AIR);
    return air > finite.length / 100
        && air > 3 * countNear(AIR - 200)
        && quantile(1 - TAIL) > AIR / 2;
  }

  private int countNear(float centre) {
    int count = 0;
    for (float value : finite) {
      count += Math.abs(value - centre) <= 50 ? 1 : 0;
    }
    return count;
  }
}
