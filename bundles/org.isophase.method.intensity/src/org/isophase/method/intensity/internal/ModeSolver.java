package org.isophase.method.intensity.internal;

import java.util.Arrays;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Solves (Φᵀ·H·Φ + S⁻¹)·δ = r for the change δ of a {@link SmoothField}, by preconditioned
 * conjugate gradients. H only steers the step, so it is summed in as few blocks as the modes allow.
 */
final class ModeSolver {
  /** The shortest half wave spans so many blocks. */
  private static final double BLOCKS_PER_HALF_WAVE = 1.8;

  /** The preconditioner takes this share of the mean curvature, since most places have less. */
  private static final float TYPICAL = 0.3f;

  private static final int SAMPLES = 100;

  private final Modes modes;
  private final Grid cells;
  private final Grid blocks;
  private final BlockSums sums;
  private final ModeTable table;
  private final int n;
  private final float[][][] curvature;
  private final float[][] motion;

  /** A solver serves any number of steps on some cells. */
  ModeSolver(Modes modes, Grid cells) {
    this.modes = modes;
    this.cells = cells;
    n = cells.dimension();
    double side = Math.max(1, modes.halfWave() / cells.meanSpacing() / BLOCKS_PER_HALF_WAVE);
    int[] lengths = cells.shape().lengths();
    Arrays.setAll(lengths, axis -> (int) Math.ceil(lengths[axis] / side));
    double[] spacings = cells.spacings();
    Arrays.setAll(spacings, axis -> spacings[axis] * cells.shape().length(axis) / lengths[axis]);
    blocks = cells.resized(Shape.of(lengths), spacings);
    sums = new BlockSums(cells.shape(), blocks.shape());
    table = modes.at(blocks);
    curvature = new float[n][n][];
    motion = new float[n][blocks.shape().size()];
  }

  /** Takes the curvature of some forces, by lengths and divided by a temperature, as H. */
  void weigh(Forces forces, double temperature, Workers workers) {
    workers.forEach(
        n * n,
        element -> {
          int a = element / n;
          int b = element % n;
          if (a <= b) {
            float[] coarse = sums.of(forces.curvature(a, b));
            SmoothField.scale(coarse, 1 / (temperature * cells.spacing(a) * cells.spacing(b)));
            curvature[a][b] = coarse;
            curvature[b][a] = coarse;
          }
        });
  }

  /**
   * Improves amplitudes in place.
   *
   * @param residual the data's pull on each mode; what is left of it is written back
   * @param prior S⁻¹; 0 for the modes that are left out
   */
  void solve(
      float[][] amplitudes, float[][] residual, float[] prior, int iterations, Workers workers) {
    float[][] scale = new float[n][];
    for (int axis = 0; axis < n; axis++) {
      scale[axis] = scales(prior, curvature[axis][axis]);
      addProducts(residual[axis], -1, prior, amplitudes[axis]);
    }
    float[][] direction = new float[n][prior.length];
    double energy = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < iterations; iteration++) {
      float[][] steepest = new float[n][prior.length];
      double next = 0;
      for (int axis = 0; axis < n; axis++) {
        addProducts(steepest[axis], 1, scale[axis], residual[axis]);
        next += Kernels.dot(steepest[axis], 0, residual[axis], 0, prior.length);
      }
      if (!(next > 1e-9)) {
        break;
      }
      for (int axis = 0; axis < n; axis++) {
        add(steepest[axis], next / energy, direction[axis]);
      }
      direction = steepest;
      energy = next;
      table.synthesise(direction, motion, (from, to) -> resist(from, to), workers);
      float[][] product = table.analyse(motion, workers);
      double bend = 0;
      for (int axis = 0; axis < n; axis++) {
        addProducts(product[axis], 1, prior, direction[axis]);
        bend += Kernels.dot(product[axis], 0, direction[axis], 0, prior.length);
      }
      for (int axis = 0; axis < n; axis++) {
        add(amplitudes[axis], energy / bend, direction[axis]);
        add(residual[axis], -energy / bend, product[axis]);
      }
    }
    for (int axis = 0; axis < n; axis++) {
      addProducts(residual[axis], 1, prior, amplitudes[axis]);
    }
  }

  /** Evenly spaced quantiles of the precision that a mode would have if all were like one place. */
  float[] precisions(Workers workers) {
    double count = modes.volume() / Math.pow(blocks.meanSpacing(), n);
    float[] samples = new float[n * SAMPLES];
    workers.forEach(
        n,
        axis -> {
          var own = new ScalarImage(blocks, curvature[axis][axis]);
          Intensities spread = Intensities.of(Filters.gaussian(own, 1, Workers.SERIAL).values());
          for (int i = 0; i < SAMPLES; i++) {
            samples[axis * SAMPLES + i] = (float) (count * spread.quantile((i + 0.5) / SAMPLES));
          }
        });
    return samples;
  }

  /** Turns the motion at some blocks into H times it. */
  private void resist(int from, int to) {
    float[] u = motion[0];
    float[] v = motion[1];
    float[] xx = curvature[0][0];
    float[] xy = curvature[0][1];
    float[] yy = curvature[1][1];
    if (n == 2) {
      for (int i = from; i < to; i++) {
        float a = u[i];
        u[i] = xx[i] * a + xy[i] * v[i];
        v[i] = xy[i] * a + yy[i] * v[i];
      }
      return;
    }
    float[] w = motion[2];
    float[] xz = curvature[0][2];
    float[] yz = curvature[1][2];
    float[] zz = curvature[2][2];
    for (int i = from; i < to; i++) {
      float a = u[i];
      float b = v[i];
      float c = w[i];
      u[i] = xx[i] * a + xy[i] * b + xz[i] * c;
      v[i] = xy[i] * a + yy[i] * b + yz[i] * c;
      w[i] = xz[i] * a + yz[i] * b + zz[i] * c;
    }
  }

  private static float[] scales(float[] prior, float[] curvature) {
    float data = 0;
    for (float value : curvature) {
      data += TYPICAL * value;
    }
    float[] scales = new float[prior.length];
    for (int mode = 0; mode < prior.length; mode++) {
      scales[mode] = prior[mode] > 0 ? 1 / (prior[mode] + data) : 0;
    }
    return scales;
  }

  private static void add(float[] sums, double factor, float[] values) {
    float weight = (float) factor;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += weight * values[i];
    }
  }

  private static void addProducts(float[] sums, float factor, float[] a, float[] b) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * a[i] * b[i];
    }
  }
}
