package org.isophase.method.intensity.internal;

import org.isophase.tensor.Workers;

/**
 * A quadratic cost of changing the step at each cell. Derivatives are by steps in cells.
 *
 * @param gradient along each of three axes
 * @param curvature the elements xx, yy, zz, xy, xz and yz
 */
record Forces(Cells cells, float[][] gradient, float[][] curvature) {
  private static final int[][] ELEMENT = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

  static Forces none(Cells cells) {
    return new Forces(cells, new float[3][cells.count()], new float[6][cells.count()]);
  }

  /** The means in Gaussian windows so many cells wide. */
  Forces smoothed(double sigma, Workers workers) {
    return new Forces(
        cells, cells.smoothed(gradient, sigma, workers), cells.smoothed(curvature, sigma, workers));
  }

  float[] curvature(int row, int column) {
    return curvature[ELEMENT[row][column]];
  }
}
