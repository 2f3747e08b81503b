package org.isophase.registration.graph;

import java.io.Serializable;

/**
 * The distortion that all pictures of one camera share: barrel or cushion, and keystone.
 *
 * @param middle of an image
 * @param factors of the terms, in pixels: those for x, and then those for y
 */
public record Lens(double[] middle, double[] factors) implements Serializable {
  /** No distortion. */
  public static final Lens NONE = new Lens(new double[0], new double[0]);

  static final int TERMS = 7;

  /** So many of the terms are fitted freely in effect. */
  public static final int SHOWN = 3;

  /** The expected size of each term, in pixels. Overlaps hardly show the last three. */
  private static final double[] DEVIATIONS = {10, 10, 5, 3, 1, 1, 0.5};

  static double deviation(int term) {
    return DEVIATIONS[term];
  }

  /** The shapes by which a point may move along an axis. */
  static double[] terms(double[] point, double[] middle, int axis) {
    double along = (point[axis] - middle[axis]) / middle[0];
    double across = (point[1 - axis] - middle[1 - axis]) / middle[0];
    double square = along * along + across * across;
    return new double[] {
      along, across, along * square, along * across, along * along, across * across, across * square
    };
  }

  boolean isNone() {
    return factors.length == 0;
  }

  /** How far a point of an image must move along an axis to be undistorted. */
  double move(double[] point, int axis) {
    double sum = 0;
    if (!isNone()) {
      double[] terms = terms(point, middle, axis);
      for (int i = 0; i < TERMS; i++) {
        sum += factors[axis * TERMS + i] * terms[i];
      }
    }
    return sum;
  }
}
