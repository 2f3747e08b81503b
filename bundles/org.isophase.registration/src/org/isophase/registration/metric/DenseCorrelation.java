package org.isophase.registration.metric;

import org.isophase.tensor.Workers;

/**
 * The slope and curvature of the cost ½·Σ log(1 + ε − ρ²) over small windows, as a fixed image f
 * and a moving one m are drawn apart by equal and opposite halves of a step. Here ρ is their
 * correlation within a window, if it is positive, and ε the least misfit. With f̂ and m̂ the values
 * in standard scores of the window, it adds for each of its voxels
 *
 * <pre>
 * slope      ½·ρ·((ρ·m̂ − f̂)·∇m̂ − (ρ·f̂ − m̂)·∇f̂) / (1 + ε − ρ²)
 * curvature  (ρ² + damping)·d·dᵀ / (1 + ε − ρ²),  d = ½·(∇f̂ + ∇m̂)
 * </pre>
 *
 * <p>Swapping the images only changes the slope's sign. Windows are made of {@link Cells}, and
 * derivatives are by steps in cells.
 */
final class DenseCorrelation implements DenseCost {
  /** The weight of a neighbouring cell in the window in which intensities are compared. */
  private final float NEIGHBOUR = K.f("nb", 0.3);

  /** Noise adds to the curvature, which would keep the steps too short; this share is taken. */
  private final float SIGNAL = K.f("signal", 0.8);

  /** In cells: the images' brightness is made equal over this width. */
  private static final double SHADING = 2.5;

  /** A mean square well below this is background, whose brightness is left as it is. */
  private static final float DARK = 0.001f;

  /** Windows with less variance than this hold little but noise. */
  private final float LEAST_VARIANCE = K.f("lv", 1e-5);

  final float LIKE = K.f("like", 2);
  final float LEVEL = K.f("level", 1);

  /** Where the match is poor its curvature is unknown, and steps are kept short. */
  private final float DAMPING = K.f("damp", 0.05);

  private static final int MOMENTS = 6;

  private final Cells cells;
  private final float leastMisfit;
  private final Workers workers;
  private final int nx;
  private final int ny;
  private final int nz;

  /** The voxels of a cell along each axis. */
  private final int sideX;

  private final int sideY;
  private final int sideZ;

  /** For each cell: the count of voxels, and the sums of f, m, f², m² and f·m. */
  private final float[][] moments;

  /**
   * For each cell: the same over its window, then the factors of its pull, and at last its
   * curvature.
   */
  private final float[][] windows;

  private final CellWindow window;
  private final float[][] gradient;

  /**
   * Prepares for any number of comparisons; the least misfit keeps well matched windows from
   * outweighing the others.
   */
  DenseCorrelation(Cells cells, float leastMisfit, Workers workers) {
    this.cells = cells;
    this.leastMisfit = leastMisfit;
    this.workers = workers;
    nx = cells.voxels().shape().length(0);
    ny = cells.voxels().shape().length(1);
    nz = cells.voxels().shape().length(2);
    sideX = cells.box().length(0);
    sideY = cells.box().length(1);
    sideZ = nz > 1 ? cells.box().length(2) : 1;

    moments = zeros(MOMENTS, cells.count(), workers);
    windows = zeros(MOMENTS, cells.count(), workers);
    window = new CellWindow(cells.grid().shape(), NEIGHBOUR);
    gradient = zeros(3, cells.count(), workers);
  }

  private static float[][] zeros(int count, int length, Workers workers) {
    return workers.map(count, _ -> new float[length]).toArray(float[][]::new);
  }

  @Override
  public Forces compare(float[] fixed, float[] moving) {
    cells.forEach(workers, (cell, x, y, z) -> gather(fixed, moving, cell, x, y, z));
    float[] gain = levelled();
    workers.forEach(
        windows.length,
        part -> {
          System.arraycopy(moments[part], 0, windows[part], 0, cells.count());
          window.apply(windows[part]);
        });
    int length = cells.grid().shape().length(0);
    int stretch = length * Math.max(1, 2000 / length);
    double[] totals =
        workers.sum(
            Math.ceilDiv(cells.count(), stretch),
            2,
            part -> factorise(part * stretch, Math.min(cells.count(), (part + 1) * stretch)));
    window.apply(windows, workers);
    cells.forEach(
        workers, (cell, x, y, z) -> differentiate(fixed, moving, gain[cell], cell, x, y, z));
    return new Forces(cells, gradient, windows, 1 - totals[0] / (totals[1] + Double.MIN_NORMAL));
  }

  private void gather(float[] fixed, float[] moving, int cell, int x0, int y0, int z0) {

    float count = 0;
    float sumF = 0;
    float sumM = 0;
    float ff = 0;
    float mm = 0;
    float fm = 0;
    int width = Math.min(sideX, nx - x0);
    for (int z = z0; z < Math.min(nz, z0 + sideZ); z++) {
      for (int y = y0; y < Math.min(ny, y0 + sideY); y++) {
        for (int i = (z * ny + y) * nx + x0, end = i + width; i < end; i++) {
          float f = fixed[i];
          float m = moving[i];
          if (!Float.isNaN(f + m)) {
            count++;
            sumF += f;
            sumM += m;
            ff += f * f;
            mm += m * m;
            fm += f * m;
          }
        }
      }
    }
    moments[0][cell] = count;
    moments[1][cell] = sumF;
    moments[2][cell] = sumM;
    moments[3][cell] = ff;
    moments[4][cell] = mm;
    moments[5][cell] = fm;
  }

