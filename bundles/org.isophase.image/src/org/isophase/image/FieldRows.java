package org.isophase.image;

import java.util.Arrays;

/**
 * Displaces rows that run along a field's own first axis, which need each node only once. An
 * instance serves one thread.
 */
final class FieldRows {
  private final FieldReader reader;
  private final int length;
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
    reader = FieldReader.of(field);
    length = field.grid().shape().length(0);
    this.step = step;
    this.onward = onward;
    matrix = onward.linear();
    nodes = new double[3 * length + 3];
  }

  /** Whether a mapping into a field's indices keeps rows of this length along its first axis. */
  static boolean suit(AffineTransform into, int voxels) {
    double[] column = Arrays.copyOf(into.column(0), 3);
    return (Math.abs(column[1]) + Math.abs(column[2])) * voxels <= 2.5e-6;
  }

  /** Fills the row that starts at an index of the field, laid out as {@link IndexMap} has it. */
  void fill(double[] start, double[] indices) {
    System.arraycopy(start, 0, first, 0, start.length);
    onward.apply(first, origin);
    reader.line(first[1], first[2], matrix, nodes);
    interpolate(indices);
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
    double last = length - 1;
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
