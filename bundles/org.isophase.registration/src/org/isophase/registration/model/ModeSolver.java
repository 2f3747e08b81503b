package org.isophase.registration.model;

import java.util.Arrays;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Solves (Φᵀ·H·Φ + S⁻¹)·δ = r for the change δ of a {@link SpectralField}, by preconditioned
 * conjugate gradients. H only steers the step, so it is summed in as few blocks as the modes allow.
 */
final class ModeSolver {
  /** The shortest half wave spans so many blocks. */
  private static final double BLOCKS_PER_HALF_WAVE = 1.8;

  /** The preconditioner takes this share of the mean curvature, since most places have less. */
  private static final float TYPICAL = 0.3f;

  /** The iterations end once this share of the residual's energy is left. */
  private static final double SOLVED = 0.01;

  private static final int SAMPLES = 100;

  private final Modes modes;
  private final Grid cells;
  private final Grid blocks;
  private final BlockSums sums;
  private final ModeTable table;
  private final int n;
  private final float[][][] curvature;
  private final float[][] motion;

  /** H times the motion. */
  private final float[][] resistance;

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
    resistance = new float[n][blocks.shape().size()];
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
            SpectralField.scale(coarse, 1 / (temperature * cells.spacing(a) * cells.spacing(b)));
            curvature[a][b] = coarse;
            curvature[b][a] = coarse;
          }
        });
  }

  /**
   * Improves amplitudes in place, by at most so many iterations.
   *
   * @param residual the data's pull on each mode; what is left of it is written back
   * @param prior S⁻¹; 0 for the modes that are left out
   */
  void solve(
      float[][] amplitudes, float[][] residual, float[] prior, int iterations, Workers workers) {
    var all = new Span(0, prior.length);
    float[][] scale = new float[n][];
    for (int axis = 0; axis < n; axis++) {
      scale[axis] = scales(prior, curvature[axis][axis]);
      all.addProducts(residual[axis], 1, -1, prior, amplitudes[axis]);
    }
    float[][] direction = new float[n][prior.length];
    float[][] steepest = new float[n][prior.length];
    double energy = Double.POSITIVE_INFINITY;
    double enough = 1e-9;
    for (int iteration = 0; iteration < iterations; iteration++) {
      double next = 0;
      for (int axis = 0; axis < n; axis++) {
        all.addProducts(steepest[axis], 0, 1, scale[axis], residual[axis]);
        next += all.dot(steepest[axis], residual[axis]);
      }
      enough = iteration == 0 ? Math.max(enough, SOLVED * next) : enough;
      if (!(next > enough)) {
        break;
      }
      for (int axis = 0; axis < n; axis++) {
        all.add(direction[axis], (float) (next / energy), 1, steepest[axis]);
      }
      energy = next;
      table.synthesise(direction, motion, (from, to) -> resist(new Span(from, to)), workers);
      float[][] product = table.analyse(resistance, workers);
      double bend = 0;
      for (int axis = 0; axis < n; axis++) {
        all.addProducts(product[axis], 1, 1, prior, direction[axis]);
        bend += all.dot(product[axis], direction[axis]);
      }
      for (int axis = 0; axis < n; axis++) {
        all.add(amplitudes[axis], 1, (float) (energy / bend), direction[axis]);
        all.add(residual[axis], 1, (float) (-energy / bend), product[axis]);
      }
    }
    for (int axis = 0; axis < n; axis++) {
      all.addProducts(residual[axis], 1, 1, prior, amplitudes[axis]);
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

  private void resist(Span part) {
    for (int row = 0; row < n; row++) {
      for (int column = 0; column < n; column++) {
        part.addProducts(
            resistance[row], Math.min(column, 1), 1, curvature[row][column], motion[column]);
      }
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
}
