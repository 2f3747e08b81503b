package org.isophase.registration.graph;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.isophase.image.Vectors;

/**
 * A tie point: one spot of the scene as two images show it. Points have three coordinates.
 *
 * @param from where it lies in a link's first image
 * @param to where it lies in the second
 * @param error the standard error of the match, in pixels
 */
public record Tie(double[] from, double[] to, double error) implements Serializable {
  /** Interpolation and the optics leave this much, in pixels, however clean the images are. */
  private static final double LEAST_ERROR = 0.01;

  /** The mean {@link #offset} of some ties, by their weights. */
  public static double[] meanOffset(List<Tie> ties) {
    return mean(ties, Tie::offset, Tie::weight);
  }

  /** The standard error of that mean. */
  public static double meanError(List<Tie> ties) {
    return 1 / Math.sqrt(ties.stream().mapToDouble(Tie::weight).sum());
  }

  /** Where the second image's first pixel lies in the first image, if it is only shifted. */
  public double[] offset() {
    return Vectors.minus(from, to);
  }

  /** The inverse of its variance. */
  public double weight() {
    return 1 / (error * error + LEAST_ERROR * LEAST_ERROR);
  }

  static double[] mean(
      List<Tie> ties, Function<Tie, double[]> vector, ToDoubleFunction<Tie> weight) {
    double[] sum = new double[Pose.AXES];
    double total = 0;
    for (Tie tie : ties) {
      double own = weight.applyAsDouble(tie);
      sum = Vectors.plus(sum, Vectors.times(vector.apply(tie), own));
      total += own;
    }
    return Vectors.times(sum, 1 / total);
  }
}
