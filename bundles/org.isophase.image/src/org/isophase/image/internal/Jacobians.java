package org.isophase.image.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Finds and mends the places where a field's steps crush or fold space. */
public final class Jacobians {
  private static final int LOCAL_ROUNDS = 200;

  private Jacobians() {}

  /** For each voxel, the least determinant in the corners of the cells that meet there. */
  public static float[] least(Shape shape, float[][] steps, Workers workers) {
    float[] least = new float[shape.size()];
    workers.forRanges(
        least.length,
        32,
        (from, to) -> {
          double[] edges = new double[18];
          for (int i = from; i < to; i++) {
            least[i] = leastAt(shape, steps, i, edges);
          }
        });
    return least;
  }

  /** See {@link DisplacementField#unfolded}. */
  public static float[][] unfolded(
      Shape shape, float[][] original, double leastShare, Workers workers) {
    float[][] steps = Arrays.stream(original).map(float[]::clone).toArray(float[][]::new);
    for (int attempt = 0; ; attempt++) {
      float[] least = least(shape, steps, workers);
      BitSet bad = new BitSet();
      for (int i = 0; i < least.length; i++) {
        bad.set(i, least[i] < leastShare);
      }
      for (int round = 0; round < LOCAL_ROUNDS && !bad.isEmpty(); round++) {
        workers.checkCancelled();
        bad = relax(shape, steps, bad, leastShare);
      }
      if (bad.isEmpty()) {
        return steps;
      }
      // A tangle that smoothing does not undo yields at last to shorter steps.
      for (float[] part : steps) {
        for (int i = 0; i < part.length; i++) {
          part[i] *= attempt < 10 ? 0.9f : 0;
        }
      }
    }
  }

  /** The determinant of three vectors. */
  static double triple(double[] a, int i, double[] b, int j, double[] c, int k) {
    return a[i] * (b[j + 1] * c[k + 2] - b[j + 2] * c[k + 1])
        + a[i + 1] * (b[j + 2] * c[k] - b[j] * c[k + 2])
        + a[i + 2] * (b[j] * c[k + 1] - b[j + 1] * c[k]);
  }

  /**
   * Draws the bad voxels and their neighbours towards their own neighbours' mean, and returns those
   * that are bad then.
   */
  private static BitSet relax(Shape shape, float[][] steps, BitSet bad, double leastShare) {
    BitSet moved = widened(shape, bad);
    moved.stream()
        .forEach(
            i -> {
              for (float[] part : steps) {
                float sum = 0;
                for (int side = 0; side < 6; side++) {
                  sum += part[neighbour(shape, i, side)];
                }
                part[i] += 0.5f * (sum / 6 - part[i]);
              }
            });
    BitSet still = new BitSet();
    double[] edges = new double[18];
    widened(shape, moved).stream()
        .filter(i -> leastAt(shape, steps, i, edges) < leastShare)
        .forEach(still::set);
    return still;
  }

  private static BitSet widened(Shape shape, BitSet set) {
    BitSet wider = (BitSet) set.clone();
    set.stream()
        .forEach(
            i -> {
              for (int side = 0; side < 6; side++) {
                wider.set(neighbour(shape, i, side));
              }
            });
    return wider;
  }

  /** The voxel before or after another along the axis {@code side / 2}; itself at a border. */
  private static int neighbour(Shape shape, int voxel, int side) {
    int stride = shape.stride(side / 2);
    int at = voxel / stride % shape.length(side / 2);
    return side % 2 == 0
        ? at > 0 ? voxel - stride : voxel
        : at < shape.length(side / 2) - 1 ? voxel + stride : voxel;
  }

  private static float leastAt(Shape shape, float[][] steps, int voxel, double[] edges) {
    for (int side = 0; side < 6; side++) {
      int other = neighbour(shape, voxel, side);
      for (int axis = 0; axis < 3; axis++) {
        double change = axis < steps.length ? steps[axis][other] - steps[axis][voxel] : 0;
        edges[3 * side + axis] = (side % 2 == 0 ? -change : change) + (axis == side / 2 ? 1 : 0);
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (int corner = 0; corner < 8; corner++) {
      least =
          Math.min(
              least,
              triple(
                  edges,
                  3 * (corner & 1),
                  edges,
                  6 + 3 * (corner >> 1 & 1),
                  edges,
                  12 + 3 * (corner >> 2)));
    }
    return (float) least;
  }
}
