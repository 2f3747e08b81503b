package org.isophase.registration.model;

import java.util.Arrays;
import java.util.Objects;
import org.isophase.image.Grid;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A sum of {@link Modes} whose amplitudes c have the Gaussian prior of a {@link Spectrum}. A step
 * solves (Φᵀ·H·Φ / τ + S⁻¹)·δ = −(Φᵀ·g / τ + S⁻¹·c) for the data's curvature H and gradient g, and
 * then learns the spectrum anew. Where the images say nothing, the field goes on as the spectrum
 * expects from the places where they do.
 */
final class SpectralField implements FieldEstimate {

  /** The shortest mode has so many half waves across a volume, and across a plane. */
  private static final int HALF_WAVES_IN_VOLUME = 16;

  private static final int HALF_WAVES_IN_PLANE = 32;

  /**
   * τ is the number of cells that make one independent measurement. The scans' noise gives it this
   * much.
   */
  private static final double LEAST_TEMPERATURE = 0.012;

  /**
   * Bending also bends a scan's blur, an error that neighbours share. It adds 1 to τ at this
   * motion, as a share of the width.
   */
  private static final double UNIT_MOTION = 0.023;

  /** Unlike scans differ in ways that neighbours share too, and add 1 at this misfit. */
  private static final double UNIT_MISFIT = 0.35;

  private static final double MOST_TEMPERATURE = 6;

  /** A step goes on by this share of the one before. */
  private static final float MOMENTUM = 0.45f;

  /** A motion is large from this share of the width, as a root mean square. */
  private static final double LARGE_MOTION = 0.025;

  /** A step solves and learns so many times, which is cheaper than comparing the images anew. */
  private static final int ROUNDS = 2;

  /** The iterations of a round, for each cell that the shortest half wave spans. */
  private static final double ITERATIONS = 4.5;

  /** More cells in a half wave than this ask for no more iterations, unless the motion is large. */
  private static final double FINE_CELLS = 2.8;

  private final Grid scan;
  private final double width;
  private final double stiffness;
  private final Spectrum spectrum;
  private final float[][] amplitudes;
  private Modes modes;
  private @Nullable ModeTable table;
  private @Nullable ModeSolver solver;
  private float[][] steps = {};
  private double size;
  private int levels;
  private float[][] earlier = {};

  /**
   * A field with no motion yet.
   *
   * @param stiffness a factor on τ
   */
  SpectralField(Grid scan, double stiffness) {
    this.scan = scan;
    width = Math.pow(scan.volume(), 1.0 / scan.dimension());
    this.stiffness = stiffness;
    spectrum = new Spectrum(width, scan.dimension());
    modes = new Modes(scan, width);
    amplitudes = new float[scan.dimension()][modes.shape().size()];
  }

  @Override
  public void enter(Grid cells, Workers workers) {
    levels++;
    earlier = new float[0][];

    // Takes up as many modes as these nodes can tell apart.
    Modes before = modes;
    int halfWaves = scan.dimension() == 2 ? HALF_WAVES_IN_PLANE : HALF_WAVES_IN_VOLUME;
    double halfWave = Math.max(width / halfWaves, cells.meanSpacing());
    if (halfWave != before.halfWave()) {
      modes = new Modes(scan, halfWave);
      Arrays.setAll(amplitudes, axis -> modes.adopt(before, amplitudes[axis]));
    }
    spectrum.serve(modes.frequencies());
    table = modes.at(cells);
    solver = new ModeSolver(modes, cells);
    synthesise(cells, workers);
  }

  @Override
  public void step(Forces forces, double misfit, Workers workers) {
    Grid cells = forces.nodes();
    float[][] before = Arrays.stream(amplitudes).map(float[]::clone).toArray(float[][]::new);
    double bent = size / width / UNIT_MOTION;
    double unlike = misfit / UNIT_MISFIT;
    double temperature =
        stiffness * Math.min(MOST_TEMPERATURE, LEAST_TEMPERATURE + bent * bent + unlike * unlike);
    ModeSolver system = Objects.requireNonNull(solver);
    system.weigh(forces, temperature, workers);
    float[][] pulls = Objects.requireNonNull(table).analyse(forces.gradient(), workers);
    for (int axis = 0; axis < pulls.length; axis++) {
      scale(pulls[axis], -1 / (temperature * cells.spacing(axis)));
    }
    // The more cells a step has cost, the more exactly it is worth solving.
    double span = modes.halfWave() / cells.meanSpacing();
    int iterations =
        (int) Math.ceil(ITERATIONS * (span < FINE_CELLS ? span : FINE_CELLS * (isFar() ? 2 : 1)));
    // The first level is too far from the answer to judge the spectrum.
    if (levels <= 1) {
      system.solve(amplitudes, pulls, spectrum.precisions(), 3 * iterations / 2, workers);
    } else {
      float[] data = system.precisions(workers);
      if (earlier.length == 0) {
        spectrum.revive(data);
      }
      for (int round = 0; round < ROUNDS; round++) {
        system.solve(amplitudes, pulls, spectrum.precisions(), iterations, workers);
        spectrum.learn(amplitudes, data);
      }
    }

    for (int axis = 0; axis < earlier.length; axis++) {
      for (int i = 0; i < before[axis].length; i++) {
        amplitudes[axis][i] += MOMENTUM * (before[axis][i] - earlier[axis][i]);
      }
    }
    earlier = before;
    synthesise(cells, workers);
  }

  /** Only the finest level shows the faint texture by which a large motion settles. */
  @Override
  public int finalSteps() {
    return isFar() ? 10 : 4;
  }

  @Override
  public float[][] steps() {
    return steps;
  }

  /**
   * Whether the motion is large. It then settles late in featureless tissue, and gets more work.
   */
  private boolean isFar() {
    return size > LARGE_MOTION * width;
  }

  private void synthesise(Grid nodes, Workers workers) {
    float[][] inNodes = new float[amplitudes.length][];
    for (int axis = 0; axis < inNodes.length; axis++) {
      inNodes[axis] = amplitudes[axis].clone();
      scale(inNodes[axis], 1 / nodes.spacing(axis));
    }
    float[][] values = new float[inNodes.length][nodes.shape().size()];
    Objects.requireNonNull(table).synthesise(inNodes, values, workers);
    steps = values;
    double squares = 0;
    for (int axis = 0; axis < values.length; axis++) {
      squares +=
          Math.pow(nodes.spacing(axis), 2)
              * Kernels.dot(values[axis], 0, values[axis], 0, values[axis].length);
    }
    size = Math.sqrt(squares / values[0].length);
  }

  /** Scales in place. */
  static void scale(float[] values, double factor) {
    float weight = (float) factor;
    for (int i = 0; i < values.length; i++) {
      values[i] *= weight;
    }
  }
}
