package org.isophase.image.internal;

import static org.isophase.image.internal.Trilinear.mix;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.tensor.Shape;

/**
 * Displaces rows that run along a field's own first axis, which need each node only once. An
 * instance serves one thread.
 */
final class FieldRows {
  private final Shape shape;
  private final float[] u;
  private final float[] v;
  private final float[] w;
  private final boolean flat;
  private final double step;
  private final AffineTransform onward;
  private final double[] matrix;
  private final double[] first = new double[3];
  private final double[] origin = new double[3];

  /** The steps at the nodes of the present line, times the matrix. */
  private final double[] nodes;

  /**
   * Prepares rows whose voxels lie a step apart in the field.
   *
   * @param onward takes displaced indices to those that are wanted
   */
  FieldRows(DisplacementField field, double step, AffineTransform onward) {
    shape = field.grid().shape();
    flat = field.dimension() < 3;
    u = field.steps(0);
    v = field.steps(1);
    w = field.steps(flat ? 0 : 2);
    this.step = step;
    this.onward = onward;
    matrix = onward.linear();
    nodes = new double[3 * shape.length(0) + 3];
  }

  /** Whether a mapping into a field's indices keeps rows of this length along its first axis. */
  static boolean suit(AffineTransform into, int length) {
    double[] column = Arrays.copyOf(into.column(0), 3);
    return (Math.abs(column[1]) + Math.abs(column[2])) * length <= 2.5e-6;
  }

  /** Fills the row that starts at an index of the field, laid out as {@link IndexMap} has it. */
  void fill(double[] start, double[] indices) {
    System.arraycopy(start, 0, first, 0, start.length);
    onward.apply(first, origin);
    takeNodes(
        FieldReader.within(first[1], shape.length(1)),
        FieldReader.within(first[2], shape.length(2)));
    interpolate(indices);
  }

  private void takeNodes(float y, float z) {
    int nx = shape.length(0);
    int row = ((int) z * shape.length(1) + (int) y) * nx;
    int dy = (int) y < shape.length(1) - 1 ? nx : 0;
    int dz = (int) z < shape.length(2) - 1 ? shape.stride(2) : 0;
    float fy = y - (int) y;
    float fz = z - (int) z;
    double[] m = matrix;
    for (int at = row, to = 0; at < row + nx; at++, to += 3) {
      int far = at + dz;
      double a = mix(mix(u[at], u[at + dy], fy), mix(u[far], u[far + dy], fy), fz);
      double b = mix(mix(v[at], v[at + dy], fy), mix(v[far], v[far + dy], fy), fz);
      double c = flat ? 0 : mix(mix(w[at], w[at + dy], fy), mix(w[far], w[far + dy], fy), fz);
      nodes[to] = m[0] * a + m[1] * b + m[2] * c;
      nodes[to + 1] = m[3] * a + m[4] * b + m[5] * c;
      nodes[to + 2] = m[6] * a + m[7] * b + m[8] * c;
    }
  }

  private void interpolate(double[] indices) {
    double[] line = nodes;
    double x = origin[0];
    double y = origin[1];
    double z = origin[2];
    double strideX = step * matrix[0];
    double strideY = step * matrix[3];
    double strideZ = step * matrix[6];
    double along = first[0];
    double last = shape.length(0) - 1;
    for (int at = 0;
        at < indices.length;
        at += IndexMap.STRIDE, along += step, x += strideX, y += strideY, z += strideZ) {
      double place = along > 0 ? along < last ? along : last : 0;
      int node = (int) place;
      double fraction = place - node;
      node *= 3;
      indices[at] = x + (line[node] + fraction * (line[node + 3] - line[node]));
      indices[at + 1] = y + (line[node + 1] + fraction * (line[node + 4] - line[node + 1]));
      indices[at + 2] = z + (line[node + 2] + fraction * (line[node + 5] - line[node + 2]));
    }
  }
}
