package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;

/**
 * Where a tile lies in the mosaic.
 *
 * @param origin the place of its first pixel, but for the lens
 * @param strain what its x and y gain for each step in x and in y, row by row; 0 if it is only
 *     shifted
 */
record Pose(double[] origin, double[] strain, Lens lens) implements Serializable {
  /** Each step towards the inverse leaves a few hundredths of the error. */
  private static final int STEPS = 4;

  static Pose at(double[] origin) {
    return new Pose(origin, new double[4], Lens.NONE);
  }

  boolean isShift() {
    return Vectors.length(strain) == 0 && lens.isNone();
  }

  /** Takes the tile's pixels to the mosaic's, but for the lens. */
  AffineTransform linear() {
    return AffineTransform.of(
        new double[] {1 + strain[0], strain[1], 0, strain[2], 1 + strain[3], 0, 0, 0, 1}, origin);
  }

  /** Takes a point of the tile to the mosaic. */
  double[] apply(double[] point) {
    return new double[] {
      origin[0] + point[0] + strain[0] * point[0] + strain[1] * point[1] + lens.move(point, 0),
      origin[1] + point[1] + strain[2] * point[0] + strain[3] * point[1] + lens.move(point, 1),
      origin[2] + point[2]
    };
  }

  /** Takes a point of the mosaic, in or near the tile, to the tile. */
  double[] undo(double... point) {
    double[] at = Vectors.minus(point, origin);
    for (int step = 0; step < STEPS; step++) {
      at = Vectors.plus(at, Vectors.minus(point, apply(at)));
    }
    return at;
  }

  /** The least or the greatest coordinates of a tile's corners and of the middles of its sides. */
  double[] bound(Tile tile, DoubleBinaryOperator choice) {
    int[] size = tile.size();
    double[] bound = apply(new double[Tile.AXES]);
    for (int i = 0; i < 18; i++) {
      double[] shares = {i % 3 / 2.0, i / 3 % 3 / 2.0, i < 9 ? 0 : 1};
      double[] point = apply(Box.doubles(k -> shares[k] * (size[k] - 1)));
      Arrays.setAll(bound, k -> choice.applyAsDouble(bound[k], point[k]));
    }
    return bound;
  }
}
