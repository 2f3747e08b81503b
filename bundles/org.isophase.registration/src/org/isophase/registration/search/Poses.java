package org.isophase.registration.search;

import java.util.Arrays;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;

/** Small facts about linear transforms. */
public final class Poses {
  private Poses() {}

  /** The scaling of all axes by one factor. */
  public static AffineTransform scaling(int dimension, double factor) {
    return AffineTransform.scaling(Vectors.filled(dimension, factor));
  }

  /** The reflection in the plane through a point with a unit normal. */
  public static AffineTransform reflection(double[] point, double[] normal) {
    int n = normal.length;
    double[] matrix = new double[n * n];
    Arrays.setAll(matrix, i -> (i / n == i % n ? 1 : 0) - 2 * normal[i / n] * normal[i % n]);
    return AffineTransform.of(matrix, new double[n]).taking(point, point);
  }

  /** The inverse, without the negative zeros that would show in a file. */
  public static AffineTransform inverse(AffineTransform pose) {
    AffineTransform inverse = pose.inverse();
    int n = pose.dimension();
    return AffineTransform.of(
        Vectors.plus(inverse.linear(), new double[n * n]),
        Vectors.plus(inverse.offset(), new double[n]));
  }

  /** The factor by which lengths grow on average. */
  public static double growth(AffineTransform pose) {
    return Math.pow(Math.abs(pose.determinant()), 1.0 / pose.dimension());
  }

  /** How far apart two poses put a pair's fixed scan, as a share of its width. */
  public static double apart(RegistrationRequest pair, AffineTransform a, AffineTransform b) {
    double extent = pair.fixed().extent();
    return a.distance(b, pair.fixed().grid().centre(), extent / 3) / extent / growth(b);
  }
}
