package org.isophase.registration.search;

import java.util.Comparator;
import org.isophase.image.AffineTransform;

/** A pose that a search found. Its score compares only with others of that search. */
public record ScoredPose(AffineTransform fixedToMoving, double score) {
  /** The order of a ranking. */
  static final Comparator<ScoredPose> BEST_FIRST =
      Comparator.comparingDouble(ScoredPose::score).reversed();

  /** This pose for the scans in the other order. */
  ScoredPose inverse() {
    return new ScoredPose(fixedToMoving.inverse(), score);
  }
}
