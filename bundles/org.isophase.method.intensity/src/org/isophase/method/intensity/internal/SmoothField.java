package org.isophase.method.intensity.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * A sum of {@link Modes} whose amplitudes c have the Gaussian prior of a {@link Spectrum}. A step
 * solves (Φᵀ·H·Φ / τ + S⁻¹)·δ = −(Φᵀ·g / τ + S⁻¹·c) for the data's curvature H and gradient g, and
 * then learns the spectrum anew. Where the images say nothing, the field goes on as the spectrum
 * expects from the places where they do.
 */
final class SmoothField implements FieldModel {
  private static final int CELL_SIDE = 3;

  static final float LEAST_MISFIT = 0.02f;

  /** The shortest mode has so many half waves across a volume, and across a plane. */
  private static final int HALF_WAVES_IN_VOLUME = 14;

  private static final int HALF_WAVES_IN_PLANE = 32;

  /** τ: so many cells make one independent measurement. */
  private static final double TEMPERATURE = 0.2;

  /** The curvature is summed in blocks, of which a half wave spans at least so many. */
  private static final double BLOCKS_PER_HALF_WAVE = 1.3;

  /** A motion is large from this share of the width, as a root mean square. */
  private static final double LARGE_MOTION = 0.025;

  private static final int ITERATIONS = 12;

  /** The preconditioner takes this share of the mean curvature, since most places have less. */
  private static final float TYPICAL = 0.3f;

  private static final int SAMPLES = 100;

  private final Grid scan;
  private final double width;

  private final double stiffness;
  private final Spectrum spectrum;
  private final float[][] amplitudes;
  private Modes modes;
  private Halfway deformation;
  private int levels;
  private int steps;

  /**
   * A field with no motion yet.
   *
   * @param stiffness a factor on τ
   */
  SmoothField(Transform start, Grid scan, double stiffness) {
    this.scan = scan;
    width = Math.pow(scan.volume(), 1.0 / scan.dimension());

    this.stiffness = stiffness;
    spectrum = new Spectrum(width, scan.dimension());
    modes = new Modes(scan, width);
    amplitudes = new float[scan.dimension()][modes.shape().size()];
    deformation = Halfway.at(start, scan);
  }

  @Override
  public int cellSide() {
    return CELL_SIDE;
  }

  @Override
  public float leastMisfit() {
    return LEAST_MISFIT;
  }

  @Override
  public void enter(Cells cells, Workers workers) {
    reach(cells, workers);
    levels++;
    steps = 0;
  }

  /** Takes the one step that answers forces from elsewhere, before the first level. */
  void follow(Forces forces, Workers workers) {
    reach(forces.cells(), workers);
    step(forces, workers);
  }

  /** Takes up as many modes as these cells can tell apart. */
  private void reach(Cells cells, Workers workers) {
    Modes before = modes;
    int halfWaves = scan.dimension() == 2 ? HALF_WAVES_IN_PLANE : HALF_WAVES_IN_VOLUME;
    modes = new Modes(scan, Math.max(width / halfWaves, cells.grid().meanSpacing()));
    Arrays.setAll(amplitudes, axis -> modes.adopt(before, amplitudes[axis]));
    synthesise(cells.grid(), workers);
  }

  @Override
  public void step(Forces forces, Workers workers) {
    int n = amplitudes.length;
    Grid cells = forces.cells().grid();
    double temperature = stiffness * TEMPERATURE;
    Cells blocks =
        Cells.of(
            cells,
            Math.max(1, (int) (modes.halfWave() / cells.meanSpacing() / BLOCKS_PER_HALF_WAVE)));
    float[][][] curvature = new float[n][n][];
    workers.forEach(
        n * n,
        element -> {
          int a = element / n;
          int b = element % n;
          if (a <= b) {
            curvature[a][b] =
                times(
                    blocks.sums(forces.curvature(a, b)),
                    1 / (temperature * cells.spacing(a) * cells.spacing(b)));
            curvature[b][a] = curvature[a][b];
          }
        });
    Modes.Table table = modes.at(cells);
    List<float[]> pulls =
        workers.map(
            n,
            axis ->
                times(
                    table.analyse(forces.gradient()[axis]),
                    -1 / (temperature * cells.spacing(axis))));
    solve(modes.at(blocks.grid()), curvature, pulls, workers);
    // The first level, and a level's first step, are too far from the answer to judge it.
    if (levels > 1 && steps++ > 0) {
      spectrum.learn(modes.frequencies(), amplitudes, precisions(blocks.grid(), curvature));
    }
    synthesise(cells, workers);
  }

  @Override
  public Halfway deformation() {
    return deformation;
  }

  /**
   * Whether the motion is large. It then settles late in featureless tissue, and gets more work.
   */
  boolean isFar() {
    return deformation.size() > LARGE_MOTION * width;
  }

