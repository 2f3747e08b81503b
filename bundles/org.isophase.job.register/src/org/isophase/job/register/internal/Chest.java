package org.isophase.job.register.internal;

import java.util.SplittableRandom;
import org.isophase.image.Vectors;

/**
 * A made-up chest with a tumour in its right lung, in millimetres from its middle, and a breath.
 */
final class Chest {
  /** Where the tumour's centre lies after the breath. */
  static final double[] TUMOUR_AFTER = {-66, 14, -21};

  /** Where it lies before. */
  static final double[] TUMOUR = beforeBreath(TUMOUR_AFTER);

  private static final double TUMOUR_RADIUS = 14;
  private static final double DEPTH_OF_BREATH = 18;

  /** Borders are blurred over this distance, as a scanner blurs them. */
  private static final double BLUR = 4;

  private static final double AIR = -1000;
  private static final double LUNG = -820;
  private static final double SOFT = 40;
  private static final double BONE = 500;

  /** Two sums of plane waves, each by its waves' vectors. Vessels run where both are zero. */
  private final double[][][] waves = new double[2][5][];

  Chest() {
    var random = new SplittableRandom(1);
    for (double[][] sum : waves) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] = random.doubles(3, -0.16, 0.16).toArray();
      }
    }
  }

  /** Where a point lay before the breath, which draws the diaphragm down and leaves the ribs. */
  static double[] beforeBreath(double[] point) {
    double inside = 1 / (1 + Math.exp(40 * (girth(point) - 0.78)));
    double drop = DEPTH_OF_BREATH * inside * Math.clamp((90 - point[2]) / 140, 0, 1);
    return Vectors.plus(point, new double[] {0, drop / 6, drop});
  }

  /** In Hounsfield units, before the breath. */
  double density(double[] point) {
    double girth = girth(point);
    double spine = 15 - Math.hypot(point[0], point[1] - 62);
    double rib =
        Math.min(6 - 110 * Math.abs(girth - 0.9), 5 * Math.cos((point[2] + point[1] / 3) / 4));
    double lung = blend(LUNG + 700 * vessel(point), SOFT, depthInTumour(point));
    double body = blend(blend(SOFT, lung, depthInLung(point)), BONE, Math.max(spine, rib));
    return blend(AIR, body, 110 * (1.05 - girth));
  }

  /** Before the breath: 1 in the lungs, 2 in the tumour, and 0 elsewhere. */
  static int label(double[] point) {
    return depthInTumour(point) > 0 ? 2 : depthInLung(point) > 0 ? 1 : 0;
  }

  /** The distance from the body's axis, as a share of the chest's width that way. */
  private static double girth(double[] point) {
    return Math.hypot(point[0] / 130, point[1] / 92);
  }

  private static double depthInTumour(double[] point) {
    return TUMOUR_RADIUS - Vectors.distance(point, TUMOUR);
  }

  private static double depthInLung(double[] point) {
    double x = (Math.abs(point[0]) - 62) / 44;
    double y = point[1] / 60;
    double z = (point[2] + 40) / 130;
    double aboveDiaphragm = point[2] + 45 + 25 * (x * x + y * y);
    return Math.min(45 * (1 - Math.sqrt(x * x + y * y + z * z)), aboveDiaphragm);
  }

  private double vessel(double[] point) {
    double squares = 0;
    for (double[][] sum : waves) {
      double value = 0;
      for (int i = 0; i < sum.length; i++) {
        value += Math.sin(Vectors.dot(sum[i], point) + i);
      }
      squares += value * value;
    }
    return Math.exp(-2 * squares);
  }

  private static double blend(double outside, double inside, double depth) {
    return outside + (inside - outside) * Math.clamp(0.5 + depth / BLUR, 0, 1);
  }
}
