package org.isophase.registration.search;

import java.util.HashMap;
import java.util.Map;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/** Scores poses of one pair, and keeps what they share. For one thread at a time. */
public final class PoseScorer {
  /** The widths of a score's levels in voxels, for pictures and for volumes. */
  private static final int[] FINE = {160, 56};

  private static final int[] COARSE = {72, 28};
  private static final int[] VALUES = {72, 40};

  private final RegistrationRequest pair;
  private final Workers workers;
  private final Map<Double, Edges> fixedEdges = new HashMap<>();
  private final Map<Transform, PoseScore> scores = new HashMap<>();

  /** A scorer for a pair in two or three dimensions. */
  public PoseScorer(RegistrationRequest pair, Workers workers) {
    this.pair = pair;
    this.workers = workers;
  }

  /** The score of an affine transform or a displacement field, from fixed to moving points. */
  public PoseScore of(Transform pose) {
    return scores.computeIfAbsent(pose, this::score);
  }

  private PoseScore score(Transform pose) {
    RegistrationRequest posed =
        pose instanceof DisplacementField field
            ? pair.withInitial(field)
            : pair.withInitial((AffineTransform) pose);
    double spacing = posed.spacingFor(VALUES[pair.dimension() - 2]);
    return new PoseScore(
        match(posed, pose, FINE),
        match(posed, pose, COARSE),
        Similarity.of(
            pair.fixed().pyramid().nearest(spacing, workers),
            posed.movingLevel(spacing, workers),
            pose,
            workers));
  }

  private EdgeMatch match(RegistrationRequest posed, Transform pose, int[] widths) {
    double spacing = posed.spacingFor(widths[pair.dimension() - 2]);
    Edges edges =
        fixedEdges.computeIfAbsent(
            spacing, _ -> Edges.of(pair.fixed().pyramid().isotropic(spacing, workers), workers));
    return EdgeMatch.of(edges, posed.movingLevel(spacing, workers), pose, workers);
  }
}
