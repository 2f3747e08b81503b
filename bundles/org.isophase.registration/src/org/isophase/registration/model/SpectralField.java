package org.isophase.registration.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.registration.metric.Cells;
import org.isophase.registration.metric.Forces;
import org.isophase.registration.metric.K;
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
  private static final int HALF_WAVES_IN_VOLUME = 14;

  private static final int HALF_WAVES_IN_PLANE = 32;

  /** τ: so many cells make one independent measurement. */
  private final double TEMPERATURE = K.f("temp", 0.2);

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
  private MidpointField deformation;
  private int levels;

  /**
   * A field with no motion yet.
   *
   * @param stiffness a factor on τ
   */
  SpectralField(MidpointField start, Grid scan, double stiffness) {
    this.scan = scan;
    width = Math.pow(scan.volume(), 1.0 / scan.dimension());

    this.stiffness = stiffness;
    spectrum = new Spectrum(width, scan.dimension());
    modes = new Modes(scan, width);
    amplitudes = new float[scan.dimension()][modes.shape().size()];
    deformation = start;
  }

  @Override
  public void enter(Cells cells, Workers workers) {
    reach(cells, workers);
    levels++;
  }

  /** Takes the one step that answers forces from elsewhere, before the first level. */
  @Override
  public void follow(Forces forces, Workers workers) {
    reach(forces.cells(), workers);
    step(forces, workers);
  }

  /** Takes up as many modes as these cells can tell apart. */
  private void reach(Cells cells, Workers workers) {
    Modes before = modes;
    int halfWaves = scan.dimension() == 2 ? HALF_WAVES_IN_PLANE : HALF_WAVES_IN_VOLUME;
    double halfWave = Math.max(width / halfWaves, cells.grid().meanSpacing());
    if (halfWave != before.halfWave()) {
      modes = new Modes(scan, halfWave);
      Arrays.setAll(amplitudes, axis -> modes.adopt(before, amplitudes[axis]));
    }
    spectrum.serve(modes.frequencies());
    table = modes.at(cells.grid());
    solver = new ModeSolver(modes, cells.grid());
    synthesise(cells.grid(), workers);
  }

  @Override
  public void step(Forces forces, Workers workers) {
    Grid cells = forces.cells().grid();
    double temperature = stiffness * TEMPERATURE;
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
      for (int round = 0; round < ROUNDS; round++) {
        system.solve(amplitudes, pulls, spectrum.precisions(), iterations, workers);
        spectrum.learn(amplitudes, data);
      }
    }
    synthesise(cells, workers);
  }

  @Override
  public MidpointField deformation() {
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
  Optional<AffineTransform> affineWithin(double distance, Workers workers) {
    float[][] bends = new float[amplitudes.length][deformation.grid().shape().size()];
    Objects.requireNonNull(table)
        .synthesise(
            Arrays.stream(amplitudes).map(modes::withoutAffine).toArray(float[][]::new),
            bends,
            workers);
    float[] squares = new float[bends[0].length];
    for (float[] bend : bends) {
      for (int i = 0; i < squares.length; i++) {
        squares[i] += bend[i] * bend[i];
      }
    }
    return IntStream.range(0, squares.length).anyMatch(i -> squares[i] > distance * distance)
        ? Optional.empty()
        : Optional.of(
            modes.shifted(amplitudes, -0.5).inverse().then(modes.shifted(amplitudes, 0.5)));
  }

  private void synthesise(Grid nodes, Workers workers) {
    float[][] inNodes = new float[amplitudes.length][];
    for (int axis = 0; axis < inNodes.length; axis++) {
      inNodes[axis] = amplitudes[axis].clone();
      scale(inNodes[axis], 1 / nodes.spacing(axis));
    }
    float[][] values = new float[inNodes.length][nodes.shape().size()];
    Objects.requireNonNull(table).synthesise(inNodes, values, workers);
    deformation = deformation.with(nodes, values);
  }

  /** Scales in place. */
  static void scale(float[] values, double factor) {
    float weight = (float) factor;
    for (int i = 0; i < values.length; i++) {
      values[i] *= weight;
    }
  }
}
