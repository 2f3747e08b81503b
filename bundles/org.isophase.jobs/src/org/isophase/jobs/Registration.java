package org.isophase.jobs;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Outcome;
import org.isophase.jobs.internal.Spaces;

/**
 * A finished registration.
 *
 * @param linear from fixed to moving points in the space of the files; of a deformation, its linear
 *     part
 * @param before the similarity where the headers place the scans
 * @param overlap the share of the fixed field of view that the moving one covers
 * @param outcome the pair and the transform as the methods saw them
 */
public record Registration(
    RegisterOptions options,
    ImageFile fixed,
    ImageFile moving,
    Model model,
    AffineTransform linear,
    Optional<Deformation> deformation,
    List<Stage> stages,
    Similarity before,
    Similarity after,
    double overlap,
    Outcome outcome,
    Verdict verdict,
    List<String> warnings,
    Optional<LandmarkError> landmarkError) {
  /** The whole mapping, in the space of the files. */
  public Transform fixedToMoving() {
    return deformation.isPresent() ? deformation.get().field() : linear;
  }

  /** The motion of the fixed image's centre under the linear part. */
  public Motion motion() {
    return Motion.of(linear, Spaces.gridOf(fixed.image(), linear.dimension()).centre());
  }

  /** The unit of lengths. */
  public String unit() {
    return fixed.unit();
  }
}
