package org.isophase.registration.search;

import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;

/**
 * Puts a pair in an order that follows from the scans alone, so that the answer does not depend on
 * which of them is called fixed. The points that are compared come from the first.
 */
public final class Order {
  /** Fields of view within this factor are equally large, whatever rounding their headers had. */
  private static final double SAME_SIZE = 1.001;

  /** An initial transform whose axes differ by less is a similarity but for rounding. */
  private static final double CONFORMAL = 1e-4;

  private Order() {}

  /** Whether the moving scan comes first: it shows less, or is the first by its values. */
  public static boolean isReversed(RegistrationRequest pair) {
    if (pair.model() != Model.AFFINE && !isConformal(pair.initial())) {
      // A turn before a shear is not a turn after it.
      return false;
    }
    double ratio = pair.fixed().extent() * Poses.growth(pair.initial()) / pair.moving().extent();
    if (ratio > SAME_SIZE || 1 / ratio > SAME_SIZE) {
      return ratio > 1;
    }
    return compare(pair.fixed(), pair.moving()) > 0;
  }

  /** By the first voxel in which they differ, or else by their number of voxels. */
  private static int compare(Scan first, Scan second) {
    int own = first.grid().shape().size();
    int other = second.grid().shape().size();
    for (int i = 0; i < Math.min(own, other); i++) {
      int order = Float.compare(first.value(i), second.value(i));
      if (order != 0) {
        return order;
      }
    }
    return own - other;
  }

  private static boolean isConformal(AffineTransform pose) {
    double[] linear = pose.linear();
    return Vectors.dot(linear, linear) / pose.dimension()
        < (1 + CONFORMAL * CONFORMAL) * Math.pow(Poses.growth(pose), 2);
  }
}
