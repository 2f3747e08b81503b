package org.isophase.registration.optimise;

import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;

/**
 * The cost of stretching one axis more than another, which holds an affine fit where the images
 * hardly do. With C = AᵀA it is w·(tr C / det C^(1/n) − n) / 2: about w times the sum of the
 * squared strains, and nothing for a turn or a uniform scale.
 */
record Strain(AffineTransform undo, double weight) {
  /**
   * A strain of 10 % costs as much as a weak match gains. Images that resolve an axis have a
   * thousand times this curvature, so that they move by a few thousandths of a voxel.
   */
  private static final double WEIGHT = 0.3;

  /** A first guess that costs more, as a stretch by a third does, is meant to be strained. */
  private static final double MEANT = 0.05;

  /** In a slab of fewer slices the noise of its faces pulls harder than its content. */
  private static final int THICK = 24;

  /** Below this the weight grows no further, lest it hold the other axes too. */
  private static final int THIN = 5;

  static Strain of(RegistrationRequest request, Model model) {
    AffineTransform identity = AffineTransform.identity(request.dimension());
    boolean meant = new Strain(identity, 1).cost(request.initial(), new double[12]) > MEANT;
    return new Strain(
        meant ? request.initial().inverse() : identity,
        model == Model.AFFINE ? WEIGHT * thinness(request) : 0);
  }

  private static double thinness(RegistrationRequest request) {
    int shortest = THICK;
    for (int axis = 0; axis < request.dimension(); axis++) {
      shortest =
          Math.min(
              shortest,
              Math.min(
                  request.fixed().grid().shape().length(axis),
                  request.moving().grid().shape().length(axis)));
    }
    return Math.pow((double) THICK / Math.max(THIN, shortest), 2);
  }

  /** Returns the cost, and writes its derivatives by the twelve elements of a generator. */
  double cost(AffineTransform fixedToMoving, double[] byElement) {
    if (weight == 0) {
      return 0;
    }
    AffineTransform map = fixedToMoving.then(undo);
    int n = map.dimension();
    double scale = Math.pow(Math.abs(map.determinant()), -2.0 / n);
    double trace = scale * Vectors.dot(map.linear(), map.linear());
    for (int row = 0; row < n; row++) {
      for (int column = 0; column < n; column++) {
        double product = scale * Vectors.dot(map.column(row), map.column(column));
        byElement[4 * row + column] = weight * (product - (row == column ? trace / n : 0));
      }
    }
    return weight * (trace - n) / 2;
  }
}
