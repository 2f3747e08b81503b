package org.isophase.method.intensity.internal;

import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Sums over the voxels of each small cell, for a fixed image f and a warped one m: the count, f, m,
 * f², m², f·m; then ∇m times 1, f and m; then the products xx, yy, zz, xy, xz and yz of ∇m.
 */
final class CellMoments {
  static final int SIDE = 3;
  static final int SUMS = 21;

  private final float[] fixed;
  private final float[] moving;
  private final int nx;
  private final int ny;
  private final int nz;
  private final float[][] sums;

  private CellMoments(ScalarImage fixed, ScalarImage warped, float[][] sums) {
    this.fixed = fixed.values();
    moving = warped.values();
    nx = fixed.grid().shape().length(0);
    ny = fixed.grid().shape().length(1);
    nz = fixed.grid().shape().length(2);
    this.sums = sums;
  }

  /** Fills one array for each sum. The images share a grid. */
  static void fill(
      ScalarImage fixed, ScalarImage warped, Shape cells, float[][] sums, Workers workers) {
    var moments = new CellMoments(fixed, warped, sums);
    int length = cells.length(0);
    workers.forRanges(
        cells.lines(0),
        64 * length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int y = SIDE * (row % cells.length(1));
            int z = SIDE * (row / cells.length(1));
            for (int x = 0; x < length; x++) {
              moments.gather(row * length + x, SIDE * x, y, z);
            }
          }
        });
  }

  /** The sums are variables, not an array, so that they stay in registers. */
  private void gather(int cell, int x0, int y0, int z0) {
    float[] in = moving;
    float count = 0;
    float sumF = 0;
    float sumM = 0;
    float ff = 0;
    float mm = 0;
    float fm = 0;
    float sumX = 0;
    float sumY = 0;
    float sumZ = 0;
    float fx = 0;
    float fy = 0;
    float fz = 0;
    float mx = 0;
    float my = 0;
    float mz = 0;
    float xx = 0;
    float yy = 0;
    float zz = 0;
    float xy = 0;
    float xz = 0;
    float yz = 0;
    int first = Math.max(1, x0);
    int width = Math.min(nx - 1, x0 + SIDE) - first;
    for (int z = z0; z < Math.min(nz, z0 + SIDE); z++) {
      int below = z > 0 ? nx * ny : 0;
      int above = z < nz - 1 ? nx * ny : 0;
      for (int y = Math.max(1, y0); y < Math.min(ny - 1, y0 + SIDE); y++) {
        for (int i = (z * ny + y) * nx + first, end = i + width; i < end; i++) {
          float f = fixed[i];
          float m = in[i];
          float dx = in[i + 1] - in[i - 1];
          float dy = in[i + nx] - in[i - nx];
          float dz = in[i + above] - in[i - below];
          if (!Float.isNaN(f + m + dx + dy + dz)) {
            count++;
            sumF += f;
            sumM += m;
            ff += f * f;
            mm += m * m;
            fm += f * m;
            sumX += dx;
            sumY += dy;
            sumZ += dz;
            fx += f * dx;
            fy += f * dy;
            fz += f * dz;
            mx += m * dx;
            my += m * dy;
            mz += m * dz;
            xx += dx * dx;
            yy += dy * dy;
            zz += dz * dz;
            xy += dx * dy;
            xz += dx * dz;
            yz += dy * dz;
          }
        }
      }
    }
    store(cell, 0, count, sumF, sumM);
    store(cell, 3, ff, mm, fm);
    store(cell, 6, sumX, sumY, sumZ);
    store(cell, 9, fx, fy, fz);
    store(cell, 12, mx, my, mz);
    store(cell, 15, xx, yy, zz);
    store(cell, 18, xy, xz, yz);
  }

  private void store(int cell, int sum, float first, float second, float third) {
    sums[sum][cell] = first;
    sums[sum + 1][cell] = second;
    sums[sum + 2][cell] = third;
  }
}
