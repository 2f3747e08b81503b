package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Shape;

/**
 * Reads one weighted sum of a field's steps along the rows of a grid that has the field's own axes.
 * Each line of nodes is spread over a row's voxels once, and a row lies between four such lines. An
 * instance serves one thread, and one {@link Tile} at a time.
 */
final class FieldRows {
  /** In nodes: how far a row may stray from the field's axis. */
  private static final double ASTRAY = 2.5e-6;

  /** So many lines of each of two slices of nodes are kept; a power of two. */
  private static final int KEPT = 32;

  private final DisplacementField field;
  private final Shape nodes;
  private final double[] origin;
  private final double[] pace;
  private final float[] weights = new float[3];

  /** For each voxel of a row: the node before it, and how far it lies towards the next. */
  private final int[] before;

  private final float[] beyond;

  /** The nodes of a line that the rows need. */
  private final int firstNode;

  private final int lastNode;
  private final float[] sums;
  private final float[][] lines = new float[2 * KEPT][];
  private final int[] held = new int[2 * KEPT];

  /**
   * Prepares rows of a length.
   *
   * @param into takes the grid's indices to the field's, in three dimensions; it must {@link #suit}
   * @param matrix of three dimensions, one row of which weighs the steps
   */
  FieldRows(
      DisplacementField field, AffineTransform into, int length, AffineTransform matrix, int row) {
    this.field = field;
    origin = into.offset();
    pace = new double[] {into.linear(0, 0), into.linear(1, 1), into.linear(2, 2)};
    nodes = field.grid().shape();
    for (int axis = 0; axis < field.dimension(); axis++) {
      weights[axis] = (float) matrix.linear(row, axis);
    }
    before = new int[length];
    beyond = new float[length];
    for (int x = 0; x < length; x++) {
      double place = place(0, x);
      before[x] = (int) place;
      beyond[x] = (float) (place - before[x]);
    }
    firstNode = Math.min(before[0], before[length - 1]);
    lastNode = Math.min(nodes.length(0) - 1, Math.max(before[0], before[length - 1]) + 1);
    sums = new float[nodes.length(0) + 1];
    Arrays.fill(held, -1);
  }

  /** Whether a mapping of a shape's indices into a field's keeps each axis. */
  static boolean suit(AffineTransform into, Shape shape) {
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        if (row != column
            && Math.abs(into.linear(row, column)) * (shape.length(column) - 1) > ASTRAY) {
          return false;
        }
      }
    }
    return true;
  }

  /** Writes the sum along the row at y and z, added to a start and a ramp. */
  void read(int y, int z, float start, float[] ramp, float[] out) {
    double across = place(1, y);
    double depth = place(2, z);
    int north = (int) across;
    int below = (int) depth;
    int south = across > north ? north + 1 : north;
    int above = depth > below ? below + 1 : below;
    mix(
        line(north, below),
        line(south, below),
        line(north, above),
        line(south, above),
        (float) (across - north),
        (float) (depth - below),
        start,
        ramp,
        out);
  }

  private static void mix(
      float[] a,
      float[] b,
      float[] c,
      float[] d,
      float across,
      float depth,
      float start,
      float[] ramp,
      float[] out) {
    for (int x = 0; x < out.length; x++) {
      float near = a[x] + across * (b[x] - a[x]);
      out[x] = start + ramp[x] + (near + depth * (c[x] + across * (d[x] - c[x]) - near));
    }
  }

  private double place(int axis, int index) {
    double place = origin[axis] + index * pace[axis];
    int last = nodes.length(axis) - 1;
    return place > 0 ? place < last ? place : last : 0;
  }

  private float[] line(int y, int z) {
    int slot = 2 * (y & KEPT - 1) + (z & 1);
    int wanted = z * nodes.length(1) + y;
    if (held[slot] != wanted) {
      if (held[slot] < 0) {
        lines[slot] = new float[before.length];
      }
      held[slot] = wanted;
      spread(wanted * nodes.length(0), lines[slot]);
    }
    return lines[slot];
  }

  /** Spreads the weighted sums at the line of nodes from a flat offset on over a row's voxels. */
  private void spread(int offset, float[] row) {
    float[] u = field.steps(0);
    float[] v = field.steps(1);
    float[] w = field.steps(field.dimension() - 1);
    float a = weights[0];
    float b = weights[1];
    float c = weights[2];
    float[] values = sums;
    for (int x = firstNode; x <= lastNode; x++) {
      values[x] = a * u[offset + x] + b * v[offset + x] + c * w[offset + x];
    }
    values[lastNode + 1] = values[lastNode];
    int[] node = before;
    float[] share = beyond;
    for (int x = 0; x < row.length; x++) {
      float first = values[node[x]];
      row[x] = first + share[x] * (values[node[x] + 1] - first);
    }
  }
}
