package org.isophase.registration.graph;

import java.util.List;
import org.isophase.image.Vectors;
import org.osgi.annotation.versioning.ConsumerType;

/** What matching two images has shown: an edge of a {@link PoseGraph}. */
@ConsumerType
public interface Link {
  /** The number of the first image. */
  int from();

  /** The number of the second image. */
  int to();

  /** The points that both show; none if they do not match. */
  List<Tie> ties();

  /** How good the match is, as a positive number. Of two links that conflict, the lower yields. */
  double score();

  /** Whether it can hold an image with no other link to confirm it. */
  boolean isSure();

  /** Whether it has ties. */
  default boolean isMatch() {
    return !ties().isEmpty();
  }

  /** Where the second image's first pixel lies in the first image, if it is only shifted. */
  default double[] offset() {
    return Tie.meanOffset(ties());
  }

  /** The standard error of the offset. */
  default double error() {
    return Tie.meanError(ties());
  }

  /** The step from where some poses put a tie's point of the second image to that of the first. */
  default double[] gap(List<Pose> poses, Tie tie) {
    return Vectors.minus(poses.get(from()).apply(tie.from()), poses.get(to()).apply(tie.to()));
  }
}
