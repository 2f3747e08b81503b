package org.isophase.registration.metric;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A metric as a mean negative log-likelihood of points. In that form the squares of its derivatives
 * estimate its curvature, so one optimiser serves every metric, and terms of unlike metrics can be
 * added. It is made of sums over the points, which threads share out. A point whose moving value is
 * NaN takes no part.
 */
@ConsumerType
public interface Cost {
  /** The number of sums. */
  int size();

  /** Adds the points from {@code from} up to {@code to} to the sums. */
  void gather(float[] moving, int from, int to, double[] sums);

  /** The cost, from the sums of all points. It may overwrite them with what derivatives need. */
  double value(double[] sums);

  /**
   * Writes for some points the derivative, by their moving value, of the cost times the number of
   * points that take part. What is written for the others is ignored.
   *
   * @param sums as {@link #value} left them
   */
  void differentiate(double[] sums, float[] moving, int from, int to, float[] derivatives);
}
