package org.isophase.engine.internal.blocks;

import java.util.List;
import org.isophase.image.Vectors;

/**
 * Where a block of the fixed image matches the registered one best.
 *
 * @param centre in the fixed space
 * @param offset from there to the match
 */
record Match(double[] centre, double[] offset) {
  double[] partner() {
    return Vectors.plus(centre, offset);
  }

  /** The length that a share of the offsets stay under. */
  static double quantile(List<Match> matches, double share) {
    double[] lengths =
        matches.stream().mapToDouble(match -> Vectors.length(match.offset)).sorted().toArray();
    return lengths[(int) Math.round(share * (lengths.length - 1))];
  }
}
