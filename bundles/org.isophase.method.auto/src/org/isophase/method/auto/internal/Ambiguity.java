package org.isophase.method.auto.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.Remedy;
import org.isophase.registration.search.PoseScore;
import org.isophase.registration.search.Poses;

/** Says what the searches have shown, and whether another pose casts doubt on the chosen one. */
record Ambiguity(Ranking ranking, Candidate chosen) {
  /** A pose with this share of the chosen one's score could have been chosen in other noise. */
  private static final double CLOSE = 0.9;

  /** Poses further apart than this share of the width are not ends of one descent. */
  private static final double OTHER_POSE = 0.1;

  /** The same among repeats, whose period may be a few voxels of the level that shows it. */
  private static final double OTHER_REPEAT = 0.015;

  /** Two people's heads fit each other's mirror image up to this much better by luck. */
  private static final double BETTER_MIRRORED = 1.3;

  /** A slice of another body shares few edges before it is bent, and luck counts for more. */
  private static final double BETTER_BEFORE_BENDING = 1.6;

  private static final String OTHER_POSE_FITS = "A quite different pose fits about as well.";

  /**
   * The evidence for a choice.
   *
   * @param searched whether other poses than the given one were tried
   * @param bends whether a deformation follows
   */
  static Evidence evidence(Ranking ranking, Candidate chosen, boolean searched, boolean bends) {
    var ambiguity = new Ambiguity(ranking, chosen);
    Evidence evidence =
        Evidence.NONE
            .withFigure("starts", ranking.candidates().size(), "")
            .withNote("The best start came from " + chosen.source() + ".");
    if (ranking.candidates().size() > 1) {
      evidence = evidence.withPlot(ambiguity.plot());
    }
    if (searched && !chosen.isSignificant() && ranking.isNearStart(chosen.pose())) {
      evidence = evidence.withNote("No pose clearly beat the start, so the result stays near it.");
      if (ranking.candidates().stream()
          .anyMatch(
              other ->
                  ranking.turn(other) > Ranking.HARDLY_TURNED
                      && !ranking.isMirrored(other)
                      && ranking.fitsBetterInAll(other, chosen))) {
        evidence = evidence.withDoubt(tie(OTHER_POSE_FITS));
      }
    } else {
      evidence = ambiguity.closest(evidence, searched && ranking.repeats());
    }
    return ambiguity.mirror(evidence, bends);
  }

  private Plot plot() {
    Plot plot = Plot.of("Where each start led", "start", "score");
    List<Candidate> candidates = ranking.candidates();
    for (int i = 0; i < candidates.size(); i++) {
      plot =
          plot.withPoints(
              candidates.get(i).source(),
              new double[] {i + 1},
              new double[] {ranking.weighed(candidates.get(i))});
    }
    return plot;
  }

  private Evidence closest(Evidence sofar, boolean repeats) {
    double closest = 0;
    boolean tie = false;
    boolean shifted = false;
    for (Candidate other : ranking.candidates()) {
      if (other.isSignificant() != chosen.isSignificant()
          || ranking.isMirrored(other) && !ranking.isMirrored(chosen)
          || Poses.apart(ranking.pair(), other.pose(), chosen.pose())
              < (repeats ? OTHER_REPEAT : OTHER_POSE)) {
        continue;
      }
      double ratio = other.score().value() / (chosen.score().value() + Double.MIN_NORMAL);
      closest = Math.max(closest, ratio);
      if ((ratio >= CLOSE || repeats) && !isBeaten(other)) {
        tie = true;
        shifted |= Math.abs(ranking.turn(other) - ranking.turn(chosen)) < Ranking.HARDLY_TURNED;
      }
    }
    Evidence evidence = sofar.withFigure("best rival over winner", closest, "");
    if (!tie) {
      return evidence;
    }
    if (chosen.isSignificant() && !shifted && ranking.turn(chosen) < Ranking.HARDLY_TURNED) {
      return evidence.withNote(
          "The object is symmetric. Of the poses that fit, the one nearest to the start was"
              + " taken.");
    }
    return evidence.withDoubt(
        tie(
            repeats && shifted
                ? "The structure repeats, and a shift by its period fits as well."
                : OTHER_POSE_FITS));
  }

  private static Doubt tie(String finding) {
    return Doubt.of(
        finding,
        Remedy.of("check the result by eye")
            .or("choose the pose by giving a rough one")
            .with("initial")
            .with("auto.search", "none"));
  }

  private boolean isBeaten(Candidate other) {
    return chosen.isSignificant() && chosen.score().leadOver(other.score()) >= PoseScore.CLEAR_LEAD;
  }

  /** What a pose explains of the edges, over what it leaves. */
  private static double odds(Candidate candidate) {
    double correlation = candidate.score().fine().correlation();
    return correlation / (1 - correlation);
  }

  private Evidence mirror(Evidence evidence, boolean bends) {
    if (ranking.isMirrored(chosen)) {
      return evidence.withNote("One picture is the mirror image of the other.");
    }
    double margin = bends && ranking.pair().dimension() == 2 ? BETTER_BEFORE_BENDING : 1;
    Optional<Candidate> mirrored =
        ranking.candidates().stream()
            .filter(
                candidate ->
                    ranking.isMirrored(candidate)
                        && candidate.isSignificant()
                        && candidate.score().value() > margin * chosen.score().value())
            .max(Comparator.comparingDouble(ranking::weighed));
    if (mirrored.isEmpty()) {
      return evidence;
    }
    Candidate other = mirrored.get();
    if (chosen.isSignificant() && other.score().leadOver(chosen.score()) < PoseScore.CLEAR_LEAD
        || odds(other) < BETTER_MIRRORED * odds(chosen)) {
      return evidence;
    }
    return evidence.withDoubt(
        ranking.pair().dimension() == 2
            ? Doubt.of(
                "The pictures fit better if one is mirrored.",
                Remedy.of("allow a reflection").with("model", "affine").or("flip one picture"))
            : Doubt.of(
                "The scans fit better if one is mirrored, so left and right may be swapped in one"
                    + " of them.",
                Remedy.of("check the orientation in both headers against the original data")));
  }
}
