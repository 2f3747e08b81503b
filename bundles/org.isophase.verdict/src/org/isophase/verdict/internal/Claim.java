package org.isophase.verdict.internal;

import java.util.HashMap;
import java.util.Map;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.registration.prepare.Preparation;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.registration.search.Edges;
import org.isophase.tensor.Workers;

/** A result that is put to the checks, with the measurements that several of them share. */
public final class Claim {
  private final RegistrationRequest pair;
  private final RegistrationResult result;

  private final boolean twoBodies;
  private final Workers workers;
  private final BlockScales blocks;
  private final AffineTransform initial;
  private final Map<Double, Edges> edges = new HashMap<>();
  private final Map<Double, Edges> sides = new HashMap<>();

  /** Matches the blocks, which every verdict needs. */
  public Claim(
      RegistrationRequest pair, RegistrationResult result, boolean twoBodies, Workers workers) {
    this.pair = BlockScales.posed(Preparation.of(pair, workers), result.fixedToMoving());
    this.initial = pair.initial();
    this.result = result;
    this.twoBodies = twoBodies;
    this.workers = workers;
    this.blocks = BlockScales.of(this.pair, result.fixedToMoving(), workers);
  }

  RegistrationRequest pair() {
    return pair;
  }

  RegistrationResult result() {
    return result;
  }

  /** Whether the caller knows the scans to show different individuals. */
  boolean hasTwoBodies() {
    return twoBodies;
  }

  Workers workers() {
    return workers;
  }

  BlockScales blocks() {
    return blocks;
  }

  /** The match of the scans' edges under a transform, at a spacing. */
  EdgeMatch edges(Transform fixedToMoving, double spacing) {
    Edges own = edges.computeIfAbsent(spacing, _ -> Edges.of(level(spacing), workers));
    return EdgeMatch.of(own, pair.movingLevel(spacing, workers), fixedToMoving, workers);
  }

  /** The same of the edges' bright and dark sides. */
  EdgeMatch sides(Transform fixedToMoving, double spacing) {
    Edges own = sides.computeIfAbsent(spacing, _ -> Edges.sidesOf(level(spacing), workers));
    return EdgeMatch.of(own, pair.movingLevel(spacing, workers), fixedToMoving, workers);
  }

  private ScalarImage level(double spacing) {
    return pair.fixed().pyramid().isotropic(spacing, workers);
  }

  /** The first guess that the method was given; the pair's own is the result. */
  AffineTransform initial() {
    return initial;
  }

  /** Whether the method searched all poses, so that advising a search would be idle. */
  boolean wasSearched() {
    return result.searched();
  }

  /** The check of this claim's blocks. */
  public BlockCheck blockCheck() {
    return new BlockCheck(blocks, pair.model(), pair.finestSpacing(), wasSearched());
  }
}
