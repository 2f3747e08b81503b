package org.isophase.image.internal.resample;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;

/**
 * Reads one weighted sum of a field's steps, plus a linear function of the place, on the bands of a
 * grid that has the field's own axes. Interpolation then goes axis by axis: lines of nodes are
 * spread over rows, rows make planes, and every band lies between two planes that its neighbours
 * share. An instance serves one thread.
 */
public final class FieldBands {
  /** In nodes: how far a row may stray from the field's axis. */
  private static final double ASTRAY = 2.5e-6;

  private final float[][] steps;
  private final Shape nodes;
  private final double[] origin;
  private final double[] pace;
  private final float[] weights = new float[3];
  private final double[] slopes;
  private final double level;
  private final int[] corner;

  /** For each voxel of a row: the node before it, and how far it lies towards the next. */
  private final int[] before;

  private final float[] beyond;
  private final float[] ramp;
  private final float[] sums;
  private final float[] row;

  /** The last lines and planes that were made, each at the place of its number's lowest bit. */
  private final float[][] lines;

  private final float[][] planes;
  private final int[] heldLines = {-1, -1};
  private final long[] heldPlanes = {-1, -1};

  /**
   * Prepares for the coordinate along an axis.
   *
   * @param way leads into the field by a mapping that must {@link #suit}; its onward part weighs
   *     the steps
   * @param added takes the grid's three indices to what is added to that sum
   */
  public FieldBands(FieldPath way, double[][] added, int axis, Shape grid) {
    this(way, added, axis, new int[3], grid);
  }

  /** The same for a box of the grid, whose values do not depend on where it begins. */
  public FieldBands(FieldPath way, double[][] added, int axis, int[] corner, Shape box) {
    this.corner = corner;
    steps = way.steps();
    double[][] into = way.into();
    origin = new double[] {into[0][3], into[1][3], into[2][3]};
    pace = new double[] {into[0][0], into[1][1], into[2][2]};
    nodes = way.nodes();
    for (int step = 0; step < steps.length; step++) {
      weights[step] = (float) way.onward()[axis][step];
    }
    slopes = new double[] {added[axis][0], added[axis][1], added[axis][2]};
    level = added[axis][3];
    int length = box.length(0);
    before = new int[length];
    beyond = new float[length];
    ramp = new float[length];
    for (int x = 0; x < length; x++) {
      double place = place(0, x);
      before[x] = (int) place;
      beyond[x] = (float) (place - before[x]);
      ramp[x] = (float) rise(0, x);
    }
    sums = new float[nodes.length(0) + 1];
    row = new float[length];
    lines = new float[2][length];
    planes = new float[2][RowBand.capacity(box)];
  }

  /** Whether a mapping of a shape's indices into a field's keeps each axis. */
  public static boolean suit(double[][] into, Shape shape) {
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        if (row != column && Math.abs(into[row][column]) * (shape.length(column) - 1) > ASTRAY) {
          return false;
        }
      }
    }
    return true;
  }

  /** Writes the values at a band's voxels. */
  public void read(RowBand band, float[] out) {
    double depth = place(2, band.slice());
    int below = (int) depth;
    mix(
        plane(band, below),
        plane(band, depth > below ? below + 1 : below),
        (float) (depth - below),
        (float) (level + rise(2, band.slice())),
        out,
        band.size());
  }

  private float[] plane(RowBand band, int z) {
    float[] plane = planes[z & 1];
    long wanted = (long) z << 32 | band.firstRow();
    if (heldPlanes[z & 1] != wanted) {
      heldPlanes[z & 1] = wanted;
      for (int i = 0; i < band.rows(); i++) {
        int y = band.firstRow() + i;
        double across = place(1, y);
        int north = (int) across;
        mix(
            line(north, z),
            line(across > north ? north + 1 : north, z),
            (float) (across - north),
            (float) rise(1, y),
            row,
            row.length);
        System.arraycopy(row, 0, plane, i * row.length, row.length);
      }
    }
    return plane;
  }

  private float[] line(int y, int z) {
    int wanted = z * nodes.length(1) + y;
    if (heldLines[y & 1] != wanted) {
      heldLines[y & 1] = wanted;
      spread(wanted * nodes.length(0), lines[y & 1]);
    }
    return lines[y & 1];
  }

  /** Spreads the weighted sums at the line of nodes from a flat offset on over a row's voxels. */
  private void spread(int offset, float[] line) {
    float[] u = steps[0];
    float[] v = steps[1];
    float[] w = steps[steps.length - 1];
    float a = weights[0];
    float b = weights[1];
    float c = weights[2];
    float[] values = sums;
    int[] node = before;
    int last = Math.min(values.length - 2, Math.max(node[0], node[node.length - 1]) + 1);
    for (int x = Math.min(node[0], node[node.length - 1]); x <= last; x++) {
      values[x] = a * u[offset + x] + b * v[offset + x] + c * w[offset + x];
    }
    values[last + 1] = values[last];
    for (int x = 0; x < line.length; x++) {
      line[x] = ramp[x] + Trilinear.mix(values[node[x]], values[node[x] + 1], beyond[x]);
    }
  }

  private static void mix(float[] a, float[] b, float share, float added, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = added + Trilinear.mix(a[i], b[i], share);
    }
  }

  private double rise(int axis, int index) {
    return (corner[axis] + index) * slopes[axis];
  }

  private double place(int axis, int index) {
    double place = origin[axis] + (corner[axis] + index) * pace[axis];
    int last = nodes.length(axis) - 1;
    return place > 0 ? place < last ? place : last : 0;
  }
}
