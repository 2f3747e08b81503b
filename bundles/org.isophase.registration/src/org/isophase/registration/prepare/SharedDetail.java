package org.isophase.registration.prepare;

import java.util.List;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * The fixed pattern of a pair. Two pictures cannot show what lies beneath it, so each band of
 * detail is faded wherever it is the same in both, pixel for pixel.
 */
final class SharedDetail {
  /** Detail wider than this share of the picture is shading, and is dropped. */
  private static final double WIDEST = 0.06;

  /** Likeness is measured in a window of this many times a band's width. */
  private static final double WINDOW = 2;

  /** A band is kept whole up to this local correlation, which chance often reaches. */
  private static final float KEPT = 0.3f;

  /** From this correlation on nothing is left of it. */
  private static final float DROPPED = 0.8f;

  private SharedDetail() {}

  static List<ScalarImage> removedFrom(List<ScalarImage> pair, Workers workers) {
    ScalarImage a = Stripes.removedFrom(pair.getFirst());
    ScalarImage b = Stripes.removedFrom(pair.getLast());
    float[] fixed = new float[a.values().length];
    float[] moving = new float[fixed.length];
    for (double width = 1; width <= WIDEST * Math.sqrt(fixed.length); width *= 2) {
      ScalarImage nextA = BandPass.withGapsOf(a, Filters.gaussian(a, width, workers));
      ScalarImage nextB = BandPass.withGapsOf(b, Filters.gaussian(b, width, workers));
      float[] p = a.values();
      float[] q = b.values();
      float[] product = new float[p.length];
      float[] power = new float[p.length];
      for (int i = 0; i < p.length; i++) {
        p[i] -= nextA.values()[i];
        q[i] -= nextB.values()[i];
        product[i] = 2 * p[i] * q[i];
        power[i] = p[i] * p[i] + q[i] * q[i] + 1e-12f;
      }
      product =
          Filters.gaussian(new ScalarImage(a.grid(), product), WINDOW * width, workers).values();
      power = Filters.gaussian(new ScalarImage(a.grid(), power), WINDOW * width, workers).values();
      for (int i = 0; i < p.length; i++) {
        float r = Math.clamp(product[i] / power[i], -DROPPED, DROPPED);
        float kept = Math.min(1, (DROPPED - r) / (DROPPED - KEPT));
        // With this share of the other taken from each, the two no longer correlate.
        float shared = r / (1 + (float) Math.sqrt(1 - r * r));
        fixed[i] += kept * (p[i] - shared * q[i]);
        moving[i] += kept * (q[i] - shared * p[i]);
      }
      a = nextA;
      b = nextB;
    }
    return List.of(new ScalarImage(a.grid(), fixed), new ScalarImage(b.grid(), moving));
  }
}
