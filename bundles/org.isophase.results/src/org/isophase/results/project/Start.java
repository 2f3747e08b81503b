package org.isophase.results.project;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isophase.engine.Landmarks;
import org.isophase.image.AffineTransform;

/**
 * Where a run begins. It has three dimensions also for pictures, which lie where the third
 * coordinate is 0.
 */
public record Start(AffineTransform fixedToMoving, Landmarks landmarks) {
  /** The images as their headers place them. */
  public static final Start HEADERS = new Start(AffineTransform.identity(3), Landmarks.NONE);

  /** This start with the moving image carried along a motion of the fixed space. */
  public Start nudged(AffineTransform motion) {
    return new Start(motion.inverse().then(fixedToMoving), landmarks);
  }

  /** The pose that fits these landmarks and one more pair. A flat image is never turned over. */
  public Start with(double[] inFixed, double[] inMoving, int dimension) {
    Landmarks more = landmarks.with(inFixed, inMoving);
    UnaryOperator<List<double[]>> cut =
        points -> points.stream().map(point -> Arrays.copyOf(point, dimension)).toList();
    return new Start(
        new Landmarks(cut.apply(more.fixed()), cut.apply(more.moving()))
            .fit(fixedToMoving.withDimension(dimension))
            .withDimension(3),
        more);
  }
}
