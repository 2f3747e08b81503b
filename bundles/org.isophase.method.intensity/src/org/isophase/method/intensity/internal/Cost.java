package org.isophase.method.intensity.internal;

/**
 * A measure as a negative log-likelihood for each point. In that form the squares of its
 * derivatives estimate its curvature, so that one optimiser serves every measure. An instance
 * serves one thread.
 */
interface Cost {
  /**
   * The cost of the readings, of which every fourth number is a value of the moving image or NaN.
   *
   * @param pulls receives for each point the derivative, by its moving value, of the cost times the
   *     number of points compared
   */
  double of(float[] readings, float[] pulls);
}
