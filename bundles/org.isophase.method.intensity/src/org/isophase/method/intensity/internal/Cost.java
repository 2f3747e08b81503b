package org.isophase.method.intensity.internal;

/**
 * A measure as a negative log-likelihood for each point. In that form the squares of its
 * derivatives estimate its curvature, so that one optimiser serves every measure. It is made from
 * sums over the points, so that threads can share those out.
 */
interface Cost {
  /** The number of sums. */
  int size();

  /**
   * Adds some points to the sums. Every fourth number of the readings is a value of the moving
   * image, or NaN.
   */
  void gather(float[] readings, int from, int to, double[] sums);

  /** The cost, from the sums of all points. It leaves in their place what {@link #pull} needs. */
  double solve(double[] sums);

  /**
   * Writes for some points the derivative, by their moving value, of the cost times the number of
   * points compared.
   */
  void pull(double[] solved, float[] readings, int from, int to, float[] pulls);
}