  /**
   * The deformation as an affine motion, if it nowhere differs from that by more than a distance.
   */
  Optional<AffineTransform> affineWithin(double distance) {
    Modes.Table table = modes.at(deformation.grid());
    float[] squares = new float[deformation.grid().shape().size()];
    for (float[] component : amplitudes) {
      float[] bend = table.synthesise(modes.withoutAffine(component));
      for (int i = 0; i < squares.length; i++) {
        squares[i] += bend[i] * bend[i];
      }
    }
    return IntStream.range(0, squares.length).anyMatch(i -> squares[i] > distance * distance)
        ? Optional.empty()
        : Optional.of(
            modes.shifted(amplitudes, -0.5).inverse().then(modes.shifted(amplitudes, 0.5)));
  }

  @Override
  public String note() {
    return "The field is a smooth one, which bends only at the wavelengths for which the scans give"
        + " evidence.";
  }

  /** Preconditioned conjugate gradients, which improve the amplitudes in place. */
  private void solve(
      Modes.Table table, float[][][] curvature, List<float[]> pulls, Workers workers) {
    int n = amplitudes.length;
    float[] prior = spectrum.precisions(modes.frequencies());
    float[][] residual = pulls.toArray(float[][]::new);
    float[][] scale = new float[n][prior.length];
    for (int axis = 0; axis < n; axis++) {
      float data = 0;
      for (float value : curvature[axis][axis]) {
        data += TYPICAL * value;
      }
      for (int mode = 0; mode < prior.length; mode++) {
        residual[axis][mode] -= prior[mode] * amplitudes[axis][mode];
        scale[axis][mode] = prior[mode] > 0 ? 1 / (prior[mode] + data) : 0;
      }
    }
    float[][] direction = new float[n][prior.length];
    int iterations = isFar() ? 2 * ITERATIONS : ITERATIONS;
    double energy = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < iterations; iteration++) {
      double next = 0;
      for (int axis = 0; axis < n; axis++) {
        for (int mode = 0; mode < prior.length; mode++) {
          next += scale[axis][mode] * residual[axis][mode] * residual[axis][mode];
        }
      }
      if (!(next > 1e-9)) {
        return;
      }
      float keep = (float) (next / energy);
      energy = next;
      for (int axis = 0; axis < n; axis++) {
        for (int mode = 0; mode < prior.length; mode++) {
          direction[axis][mode] =
              scale[axis][mode] * residual[axis][mode] + keep * direction[axis][mode];
        }
      }
      List<float[]> motion = workers.map(n, axis -> table.synthesise(direction[axis]));
      List<float[]> product =
          workers.map(n, axis -> table.analyse(weighed(curvature[axis], motion)));
      double bend = 0;
      for (int axis = 0; axis < n; axis++) {
        float[] part = product.get(axis);
        for (int mode = 0; mode < prior.length; mode++) {
          part[mode] += prior[mode] * direction[axis][mode];
        }
        bend += Kernels.dot(part, 0, direction[axis], 0, part.length);
      }
      for (int axis = 0; axis < n; axis++) {
        add(amplitudes[axis], energy / bend, direction[axis]);
        add(residual[axis], -energy / bend, product.get(axis));
      }
    }
  }

  /** Evenly spaced quantiles of the precision that a mode would have if all were like one place. */
  private float[] precisions(Grid blocks, float[][][] curvature) {
    double count = modes.volume() / Math.pow(blocks.meanSpacing(), curvature.length);
    float[] samples = new float[curvature.length * SAMPLES];
    for (int axis = 0; axis < curvature.length; axis++) {
      Intensities spread =
          Intensities.of(
              Filters.gaussian(new ScalarImage(blocks, curvature[axis][axis]), 1, Workers.SERIAL)
                  .values());
      for (int i = 0; i < SAMPLES; i++) {
        samples[axis * SAMPLES + i] = (float) (count * spread.quantile((i + 0.5) / SAMPLES));
      }
    }
    return samples;
  }

  private void synthesise(Grid nodes, Workers workers) {
    Modes.Table table = modes.at(nodes);
    deformation =
        deformation.with(
            nodes,
            workers
                .map(
                    amplitudes.length,
                    axis -> times(table.synthesise(amplitudes[axis]), 1 / nodes.spacing(axis)))
                .toArray(float[][]::new));
  }

  private static float[] weighed(float[][] row, List<float[]> vector) {
    float[] sums = new float[row[0].length];
    for (int axis = 0; axis < row.length; axis++) {
      float[] weights = row[axis];
      float[] values = vector.get(axis);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += weights[i] * values[i];
      }
    }
    return sums;
  }

  private static void add(float[] sums, double factor, float[] values) {
    float weight = (float) factor;
    for (int i = 0; i < sums.length; i++) {
      sums[i] += weight * values[i];
    }
  }

  /** Scales in place. */
  private static float[] times(float[] values, double factor) {
    float weight = (float) factor;
    for (int i = 0; i < values.length; i++) {
      values[i] *= weight;
    }
    return values;
  }
}
