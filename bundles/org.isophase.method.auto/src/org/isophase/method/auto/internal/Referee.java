package org.isophase.method.auto.internal;

import java.util.HashMap;
import java.util.Map;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.registration.search.Agreement;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.registration.search.Edges;
import org.isophase.tensor.Workers;

/** Compares poses of one pair by their edges, which none of the refinements has maximised. */
final class Referee {
  /** Thin structures show on a level of this width, in pictures and in volumes. */
  private static final int[] FINE = {160, 56};

  /** Wide and faint ones show better through the noise on a level of this width. */
  private static final int[] COARSE = {72, 28};

  /** A volume's blocks are matched on a level of one to two times this width. */
  private static final int BLOCKS = 34;

  private final RegistrationRequest pair;
  private final Workers workers;
  private final Map<Double, Edges> fixedEdges = new HashMap<>();
  private final Map<AffineTransform, EdgeMatch> fine = new HashMap<>();
  private final Map<AffineTransform, EdgeMatch> coarse = new HashMap<>();
  private final Map<AffineTransform, Double> outlines = new HashMap<>();

  Referee(RegistrationRequest pair, Workers workers) {
    this.pair = pair;
    this.workers = workers;
  }

  EdgeMatch fine(AffineTransform pose) {
    return fine.computeIfAbsent(pose, _ -> match(pose, FINE));
  }

  EdgeMatch coarse(AffineTransform pose) {
    return coarse.computeIfAbsent(pose, _ -> match(pose, COARSE));
  }

  double blockSpacing(AffineTransform pose) {
    RegistrationRequest posed = pair.withInitial(pose);
    double spacing = posed.finestSpacing();
    while (2 * spacing <= posed.spacingFor(BLOCKS)) {
      spacing *= 2;
    }
    return spacing;
  }

  /** The least share of a volume's blocks that agree on the next coarser level. */
  double outline(AffineTransform pose) {
    double spacing = 2 * blockSpacing(pose);
    return outlines.computeIfAbsent(
        pose,
        _ ->
            Agreement.of(
                    pair.fixed().pyramid().level(spacing, workers),
                    pair.withInitial(pose).movingLevel(spacing, workers),
                    pose,
                    workers)
                .leastShare());
  }

  /** How far a pose stands above chance, on the level that suits it. */
  double significance(AffineTransform pose) {
    return best(pose).significance();
  }

  /** The match on the level that suits a pose. */
  EdgeMatch best(AffineTransform pose) {
    return suitsFine(pose) ? fine(pose) : coarse(pose);
  }

  /** By how many standard errors a pose beats a rival, on the level that suits the first. */
  double lead(AffineTransform pose, AffineTransform rival) {
    return best(pose).leadOver(suitsFine(pose) ? fine(rival) : coarse(rival));
  }

  boolean suitsFine(AffineTransform pose) {
    return fine(pose).significance() >= coarse(pose).significance();
  }

  private EdgeMatch match(AffineTransform pose, int[] widths) {
    RegistrationRequest posed = pair.withInitial(pose);
    double spacing = posed.spacingFor(widths[pair.dimension() - 2]);
    Edges edges =
        fixedEdges.computeIfAbsent(
            spacing, _ -> Edges.of(pair.fixed().pyramid().isotropic(spacing, workers), workers));
    return EdgeMatch.of(edges, posed.movingLevel(spacing, workers), pose, workers);
  }
}
