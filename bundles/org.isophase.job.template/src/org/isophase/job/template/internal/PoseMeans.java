package org.isophase.job.template.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.PointPairs;
import org.isophase.image.Rotations;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Fits and averages linear transforms. */
final class PoseMeans {
  /** Subjects that lie within this angle of the most central one share in the template's pose. */
  private static final double ALIKE = Math.toRadians(30);

  private PoseMeans() {}

  static double[] centre(List<double[]> points) {
    return Vectors.times(points.stream().reduce(Vectors::plus).orElseThrow(), 1.0 / points.size());
  }

  /** The affine transform that is nearest to a mapping at some points. */
  static AffineTransform fitted(Transform mapping, List<double[]> points) {
    if (mapping instanceof AffineTransform affine) {
      return affine;
    }
    AffineTransform guess =
        mapping instanceof DisplacementField field
            ? field.linear()
            : AffineTransform.identity(mapping.dimension());
    return PointPairs.of(points, points.stream().map(mapping::apply).toList()).fitAffine(guess);
  }

  /**
   * The rigid motion that is nearest to a transform round a point, with its mirroring if it has
   * one.
   */
  static AffineTransform rigid(AffineTransform affine, double[] centre) {
    AffineTransform flip =
        AffineTransform.scaling(Math.signum(affine.determinant()), 1).withDimension(centre.length);
    return flip.then(Rotations.of(Rotations.vectorOf(flip.then(affine))))
        .taking(centre, affine.apply(centre));
  }

  /** The place in a list of the rigid motion that is turned least against the others. */
  static int mostCentral(List<AffineTransform> poses) {
    double[] sums =
        poses.stream()
            .mapToDouble(pose -> poses.stream().mapToDouble(other -> angle(pose, other)).sum())
            .toArray();
    // Rounding must not decide between equals, or the choice would change from round to round.
    double least = Arrays.stream(sums).min().orElseThrow() + 1e-6;
    return IntStream.range(0, sums.length).filter(i -> sums[i] <= least).findFirst().orElseThrow();
  }

  /** The mean of the rigid motions that are like one of them. Unlike ones have no useful mean. */
  static AffineTransform mean(List<AffineTransform> poses, AffineTransform like, double[] centre) {
    List<AffineTransform> alike =
        poses.stream().filter(pose -> angle(like, pose) <= ALIKE).toList();
    return Rotations.of(centre(alike.stream().map(pose -> turn(like, pose)).toList()))
        .then(like)
        .taking(centre, centre(alike.stream().map(pose -> pose.apply(centre)).toList()));
  }

  /** A mirror image is as far away as can be. */
  private static double angle(AffineTransform from, AffineTransform to) {
    return from.determinant() * to.determinant() < 0 ? Math.PI : Vectors.length(turn(from, to));
  }

  private static double[] turn(AffineTransform from, AffineTransform to) {
    return Rotations.vectorOf(to.then(from.inverse()));
  }
}
