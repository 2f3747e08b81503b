package org.isophase.method.dtcwt.internal;

/** The angle of a complex number to 1e-5, several times faster than {@link Math#atan2}. */
final class Phase {
  private Phase() {}

  /** By the polynomial 4.4.47 of Abramowitz and Stegun. */
  static float of(float re, float im) {
    float x = Math.abs(re);
    float y = Math.abs(im);
    float t = Math.min(x, y) / (Math.max(x, y) + Float.MIN_NORMAL);
    float s = t * t;
    float angle =
        t
            * (0.9998660f
                + s * (-0.3302995f + s * (0.1801410f + s * (-0.0851330f + s * 0.0208351f))));
    angle = y > x ? (float) (Math.PI / 2) - angle : angle;
    return Math.copySign(re < 0 ? (float) Math.PI - angle : angle, im);
  }
}
