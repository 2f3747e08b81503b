package org.isophase.method.auto.internal;

import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Dust and a sensor's pattern are the same in both pictures, pixel for pixel. This fades each band
 * of detail wherever that is so, and drops the stripes of the sensor's rows and columns.
 */
final class StillLayer {
  /** Detail wider than this share of the picture is shading, and is dropped. */
  private static final double WIDEST = 0.06;

  /** Likeness is measured in a window of this many times a band's width. */
  private static final double WINDOW = 2;

  /** A band is kept whole up to this local correlation, which chance often reaches. */
  private static final float KEPT = 0.3f;

  /** From this correlation on nothing is left of it. */
  private static final float DROPPED = 0.8f;

  private StillLayer() {}

  /** A pair of pictures of one shape, without what stands still in them. */
  static RegistrationRequest removed(RegistrationRequest pair, Workers workers) {
    ScalarImage a = withoutStripes(pair.fixed().pyramid().finest());
    ScalarImage b = withoutStripes(pair.moving().pyramid().finest());
    float[] fixed = new float[a.values().length];
    float[] moving = new float[fixed.length];
    for (double width = 1; width <= WIDEST * Math.sqrt(fixed.length); width *= 2) {
      ScalarImage nextA = Filters.gaussian(a, width, workers);
      ScalarImage nextB = Filters.gaussian(b, width, workers);
      float[] p = band(a, nextA, pair.fixed());
      float[] q = band(b, nextB, pair.moving());
      float[] product = new float[p.length];
      float[] power = new float[p.length];
      for (int i = 0; i < p.length; i++) {
        product[i] = 2 * p[i] * q[i];
        power[i] = p[i] * p[i] + q[i] * q[i] + 1e-12f;
      }
      product =
          Filters.gaussian(new ScalarImage(a.grid(), product), WINDOW * width, workers).values();
      power = Filters.gaussian(new ScalarImage(a.grid(), power), WINDOW * width, workers).values();
      for (int i = 0; i < p.length; i++) {
        float kept = Math.clamp((DROPPED - product[i] / power[i]) / (DROPPED - KEPT), 0, 1);
        fixed[i] += kept * p[i];
        moving[i] += kept * q[i];
      }
      a = nextA;
      b = nextB;
    }
    return pair.withScans(
        Scan.of(new ScalarImage(pair.fixed().grid(), fixed), workers),
        Scan.of(new ScalarImage(pair.moving().grid(), moving), workers));
  }

  /** The difference of two smoothings, with the scan's own gaps. */
  private static float[] band(ScalarImage finer, ScalarImage coarser, Scan scan) {
    float[] own = scan.pyramid().finest().values();
    float[] band = finer.values().clone();
    float[] smooth = coarser.values();
    for (int i = 0; i < band.length; i++) {
      band[i] = Float.isNaN(own[i]) ? Float.NaN : band[i] - smooth[i];
    }
    return band;
  }

  private static ScalarImage withoutStripes(ScalarImage picture) {
    float[] values = picture.values().clone();
    int width = picture.grid().shape().length(0);
    for (int start = 0; start < values.length; start += width) {
      subtractMean(values, start, start + width, 1);
    }
    for (int start = 0; start < width; start++) {
      subtractMean(values, start, values.length, width);
    }
    return new ScalarImage(picture.grid(), values);
  }

  private static void subtractMean(float[] values, int start, int end, int step) {
    double sum = 0;
    int count = 0;
    for (int i = start; i < end; i += step) {
      if (!Float.isNaN(values[i])) {
        sum += values[i];
        count++;
      }
    }
    for (int i = start; i < end; i += step) {
      values[i] -= (float) (sum / count);
    }
  }
}
