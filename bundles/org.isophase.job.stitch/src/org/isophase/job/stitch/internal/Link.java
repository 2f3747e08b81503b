package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.util.List;
import org.isophase.image.Vectors;

/**
 * What the overlap of two tiles shows.
 *
 * @param ties none if the tiles do not match
 * @param score how far the match is above chance, in standard deviations
 * @param contradicts whether both tiles show something there, and yet do not match
 */
record Link(Request request, List<Tie> ties, double score, boolean contradicts, List<Cell> cells)
    implements Serializable {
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

  /**
   * The shift of one patch.
   *
   * @param at the patch's middle in the first tile
   * @param offset of the second tile's first pixel in the first, as this patch has it
   * @param error its standard error in pixels
   */
  record Tie(double[] at, double[] offset, double error) implements Serializable {
    /** Interpolation and the optics leave this much, in pixels, however clean the tiles are. */
    private static final double LEAST_ERROR = 0.01;

    double weight() {
      return 1 / (error * error + LEAST_ERROR * LEAST_ERROR);
    }

    /** The same point in the second tile. */
    double[] other() {
      return Vectors.minus(at, offset);
    }
  }

  /** A part of the overlap, by its middle in the first tile, and each channel's mean in both. */
  record Cell(double[] at, float[] inA, float[] inB) implements Serializable {}

  int a() {
    return request.a();
  }

  int b() {
    return request.b();
  }

  boolean isMatch() {
    return !ties.isEmpty();
  }

  /** Whether it can hold a tile with no other link to confirm it. */
  boolean isSure() {
    return isMatch() && (score > SURE || ties.size() > 1 && scatter() < AGREEMENT / 2);
  }

  double[] offset() {
    return mean(ties);
  }

  /** The standard error of the offset. */
  double error() {
    return error(ties);
  }

  /** How far a typical patch lies from the offset. */
  double scatter() {
    double[] offset = offset();
    return Statistics.median(ties, tie -> Vectors.distance(tie.offset(), offset));
  }

  static double error(List<Tie> ties) {
    return 1 / Math.sqrt(ties.stream().mapToDouble(Tie::weight).sum());
  }

  static double[] mean(List<Tie> ties) {
    double[] sum = new double[Tile.AXES];
    double total = 0;
    for (Tie tie : ties) {
      sum = Vectors.plus(sum, Vectors.times(tie.offset(), tie.weight()));
      total += tie.weight();
    }
    return Vectors.times(sum, 1 / total);
  }
}
