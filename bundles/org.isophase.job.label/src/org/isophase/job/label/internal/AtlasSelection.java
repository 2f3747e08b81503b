package org.isophase.job.label.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.isophase.api.Doubt;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.engine.LabelCodes;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Decides which atlases vote. Beside the verdict on each registration it has evidence that no
 * registration saw: whether the labels of different atlases land in the same places.
 */
final class AtlasSelection {
  /** Labels that overlap by this much are more often right than wrong. */
  private static final double LEAST_AGREEMENT = 0.5;

  /**
   * An atlas supported for by the others has this share of their usual agreement and similarity.
   */
  private static final double USUAL = 0.75;

  /** With less than this share of what is usual, an atlas is not of the group. */
  private static final double OUTLIER = 0.5;

  /** Enough voxels for the overlap of small structures. */
  private static final int SAMPLES = 300_000;

  private AtlasSelection() {}

  /**
   * What was decided of one atlas.
   *
   * @param agreement the median overlap of its labels with those of the trusted others; NaN if
   *     there is none
   * @param doubts why it is not trusted; none if it is
   */
  record Decision(RegisteredAtlas registered, double agreement, boolean votes, List<Doubt> doubts) {
    String name() {
      return registered.atlas().name();
    }

    /** A few words on its part in the result. */
    String standing() {
      if (!votes) {
        return "left out";
      }
      return !doubts.isEmpty()
          ? "used, but doubtful"
          : registered.isConfirmed() ? "aligned" : "confirmed by the others";
    }
  }

  /** A decision for each atlas, in their order. At least one votes. */
  static List<Decision> of(List<RegisteredAtlas> candidates, Workers workers) {
    List<RegisteredAtlas> confirmed =
        candidates.stream().filter(RegisteredAtlas::isConfirmed).toList();
    List<RegisteredAtlas> trusted = confirmed.isEmpty() ? candidates : confirmed;
    List<Double> agreements =
        workers.map(candidates.size(), i -> agreement(candidates.get(i), trusted));
    double usualAgreement =
        median(
            trusted.stream()
                .mapToDouble(registered -> agreements.get(candidates.indexOf(registered))));
    double usualSimilarity =
        median(trusted.stream().mapToDouble(registered -> registered.similarity().value()));
    List<Decision> decisions = new ArrayList<>();
    for (RegisteredAtlas registered : candidates) {
      double agreement = agreements.get(decisions.size());
      double similarity = registered.similarity().value();
      List<Doubt> doubts = registered.verdict().doubts();
      boolean odd = agreement < OUTLIER * usualAgreement;
      if (confirmed.isEmpty()) {
        boolean votes = !odd && similarity >= OUTLIER * usualSimilarity;
        decisions.add(new Decision(registered, agreement, votes, doubts));
      } else if (registered.isConfirmed()) {
        decisions.add(
            new Decision(
                registered, agreement, !odd, odd ? List.of(disagreement(agreement)) : doubts));
      } else {
        boolean supported =
            agreement >= LEAST_AGREEMENT
                && !(agreement < USUAL * usualAgreement)
                && similarity >= USUAL * usualSimilarity;
        decisions.add(
            new Decision(registered, agreement, supported, supported ? List.of() : doubts));
      }
    }
    return decisions;
  }

  /** The verdict on the whole labelling. */
  static Verdict verdict(List<Decision> decisions) {
    List<Doubt> doubts = new ArrayList<>();
    if (decisions.stream().noneMatch(decision -> decision.registered().isConfirmed())) {
      Decision first = decisions.stream().filter(Decision::votes).findFirst().orElseThrow();
      doubts.add(Doubt.of("No atlas could be confirmed, so the labels may be wrong."));
      first.doubts().forEach(doubt -> doubts.add(doubt.prefixed(first.name() + ": ")));
    }
    double agreement =
        median(decisions.stream().filter(Decision::votes).mapToDouble(Decision::agreement));
    if (agreement < OUTLIER * LEAST_AGREEMENT) {
      doubts.add(
          Doubt.of(
              "The atlases' labels overlap by only " + Math.round(100 * agreement) + " %.",
              Remedy.of("check that all atlases give each structure the same value")));
    }
    for (Decision decision : decisions) {
      if (!decision.votes()) {
        doubts.add(
            decision.doubts().getFirst().prefixed("Atlas " + decision.name() + " is left out. "));
      }
    }
    return Verdict.of(doubts);
  }

  private static Doubt disagreement(double agreement) {
    return Doubt.of(
        "Its labels overlap those of the others by only " + Math.round(100 * agreement) + " %.",
        Remedy.of("check that they belong to its scan, and use the same values as the others"));
  }

  private static double agreement(RegisteredAtlas registered, List<RegisteredAtlas> trusted) {
    return median(
        trusted.stream()
            .filter(other -> other != registered)
            .mapToDouble(other -> overlap(registered.warped().codes(), other.warped().codes())));
  }

  /** Dice's coefficient over all structures, where both cover the scan; NaN if that is nowhere. */
  private static double overlap(char[] first, char[] second) {
    double shared = 0;
    double labelled = 0;
    for (int i = 0; i < first.length; i += first.length / SAMPLES | 1) {
      if (first[i] != LabelCodes.NONE && second[i] != LabelCodes.NONE) {
        labelled += (first[i] != 0 ? 1 : 0) + (second[i] != 0 ? 1 : 0);
        shared += first[i] != 0 && first[i] == second[i] ? 2 : 0;
      }
    }
    return shared / labelled;
  }

  /** Of two middle values the greater, so that one bad atlas does not drag its only peer down. */
  private static double median(DoubleStream values) {
    double[] finite = values.filter(Double::isFinite).toArray();
    return Statistics.quantile(
        finite, finite.length < 2 ? 0 : Math.floor(finite.length / 2.0) / (finite.length - 1));
  }
}
