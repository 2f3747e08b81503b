package org.isophase.method.cpcm.internal;

import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** The centre of an image's edges, and a radius that holds nearly all of them. */
record Content(double[] centre, double radius) {
  static Content of(Scan scan, double spacing, Workers workers) {
    ScalarImage detail = CpcmLevel.detail(scan, spacing, workers);
    Grid grid = detail.grid();
    double[] sum = new double[grid.dimension()];
    double squares = 0;
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < detail.values().length; i++) {
      double weight = detail.values()[i] * detail.values()[i];
      double[] offset = Vectors.minus(grid.point(i), grid.centre());
      sum = Vectors.plus(sum, Vectors.times(offset, weight));
      squares += weight * Vectors.dot(offset, offset);
      total += weight;
    }
    double[] mean = Vectors.times(sum, 1 / total);
    return new Content(
        Vectors.plus(grid.centre(), mean),
        Math.max(
            spacing, 1.35 * Math.sqrt(Math.max(0, squares / total - Vectors.dot(mean, mean)))));
  }
}
