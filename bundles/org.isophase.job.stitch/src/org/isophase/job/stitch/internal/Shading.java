package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How one channel's light falls on the tiles: {@code stored = dark + gain · field · scene}.
 *
 * @param gains the logarithm of each tile's
 * @param field its logarithm on {@link #NODES}² points from corner to corner, the same for all
 *     tiles
 */
record Shading(double dark, double[] gains, float[] field) implements Serializable {
  static final int NODES = 65;

  static Shading none(int tiles) {
    return new Shading(0, new double[tiles], new float[NODES * NODES]);
  }

  /** The field's logarithm at a point of a tile. */
  double at(double x, double y, int[] size) {
    double u = Math.clamp(x / (size[0] - 1), 0, 1) * (NODES - 1);
    double v = Math.clamp(y / (size[1] - 1), 0, 1) * (NODES - 1);
    int i = Math.min((int) u, NODES - 2);
    int j = Math.min((int) v, NODES - 2);
    int at = j * NODES + i;
    double above = field[at] + (u - i) * (field[at + 1] - field[at]);
    double below = field[at + NODES] + (u - i) * (field[at + NODES + 1] - field[at + NODES]);
    return above + (v - j) * (below - above);
  }

  /** The factor that undoes the field, for each pixel of a tile's plane; none if it is flat. */
  float[] correction(int[] size) {
    float[] factors = new float[depth() > 0 ? size[0] * size[1] : 0];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = (float) Math.exp(-at(i % size[0], i / size[0], size));
    }
    return factors;
  }

  /** The share of the light that the field's darkest place loses against its brightest. */
  double depth() {
    var range = IntStream.range(0, field.length).mapToDouble(i -> field[i]).summaryStatistics();
    return 1 - Math.exp(range.getMin() - range.getMax());
  }
}
