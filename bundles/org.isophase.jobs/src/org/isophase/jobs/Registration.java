package org.isophase.jobs;

import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;
import org.isophase.image.Similarity;
import org.isophase.jobs.internal.Spaces;

/**
 * A finished registration.
 *
 * @param fixedToMoving in the space of the files
 * @param before the similarity where the headers place the scans
 * @param overlap the share of the fixed field of view that the moving one covers
 * @param reasons why the result is doubtful; empty if it is not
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
    List<String> reasons,
    List<String> warnings) {
  /** Whether the result can be trusted. */
  public boolean isAligned() {
    return reasons.isEmpty();
  }

  /** The verdict's word. */
  public String verdict() {
    return isAligned() ? "aligned" : "doubtful";
  }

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
