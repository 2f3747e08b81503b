package org.isophase.verdict.internal;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.registration.search.Edges;
import org.isophase.tensor.Workers;

/**
 * Would the object fit better if it were turned round? A smooth outline matches itself after a half
 * turn, and a method that tries one start can end there.
 */
public final class HalfTurnCheck implements Check {
  /** The rivals are not refined, so they are compared on a level this narrow: pictures, volumes. */
  private static final int[] WIDTHS = {40, 20};

  /** So many axes lie about eight degrees apart. */
  private static final int AXES = 300;

  /** A lead of so many standard errors is no luck. */
  private static final double CLEAR_LEAD = 3;

  @Override
  public void examine(Claim claim, Findings findings) {
    RegistrationRequest pair = claim.pair();
    if (claim.wasSearched()
        || claim.blocks().confirmed() && !claim.blocks().confirmsOutlineOnly(pair)
        || !(claim.result().fixedToMoving() instanceof AffineTransform found
            && found.isInvertible())) {
      return;
    }
    Workers workers = claim.workers();
    double spacing = pair.spacingFor(WIDTHS[pair.dimension() - 2]);
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage moving = pair.movingLevel(spacing, workers);
    List<AffineTransform> rivals = halfTurns(fixed).stream().map(turn -> turn.then(found)).toList();
    List<Double> fits =
        workers.map(
            rivals.size(),
            i ->
                Similarity.of(fixed, moving, rivals.get(i), Workers.SERIAL)
                    .normalisedMutualInformation());
    AffineTransform best = rivals.get(fits.indexOf(Collections.max(fits)));
    Edges edges = Edges.of(fixed, workers);
    if (EdgeMatch.of(edges, moving, best, workers)
            .leadOver(EdgeMatch.of(edges, moving, found, workers))
        > CLEAR_LEAD) {
      findings.doubt(
          Doubt.of(
              "The scans fit better after a half turn.",
              Remedy.of("search all poses").with("method", "auto")));
    }
  }

  private static List<AffineTransform> halfTurns(ScalarImage image) {
    double[] centre = image.centreOfMass();
    return centre.length == 2
        ? List.of(Rotations.of(Math.PI).taking(centre, centre))
        : IntStream.range(0, AXES)
            .mapToObj(
                i ->
                    Rotations.of(Vectors.times(Vectors.onHemisphere(i, AXES), Math.PI))
                        .taking(centre, centre))
            .toList();
  }
}
