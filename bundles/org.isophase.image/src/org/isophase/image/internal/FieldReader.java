package org.isophase.image.internal;

import java.util.Arrays;
import org.isophase.image.DisplacementField;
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
  void displaceRow(double[] indices) {
    int last = indices.length - IndexMap.STRIDE;
    // A row along the field's own first axis needs each node only once.
    if (Math.abs(indices[last + 1] - indices[1]) + Math.abs(indices[last + 2] - indices[2])
        > 1e-6) {
      for (int at = 0; at <= last; at += IndexMap.STRIDE) {
        displace(indices[at], indices[at + 1], indices[at + 2], indices, at);
      }
      return;
    }
    float cy = within(indices[1], ny);
    float cz = within(indices[2], nz);
    int row = ((int) cz * ny + (int) cy) * nx;
    float[] line = new float[3 * nx + 3];
    for (int axis = 0; axis < steps.length; axis++) {
      for (int x = 0; x < nx; x++) {
        line[3 * x + axis] =
            across(
                steps[axis],
                row + x,
                (int) cy < ny - 1 ? nx : 0,
                (int) cz < nz - 1 ? nx * ny : 0,
                cy - (int) cy,
                cz - (int) cz);
      }
    }
    for (int at = 0; at <= last; at += IndexMap.STRIDE) {
      float cx = within(indices[at], nx);
      int node = 3 * (int) cx;
      float fraction = cx - (int) cx;
      indices[at] += line[node] + fraction * (line[node + 3] - line[node]);
      indices[at + 1] += line[node + 1] + fraction * (line[node + 4] - line[node + 1]);
      indices[at + 2] += line[node + 2] + fraction * (line[node + 5] - line[node + 2]);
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
