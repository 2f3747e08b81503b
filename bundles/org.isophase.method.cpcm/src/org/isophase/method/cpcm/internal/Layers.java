package org.isophase.method.cpcm.internal;

import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;

/** Reads an image on the surface of a cylinder. */
final class Layers {
  private Layers() {}

  /**
   * Writes the layer at a radius, the angle varying fastest. Beyond its borders the image reads as
   * zero.
   */
  static void sample(
      ScalarImage image,
      AffineTransform toIndex,
      double radius,
      int angles,
      int height,
      float[] out,
      int to) {
    double[] along = toIndex.column(2);
    double[] point = {0, 0, -(height - 1) / 2.0};
    double[] start = new double[3];
    for (int angle = 0; angle < angles; angle++) {
      point[0] = radius * Math.cos(2 * Math.PI * angle / angles);
      point[1] = radius * Math.sin(2 * Math.PI * angle / angles);
      toIndex.apply(point, start);
      line(image, start, along, height, out, to + angle, angles);
    }
  }

  private static void line(
      ScalarImage image,
      double[] start,
      double[] step,
      int count,
      float[] out,
      int to,
      int stride) {
    float[] values = image.values();
    Shape shape = image.grid().shape();
    int nx = shape.length(0);
    int ny = shape.length(1);
    int slice = shape.length(2) == 1 ? 0 : nx * ny;
    int lastZ = Math.max(1, shape.length(2) - 1);
    for (int i = 0; i < count; i++) {
      float x = (float) (start[0] + i * step[0]);
      float y = (float) (start[1] + i * step[1]);
      float z = (float) (start[2] + i * step[2]);
      if (x >= 0 && x < nx - 1 && y >= 0 && y < ny - 1 && z >= 0 && z < lastZ) {
        int at = (int) z * slice + (int) y * nx + (int) x;
        out[to + i * stride] =
            Trilinear.sample(values, at, 1, nx, slice, x - (int) x, y - (int) y, z - (int) z);
      }
    }
  }
}
