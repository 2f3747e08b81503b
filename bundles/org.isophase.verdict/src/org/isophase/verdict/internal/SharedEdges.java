package org.isophase.verdict.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * What a pair can tell of a motion at one scale: in each small cell, the precision
 *
 * <pre>
 * H = (r² − chance) / (1 + ε − r²) · S / (tr S · spacing²),  S = Σ ½·(∇f·∇mᵀ + ∇m·∇fᵀ)
 * </pre>
 *
 * <p>where r is the correlation of the two gradients nearby. Noise is not shared, so it adds
 * nothing to S; an edge fixes the motion across it and not along it; and the sign of the contrast
 * cancels.
 *
 * @param grid the cells' centres
 * @param precision H's elements xx, yy, zz, xy, xz and yz, along the grid's axes
 * @param brightness the fixed scan's mean in each cell; NaN where the scans do not overlap
 * @param sharpness spacing·√((1 − r²) / r²) for the mean r² of the edges: how closely this scale
 *     defines what corresponds
 * @param fit each cell's r²
 * @param contrast the size of the gradients in each cell
 * @param meanFit the mean r² of the edges, less chance
 * @param telling 1 for a cell whose r² is well beyond chance, and otherwise 0
 */
record SharedEdges(
    Grid grid,
    float[][] precision,
    float[] brightness,
    double sharpness,
    float[] fit,
    float[] contrast,
    double meanFit,
    float[] telling) {
  /** Of a cell, in voxels. */
  static final int SIDE = 4;

  /** In cells: the window of the correlation. */
  private static final double WINDOW = 0.6;

  /** Even a perfect match leaves this much doubt about an edge's place. */
  private static final float LEAST_MISFIT = 0.05f;

  /** Unrelated gradients reach about this r² in a window of a volume, and of a plane. */
  private static final float CHANCE_IN_VOLUME = 0.01f;

  private static final float CHANCE_IN_PLANE = 0.05f;

  /** Noise hardly ever reaches this multiple of that. */
  private static final float BEYOND_CHANCE = 4;

  /** The mean squared gradient below which a cell holds nothing but rounding. */
  private static final float FLAT = 1e-6f;

  /** The sums after S's six elements: of |∇f|², |∇m|² and f, and the count of voxels. */
  private static final int OF_FIXED = 6;

  private static final int OF_MOVING = 7;
  private static final int BRIGHTNESS = 8;
  private static final int COUNT = 9;

  static SharedEdges of(
      RegistrationRequest pair, Transform fixedToMoving, double spacing, Workers workers) {
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    float[] moving =
        new Resampler(fixed.grid(), fixedToMoving, Interpolation.LINEAR)
            .resample(pair.movingLevel(spacing, workers), Float.NaN, workers)
            .values();
    Grid grid = cellsOf(fixed.grid());
    Shape cells = grid.shape();
    float[][] sums = new float[COUNT + 1][cells.size()];
    workers.forRanges(
        cells.lines(0),
        200 * cells.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int x = 0; x < cells.length(0); x++) {
              gather(
                  fixed,
                  moving,
                  SIDE * x,
                  SIDE * (row % cells.length(1)),
                  SIDE * (row / cells.length(1)),
                  sums,
                  row * cells.length(0) + x);
            }
          }
        });
    float[] trace = new float[cells.size()];
    for (int i = 0; i < trace.length; i++) {
      trace[i] = sums[0][i] + sums[1][i] + sums[2][i];
    }
    List<float[]> parts = List.of(trace, sums[OF_FIXED], sums[OF_MOVING]);
    List<float[]> near =
        workers.map(
            parts.size(),
            i ->
                Filters.gaussian(new ScalarImage(grid, parts.get(i)), WINDOW, Workers.SERIAL)
                    .values());
    float chance = grid.dimension() == 2 ? CHANCE_IN_PLANE : CHANCE_IN_VOLUME;
    float flat = FLAT * (float) Math.pow(SIDE, grid.dimension());
    float area = (float) Math.pow(fixed.grid().meanSpacing(), 2);
    float[] telling = new float[trace.length];
    float[] fit = new float[trace.length];
    float[] contrast = new float[trace.length];
    double matched = 0;
    double structure = 0;
    for (int i = 0; i < trace.length; i++) {
      float shared = near.get(0)[i];
      float square = shared * shared / ((near.get(1)[i] + flat) * (near.get(2)[i] + flat));
      double strength = Math.sqrt(near.get(1)[i] * near.get(2)[i]);
      matched += strength * (square - chance);
      structure += strength;
      fit[i] = square;
      contrast[i] = (float) Math.sqrt(strength);
      telling[i] = square > BEYOND_CHANCE * chance ? 1 : 0;
      float weight =
          square > chance ? (square - chance) / ((1 + LEAST_MISFIT - square) * shared * area) : 0;
      for (int element = 0; element < OF_FIXED; element++) {
        sums[element][i] *= weight;
      }
      sums[BRIGHTNESS][i] /= sums[COUNT][i];
    }
    double mean = Math.max(chance / 10, matched / (structure + Double.MIN_NORMAL));
    return new SharedEdges(
        grid,
        Arrays.copyOf(sums, OF_FIXED),
        sums[BRIGHTNESS],
        Math.sqrt(area * (1 - mean) / mean),
        fit,
        contrast,
        mean,
        telling);
  }

  private static Grid cellsOf(Grid voxels) {
    return voxels.sampled(
        voxels.shape().map(length -> Math.ceilDiv(length, SIDE)),
        Vectors.filled(voxels.dimension(), SIDE),
        Vectors.filled(voxels.dimension(), (SIDE - 1) / 2.0));
  }

  private static void gather(
      ScalarImage image, float[] m, int x0, int y0, int z0, float[][] sums, int cell) {
    float[] f = image.values();
    int nx = image.grid().shape().length(0);
    int ny = image.grid().shape().length(1);
    int nz = image.grid().shape().length(2);
    float xx = 0;
    float yy = 0;
    float zz = 0;
    float xy = 0;
    float xz = 0;
    float yz = 0;
    float ofFixed = 0;
    float ofMoving = 0;
    float brightness = 0;
    float count = 0;
    int first = Math.max(1, x0);
    int width = Math.min(nx - 1, x0 + SIDE) - first;
    for (int z = z0; z < Math.min(nz, z0 + SIDE); z++) {
      int below = z > 0 ? nx * ny : 0;
      int above = z < nz - 1 ? nx * ny : 0;
      for (int y = Math.max(1, y0); y < Math.min(ny - 1, y0 + SIDE); y++) {
        for (int i = (z * ny + y) * nx + first, end = i + width; i < end; i++) {
          float fx = f[i + 1] - f[i - 1];
          float fy = f[i + nx] - f[i - nx];
          float fz = f[i + above] - f[i - below];
          float mx = m[i + 1] - m[i - 1];
          float my = m[i + nx] - m[i - nx];
          float mz = m[i + above] - m[i - below];
          float own = fx * fx + fy * fy + fz * fz;
          float other = mx * mx + my * my + mz * mz;
          if (!Float.isNaN(own + other + f[i])) {
            xx += fx * mx;
            yy += fy * my;
            zz += fz * mz;
            xy += fx * my + fy * mx;
            xz += fx * mz + fz * mx;
            yz += fy * mz + fz * my;
            ofFixed += own;
            ofMoving += other;
            brightness += f[i];
            count++;
          }
        }
      }
    }
    float[] found = {xx, yy, zz, xy / 2, xz / 2, yz / 2, ofFixed, ofMoving, brightness, count};
    for (int sum = 0; sum < found.length; sum++) {
      sums[sum][cell] = found[sum];
    }
  }
}
