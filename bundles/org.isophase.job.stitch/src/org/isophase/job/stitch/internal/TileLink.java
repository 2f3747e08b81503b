package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.util.List;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Link;
import org.isophase.registration.graph.Tie;
import org.isophase.tensor.Statistics;

/**
 * What the overlap of two tiles shows.
 *
 * @param ties none if the tiles do not match
 * @param score how far the match is above chance, in standard deviations
 * @param contradicts whether both tiles show something there, and yet do not match
 */
record TileLink(
    Request request, List<Tie> ties, double score, boolean contradicts, List<Cell> cells)
    implements Link, Serializable {
  /** Chance does not reach this score, even among millions of shifts. */
  static final double SURE = 8;

  /** Two patches that agree within this many pixels do not do so by chance. */
  private static final double AGREEMENT = 1;

  /**
   * Two tiles to match, by their numbers.
   *
   * @param guess of the second's first pixel in the first
   * @param dense whether to measure all over the overlap, and not just until the shift is known
   */
  record Request(int a, int b, double[] guess, boolean dense) implements Serializable {
    /** The same for both orders of the two tiles. */
    long key() {
      return (long) Math.min(a, b) << Integer.SIZE | Math.max(a, b);
    }
  }

  /** A part of the overlap, by its middle in the first tile, and each channel's mean in both. */
  record Cell(double[] at, float[] inA, float[] inB) implements Serializable {}

  @Override
  public int from() {
    return request.a();
  }

  @Override
  public int to() {
    return request.b();
  }

  @Override
  public boolean isSure() {
    return isMatch() && (score > SURE || ties.size() > 1 && scatter() < AGREEMENT / 2);
  }

  /** How far a typical patch lies from the offset. */
  double scatter() {
    double[] offset = offset();
    return Statistics.median(ties, tie -> Vectors.distance(tie.offset(), offset));
  }
}
