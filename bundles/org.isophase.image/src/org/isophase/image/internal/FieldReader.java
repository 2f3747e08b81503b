package org.isophase.image.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/** Interpolates a field's steps. A plane is a volume of one slice with no third step. */
public final class FieldReader {
  private final float[][] steps;
  private final int nx;
  private final int ny;
  private final int nz;

  /** Reads steps of this shape. */
  public FieldReader(Shape shape, float[][] steps) {
    this.steps = steps;
    nx = shape.length(0);
    ny = shape.length(1);
    nz = shape.length(2);
  }

  static FieldReader of(DisplacementField field) {
    float[][] steps = new float[field.dimension()][];
    Arrays.setAll(steps, field::steps);
    return new FieldReader(field.grid().shape(), steps);
  }

  /** Writes a continuous index plus its step into three places of {@code out}. */
  public void displace(double x, double y, double z, double[] out, int to) {
    float cx = within(x, nx);
    float cy = within(y, ny);
    float cz = within(z, nz);
    int ix = (int) cx;
    int iy = (int) cy;
    int iz = (int) cz;
    int at = (iz * ny + iy) * nx + ix;
    int dx = ix < nx - 1 ? 1 : 0;
    int dy = iy < ny - 1 ? nx : 0;
    int dz = iz < nz - 1 ? nx * ny : 0;
    out[to] = x;
    out[to + 1] = y;
    out[to + 2] = z;
    for (int axis = 0; axis < steps.length; axis++) {
      float near = across(steps[axis], at, dy, dz, cy - iy, cz - iz);
      out[to + axis] +=
          near + (cx - ix) * (across(steps[axis], at + dx, dy, dz, cy - iy, cz - iz) - near);
    }
  }

  /** Displaces a row of indices, laid out as {@link IndexMap} has them, in place. */
  void displaceEach(double[] indices) {
    for (int at = 0; at < indices.length; at += IndexMap.STRIDE) {
      displace(indices[at], indices[at + 1], indices[at + 2], indices, at);
    }
  }

  /**
   * Fills a row that runs along the field's own first axis, which needs each node only once.
   * Returns false for any other.
   *
   * @param start the row's first index in the field
   * @param into whose first column leads to the next
   * @param onward takes displaced indices to those that are wanted
   */
  boolean alongRow(double[] start, AffineTransform into, AffineTransform onward, double[] indices) {
    double[] step = Arrays.copyOf(into.column(0), 3);
    if ((Math.abs(step[1]) + Math.abs(step[2])) * indices.length > 1e-5) {
      return false;
    }
    double[] first = Arrays.copyOf(start, 3);
    float[] nodes = nodes(within(first[1], ny), within(first[2], nz), onward.linear());
    interpolate(
        nodes,
        first[0],
        step[0],
        onward.apply(first),
        Vectors.times(onward.column(0), step[0]),
        indices);
    return true;
  }

  /** The steps at the nodes of a line, times a matrix. */
  private float[] nodes(float y, float z, double[] m) {
    int row = ((int) z * ny + (int) y) * nx;
    int dy = (int) y < ny - 1 ? nx : 0;
    int dz = (int) z < nz - 1 ? nx * ny : 0;
    float fy = y - (int) y;
    float fz = z - (int) z;
    float[] nodes = new float[3 * nx + 3];
    for (int x = 0; x < nx; x++) {
      float u = across(steps[0], row + x, dy, dz, fy, fz);
      float v = across(steps[1], row + x, dy, dz, fy, fz);
      float w = steps.length > 2 ? across(steps[2], row + x, dy, dz, fy, fz) : 0;
      nodes[3 * x] = (float) (m[0] * u + m[1] * v + m[2] * w);
      nodes[3 * x + 1] = (float) (m[3] * u + m[4] * v + m[5] * w);
      nodes[3 * x + 2] = (float) (m[6] * u + m[7] * v + m[8] * w);
    }
    return nodes;
  }

  private void interpolate(
      float[] nodes,
      double start,
      double step,
      double[] origin,
      double[] stride,
      double[] indices) {
    double x = origin[0];
    double y = origin[1];
    double z = origin[2];
    double along = start;
    for (int at = 0;
        at < indices.length;
        at += IndexMap.STRIDE, along += step, x += stride[0], y += stride[1], z += stride[2]) {
      float place = within(along, nx);
      int node = (int) place;
      float fraction = place - node;
      node *= 3;
      indices[at] = x + (nodes[node] + fraction * (nodes[node + 3] - nodes[node]));
      indices[at + 1] = y + (nodes[node + 1] + fraction * (nodes[node + 4] - nodes[node + 1]));
      indices[at + 2] = z + (nodes[node + 2] + fraction * (nodes[node + 5] - nodes[node + 2]));
    }
  }

  private static float within(double index, int length) {
    return index > 0 ? index < length - 1 ? (float) index : length - 1 : 0;
  }

  private static float across(float[] values, int at, int dy, int dz, float fy, float fz) {
    float near = values[at] + fy * (values[at + dy] - values[at]);
    return near + fz * (values[at + dz] + fy * (values[at + dz + dy] - values[at + dz]) - near);
  }
}
