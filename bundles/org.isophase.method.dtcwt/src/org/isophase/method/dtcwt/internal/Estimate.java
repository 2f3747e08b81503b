package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The motion so far, and the paper's loop that improves it: shift the subbands, form constraints,
 * smooth, solve.
 */
final class Estimate {
  /** The field has a node for this many voxels along each axis: the pitch of level 2. */
  private static final int PITCH = 4;

  private static final int GLOBAL_ROUNDS = 6;
  private static final int LEAST_COEFFICIENTS = 6;

  /** In coefficients: subbands can be shifted by this much with little loss. */
  private static final double SETTLED = 0.15;

  private final ScalarImage fixed;
  private final ScalarImage moving;
  private final Settings settings;
  private final Workers workers;
  private final DisplacementField still;
  private DisplacementField field;
  private Plot plot = Plot.of("Update at each pass", "pass", "root mean square (voxels)");
  private int passes;

  Estimate(ScalarImage fixed, ScalarImage moving, RegistrationRequest request, Workers workers) {
    this.fixed = fixed;
    this.moving = moving;
    this.settings = request.settings();
    this.workers = workers;
    Shape shape = fixed.grid().shape().map(length -> Math.ceilDiv(length, PITCH) + 1);
    Grid nodes = fixed.grid().resized(shape, Vectors.times(fixed.grid().spacings(), PITCH));
    still = DisplacementField.zero(nodes, AffineTransform.identity(shape.rank()));
    field =
        request
            .initialField()
            .map(start -> start.on(nodes, workers))
            .orElse(still.withLinear(request.initial()));
  }

  /** The last level that has enough coefficients along an axis of a length. */
  static int coarsestLevel(int length) {
    return 31 - Integer.numberOfLeadingZeros(length / LEAST_COEFFICIENTS);
  }

  DisplacementField field() {
    return field;
  }

  Evidence evidence() {
    return Evidence.NONE.withFigure("passes", passes, "").withPlot(plot);
  }

  /** Only for a field that has no steps yet. After a large motion, the wavelets are taken anew. */
  void improveGlobally(int level) {
    for (int round = 0; round < GLOBAL_ROUNDS; round++) {
      AffineTransform motion = globalMotion(level);
      field = field.withLinear(motion.then(field.linear()));
      if (voxels(motion) < SETTLED * (1 << level)) {
        return;
      }
    }
  }

  private double voxels(AffineTransform motion) {
    Grid grid = fixed.grid();
    return motion.distance(
            still.linear(), grid.centre(), grid.spacing(0) * grid.shape().length(0) / 3)
        / grid.meanSpacing();
  }

  private AffineTransform globalMotion(int level) {
    var pair = pair(field.linear(), level);
    AffineTransform motion = still.linear();
    for (int pass = 0; pass < 2 * settings.get(DtcwtMethod.PASSES); pass++) {
      AffineTransform update = MotionModels.global(constraints(pair, pass, motion));
      motion = update.then(motion);
      record("affine", voxels(update));
    }
    return motion;
  }

  void improveLocally(int level) {
    int rounds = settings.get(DtcwtMethod.ROUNDS);
    for (int round = level == settings.get(DtcwtMethod.FINEST) ? rounds : 2 * rounds;
        round > 0;
        round--) {
      addLocalMotion(level);
    }
  }

  /** The mean squared motion that a level's phases still ask for, in coefficients. */
  double misfit(int level) {
    return constraints(pair(field, level), 0, still).misfit();
  }

  private void addLocalMotion(int level) {
    var pair = pair(field, level);
    DisplacementField motion = still;
    for (int pass = 0; pass < settings.get(DtcwtMethod.PASSES); pass++) {
      Constraints constraints = constraints(pair, pass, motion);
      // Coarser localities leave kinks between their centres, which no finer level could see or
      // undo.
      DisplacementField update =
          Filters.gaussian(
              MotionModels.local(constraints, settings.get(DtcwtMethod.SMOOTHING), workers)
                  .on(still.grid(), workers),
              0.6 * (1 << level) / PITCH,
              workers);
      motion = motion.after(update, workers);
      double squares =
          IntStream.range(0, update.dimension())
              .mapToObj(update::steps)
              .mapToDouble(steps -> Kernels.dot(steps, 0, steps, 0, steps.length))
              .sum();
      record("level " + level, PITCH * Math.sqrt(squares / still.grid().shape().size()));
    }
    field = field.after(motion, workers);
  }

  /** Beyond the last level that a slab's thickness holds, only its long axes get coarser. */
  private WaveletPair pair(Transform motion, int level) {
    int shortest = Arrays.stream(fixed.grid().shape().lengths()).min().orElseThrow();
    int held = Math.max(settings.get(DtcwtMethod.FINEST), coarsestLevel(shortest));
    if (level <= held) {
      return new WaveletPair(fixed, moving, motion, level, workers);
    }
    double spacing = fixed.grid().meanSpacing() * (1 << level - held);
    return new WaveletPair(
        Filters.reduce(fixed, spacing, LEAST_COEFFICIENTS << held, workers),
        Filters.reduce(moving, spacing, LEAST_COEFFICIENTS << held, workers),
        motion,
        held,
        workers);
  }

  private void record(String name, double voxels) {
    plot = plot.withPoints(name, new double[] {++passes}, new double[] {voxels});
  }

  private Constraints constraints(WaveletPair pair, int pass, Transform motion) {
    return pair.constraints(
        pass == 0 ? Optional.empty() : Optional.of(motion),
        settings.get(DtcwtMethod.PUBLISHED),
        workers);
  }
}