  /**
   * Shading is a ramp within a window, which a shift could imitate. Scales f in each cell to the
   * brightness of m around it, and returns the factors.
   */
  private float[] levelled() {
    float[][] power = cells.smoothed(new float[][] {moments[3], moments[4]}, SHADING, workers);
    float[] gain = power[0];
    float[] other = power[1];
    float floor = DARK * cells.box().size();
    workers.forRanges(
        gain.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            gain[i] = LEVEL == 0 ? 1 : (float) Math.sqrt((other[i] + floor) / (gain[i] + floor));
            moments[1][i] *= gain[i];
            moments[3][i] *= gain[i] * gain[i];
            moments[5][i] *= gain[i];
          }
        });
    return gain;
  }

  /**
   * A voxel's pulls on ∇m and on ∇f are linear in 1, f and m. Finds each window's five factors and
   * its stiffness, and sums the match.
   */
  private double[] factorise(int from, int to) {
    float[] first = windows[0];
    float[] second = windows[1];
    float[] third = windows[2];
    float[] fourth = windows[3];
    float[] fifth = windows[4];
    float[] sixth = windows[5];
    double matched = 0;
    double all = 0;
    for (int i = from; i < to; i++) {
      float n = first[i];
      if (n >= 1) {
        float share = 1 / n;
        float meanF = second[i] * share;
        float meanM = third[i] * share;
        float ownF = positive(fourth[i] * share - meanF * meanF);
        float ownM = positive(fifth[i] * share - meanM * meanM);
        float varianceF = ownF + LEAST_VARIANCE;
        float varianceM = ownM + LEAST_VARIANCE;
        float covariance = positive(sixth[i] * share - meanF * meanM);
        float product = varianceF * varianceM;
        float square = 1 - positive(1 - covariance * covariance / product);
        // An edge far stronger in one scan than in the other, such as a lesion's, is not the same
        // edge.
        float likeness = 4 * product / ((varianceF + varianceM) * (varianceF + varianceM));
        float weight =
            (LIKE == 2 ? likeness * likeness : LIKE == 1 ? likeness : 1)
                / (1 + leastMisfit - square);
        first[i] = -weight * covariance / product;
        second[i] = weight * square / varianceM;
        third[i] = -first[i] * meanF - second[i] * meanM;
        fourth[i] = weight * square / varianceF;
        fifth[i] = -first[i] * meanM - fourth[i] * meanF;
        sixth[i] = weight * (square + DAMPING) / (float) Math.sqrt(product);
        double structure = Math.sqrt(ownF * ownM);
        matched += structure * square;
        all += structure;
      } else {
        first[i] = second[i] = third[i] = fourth[i] = fifth[i] = sixth[i] = 0;
      }
    }
    return new double[] {matched, all};
  }

  /** The quick compiler would call {@link Math#max}. */
  private static float positive(float value) {
    return value > 0 ? value : 0;
  }

  /** The sums are variables, not an array, so that they stay in registers. */
  private void differentiate(
      float[] fixed, float[] moving, float gain, int cell, int x0, int y0, int z0) {

    float cross = windows[0][cell];
    float ofMoving = windows[1][cell];
    float onMoving = windows[2][cell];
    float ofFixed = windows[3][cell];
    float onFixed = windows[4][cell];
    float sumX = 0;
    float sumY = 0;
    float sumZ = 0;
    float xx = 0;
    float yy = 0;
    float zz = 0;
    float xy = 0;
    float xz = 0;
    float yz = 0;
    int first = Math.max(1, x0);
    int width = Math.min(nx - 1, x0 + sideX) - first;
    // A blank cell, as outside a stripped brain, pulls at nothing.
    int lastZ = moments[3][cell] + moments[4][cell] > 0 ? Math.min(nz, z0 + sideZ) : z0;
    for (int z = z0; z < lastZ; z++) {
      int below = z > 0 ? nx * ny : 0;
      int above = z < nz - 1 ? nx * ny : 0;
      for (int y = Math.max(1, y0); y < Math.min(ny - 1, y0 + sideY); y++) {
        for (int i = (z * ny + y) * nx + first, end = i + width; i < end; i++) {
          float f = gain * fixed[i];
          float m = moving[i];
          float pullM = onMoving + cross * f + ofMoving * m;
          float pullF = onFixed + cross * m + ofFixed * f;
          float fx = gain * (fixed[i + 1] - fixed[i - 1]);
          float fy = gain * (fixed[i + nx] - fixed[i - nx]);
          float fz = gain * (fixed[i + above] - fixed[i - below]);
          float mx = moving[i + 1] - moving[i - 1];
          float my = moving[i + nx] - moving[i - nx];
          float mz = moving[i + above] - moving[i - below];
          float dx = fx + mx;
          float dy = fy + my;
          float dz = fz + mz;
          if (!Float.isNaN(pullM + dx + dy + dz)) {
            sumX += pullM * mx - pullF * fx;
            sumY += pullM * my - pullF * fy;
            sumZ += pullM * mz - pullF * fz;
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
    // Central differences span two voxels, each image counts half, and a cell counts as one.
    float x = sideX / 4f;
    float y = sideY / 4f;
    float z = sideZ / 4f;
    float share = 1f / (sideX * sideY * sideZ);
    float stiffness = SIGNAL * share * windows[5][cell];
    store(gradient, 0, cell, share, x * sumX, y * sumY, z * sumZ);
    store(windows, 0, cell, stiffness, x * x * xx, y * y * yy, z * z * zz);
    store(windows, 3, cell, stiffness, x * y * xy, x * z * xz, y * z * yz);
  }

  private static void store(
      float[][] parts, int part, int cell, float factor, float a, float b, float c) {
    parts[part][cell] = factor * a;
    parts[part + 1][cell] = factor * b;
    parts[part + 2][cell] = factor * c;
  }
}
