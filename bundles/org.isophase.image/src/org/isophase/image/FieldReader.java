package org.isophase.image;

import java.io.Serializable;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;

/** Interpolates a field's steps. A plane is a volume of one slice with no third step. */
final class FieldReader implements Serializable {
  private static final long serialVersionUID = 1;
  private final float[] u;
  private final float[] v;
  private final float[] w;
  private final boolean flat;
  private final int nx;
  private final int ny;
  private final int nz;

  /** Reads steps of this shape. */
  FieldReader(Shape shape, float[][] steps) {
    u = steps[0];
    v = steps[1];
    flat = steps.length < 3;
    w = steps[flat ? 0 : 2];
    nx = shape.length(0);
    ny = shape.length(1);
    nz = shape.length(2);
  }

  /** Writes a continuous index plus its step into three places of {@code out}. */
  void displace(double x, double y, double z, double[] out, int to) {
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
    float fx = cx - ix;
    float fy = cy - iy;
    float fz = cz - iz;
    out[to] = x + Trilinear.sample(u, at, dx, dy, dz, fx, fy, fz);
    out[to + 1] = y + Trilinear.sample(v, at, dx, dy, dz, fx, fy, fz);
    out[to + 2] = flat ? z : z + Trilinear.sample(w, at, dx, dy, dz, fx, fy, fz);
  }

  /**
   * Writes four numbers for each axis: the step at a continuous index, and its slopes along the
   * three axes. A plane's third four stay as they are. Before the first node, unlike in {@link
   * #displace}, the neighbour must not count: the slope is 0 there.
   */
  void linearise(double x, double y, double z, float[] out) {
    float cx = within(x, nx);
    float cy = within(y, ny);
    float cz = within(z, nz);
    int ix = (int) cx;
    int iy = (int) cy;
    int iz = (int) cz;
    int at = (iz * ny + iy) * nx + ix;
    int dx = x >= 0 && ix < nx - 1 ? 1 : 0;
    int dy = y >= 0 && iy < ny - 1 ? nx : 0;
    int dz = z >= 0 && iz < nz - 1 ? nx * ny : 0;
    float fx = cx - ix;
    float fy = cy - iy;
    float fz = cz - iz;
    for (int to = 0; to < (flat ? 8 : 12); to += 4) {
      float[] values = to == 0 ? u : to == 4 ? v : w;
      float first = values[at];
      float byX = values[at + dx] - first;
      float byY = values[at + dy] - first;
      float byZ = values[at + dz] - first;
      float byXy = values[at + dx + dy] - first - byX - byY;
      float byXz = values[at + dx + dz] - first - byX - byZ;
      float byYz = values[at + dy + dz] - first - byY - byZ;
      float byAll = values[at + dx + dy + dz] - first - byX - byY - byZ - byXy - byXz - byYz;
      float twist = byXy + fz * byAll;
      float alongX = byX + fz * byXz + fy * twist;
      float alongY = byY + fz * byYz;
      out[to] = first + fz * byZ + fy * alongY + fx * alongX;
      out[to + 1] = alongX;
      out[to + 2] = alongY + fx * twist;
      out[to + 3] = byZ + fx * byXz + fy * (byYz + fx * byAll);
    }
  }

  /** Displaces a row of indices, laid out as {@link IndexMap} has them, in place. */
  void displaceEach(double[] indices) {
    for (int at = 0; at < indices.length; at += IndexMap.STRIDE) {
      displace(indices[at], indices[at + 1], indices[at + 2], indices, at);
    }
  }

  private static float within(double index, int length) {
    return index > 0 ? index < length - 1 ? (float) index : length - 1 : 0;
  }
}
