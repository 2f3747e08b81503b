package org.isophase.registration.graph;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.isophase.api.Model;
import org.isophase.image.Vectors;
import org.jspecify.annotations.NonNull;
import org.osgi.annotation.versioning.ConsumerType;

/** What poses may do, and how they are fitted to links. */
@ConsumerType
public interface PoseModel {
  /** Shifts alone, from any start. */
  static PoseModel translation() {
    return new TranslationModel();
  }

  /**
   * Linear motions of pictures or volumes. The start must be roughly right, as that of a {@link
   * SpanningTree} is, and an image that it mirrors stays mirrored.
   */
  static PoseModel linear(Model model, int dimension) {
    return new LinearPoseModel(model, dimension);
  }

  /**
   * Shifts of pictures, with one {@link Lens} for all if they have one size.
   *
   * @param middles of the pictures
   * @param strained whether each may also be turned and stretched a little
   */
  static PoseModel lens(List<double[]> middles, boolean strained) {
    return new LensModel(middles, strained);
  }

  /**
   * The poses with the least weighted sum of squared residuals. Images that hang together keep
   * their first one near its start.
   */
  List<Pose> fit(
      List<Pose> start, List<? extends @NonNull Link> links, ToDoubleFunction<Link> weight);

  /** The step by which some poses miss a link as a whole. */
  default double[] miss(List<Pose> poses, Link link) {
    return Tie.mean(link.ties(), tie -> link.gap(poses, tie), Tie::weight);
  }

  /** How far some poses miss a link, in pixels. */
  default double residual(List<Pose> poses, Link link) {
    return Vectors.length(miss(poses, link));
  }

  /** Whether {@link #fit} weighs the ties by their own residuals, and not as it is told to. */
  default boolean isRobust() {
    return false;
  }
}
