package org.isophase.jobs;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;
import org.isophase.image.Similarity;
import org.isophase.jobs.internal.Outcome;
import org.isophase.jobs.internal.Spaces;

/**
 * A finished registration.
 *
 * @param fixedToMoving in the space of the files
 * @param before the similarity where the headers place the scans
 * @param overlap the share of the fixed field of view that the moving one covers
 * @param outcome the pair and the transform as the methods saw them
 */
public record Registration(
    RegisterOptions options,
    ImageFile fixed,
    ImageFile moving,
    Model model,
    AffineTransform fixedToMoving,
    List<Stage> stages,
    Similarity before,
    Similarity after,
    double overlap,
    Outcome outcome,
    Verdict verdict,
    List<String> warnings) {
  /** The motion of the fixed image's centre. */
  public Motion motion() {
    return Motion.of(
        fixedToMoving, Spaces.gridOf(fixed.image(), fixedToMoving.dimension()).centre());
  }

  /** The unit of lengths. */
  public String unit() {
    return fixed.image().isPhysical() ? "mm" : "px";
  }
}
