package org.isophase.registration.search;

import java.util.List;
import org.isophase.image.Similarity;

/**
 * How well a pose aligns two scans, in pictures and in volumes alike. No metric maximises it.
 *
 * @param fine the edges on a level that shows thin structures
 * @param coarse the edges on a level on which wide and faint ones show through noise
 * @param values of the scans, on a level between the two
 */
public record PoseScore(EdgeMatch fine, EdgeMatch coarse, Similarity values) {
  /** A lead of so many standard errors over one other pose is no luck. */
  public static final double CLEAR_LEAD = 3;

  /** The best of all poses of unrelated scans stays below this significance: pictures, volumes. */
  private static final double[] CHANCE = {6.5, 8};

  /** Edges that correlate this well need no more cells than a few spots have. */
  private static final double PARALLEL = 0.6;

  /** A smooth body that is turned within its outline stays below this: fine edges, coarse ones. */
  private static final double[] BEYOND_OUTLINE = {0.75, 0.95};

  /** Whether the fine level bears the pose out better than the coarse one. */
  public boolean isFine() {
    return fine.significance() >= coarse.significance();
  }

  /** The edges on the level that bears the pose out better. */
  public EdgeMatch edges() {
    return isFine() ? fine : coarse;
  }

  /**
   * The number that ranks poses; only its ratio to another's means anything. It is what the edges
   * say, times what the values say, which decides where blurred scans share no edges.
   */
  public double value() {
    double edges =
        Math.max(0, edges().significance()) * Math.sqrt(Math.max(0, edges().correlation()));
    return (1 + edges) * Math.sqrt(Math.max(0, values.normalisedMutualInformation() - 1));
  }

  /** Whether chance cannot explain the fit, even as the best of a search. */
  public boolean isSignificant() {
    double chance = CHANCE[fine.dimension() - 2];
    return EdgeMatch.significance(List.of(fine, coarse))
        >= chance * (edges().correlation() >= PARALLEL ? 0.5 : 1);
  }

  /** Whether the fit is so good that no other pose need be tried. */
  public boolean isCertain() {
    double least = fine.dimension() == 2 ? PARALLEL : BEYOND_OUTLINE[isFine() ? 0 : 1];
    return edges().correlation() >= least && edges().significance() >= CHANCE[fine.dimension() - 2];
  }

  /** By how many standard errors this pose beats another, on the cells that both cover. */
  public double leadOver(PoseScore other) {
    return edges().leadOver(isFine() ? other.fine : other.coarse);
  }
}
