package org.isophase.registration.metric;

/**
 * A quadratic model of the cost of changing the step at each cell. Derivatives are by steps in
 * cells, of a cost to which each cell adds its mean.
 *
 * @param gradient along each of three axes
 * @param curvature the elements xx, yy, zz, xy, xz and yz
 * @param cost of the images as they lie, for following a fit
 */
public record Forces(Cells cells, float[][] gradient, float[][] curvature, double cost) {
  private static final int[][] ELEMENT = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

  /** No forces, in arrays of their own. */
  public static Forces none(Cells cells) {
    return new Forces(cells, new float[3][cells.count()], new float[6][cells.count()], 0);
  }

  /** One element of the curvature at every cell. */
  public float[] curvature(int row, int column) {
    return curvature[ELEMENT[row][column]];
  }

  /** Adds a multiple of other forces on the same cells to these arrays, and returns the sum. */
  public Forces add(Forces other, double weight) {
    add(gradient, other.gradient, (float) weight);
    add(curvature, other.curvature, (float) weight);
    return new Forces(cells, gradient, curvature, cost + weight * other.cost);
  }

  private static void add(float[][] sums, float[][] parts, float weight) {
    for (int part = 0; part < sums.length; part++) {
      for (int i = 0; i < sums[part].length; i++) {
        sums[part][i] += weight * parts[part][i];
      }
    }
  }
}
