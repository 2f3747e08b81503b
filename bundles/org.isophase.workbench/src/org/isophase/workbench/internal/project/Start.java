package org.isophase.workbench.internal.project;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;
import org.isophase.results.PairFiles;

/**
 * Where a run begins, and what it looks at. It has three dimensions also for pictures, which lie
 * where the third coordinate is 0.
 */
public record Start(
    AffineTransform fixedToMoving, PointPairs landmarks, Map<PairFiles.Role, DrawnMask> masks) {
  /** The images as their headers place them. */
  public static final Start HEADERS =
      new Start(AffineTransform.identity(3), PointPairs.NONE, Map.of());

  /** This start with another pose. */
  public Start at(AffineTransform pose) {
    return new Start(pose, landmarks, masks);
  }

  /** This start with a mask in a role, or with none. */
  public Start masked(PairFiles.Role role, Optional<DrawnMask> mask) {
    Map<PairFiles.Role, DrawnMask> all = new HashMap<>(masks);
    all.remove(role);
    mask.ifPresent(region -> all.put(role, region));
    return new Start(fixedToMoving, landmarks, Map.copyOf(all));
  }

  /** This start with the moving image carried along a motion of the fixed space. */
  public Start nudged(AffineTransform motion) {
    return at(motion.inverse().then(fixedToMoving));
  }

  /** The pose that fits these landmarks and one more pair. A flat image is never turned over. */
  public Start with(double[] inFixed, double[] inMoving, int dimension) {
    PointPairs more = landmarks.with(inFixed, inMoving);
    UnaryOperator<List<double[]>> cut =
        points -> points.stream().map(point -> Arrays.copyOf(point, dimension)).toList();
    return new Start(
        PointPairs.of(cut.apply(more.fixed()), cut.apply(more.moving()))
            .fitRigid(fixedToMoving.withDimension(dimension))
            .withDimension(3),
        more,
        masks);
  }
}
