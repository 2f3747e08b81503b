package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.registration.model.FieldEstimate;
import org.isophase.registration.model.FieldModel;
import org.isophase.registration.model.LatticeField;
import org.isophase.registration.model.RigidRegions;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Workers;

/**
 * Finds a deformation from coarse to fine by Gauss-Newton steps. A model's rival field is fitted
 * beside its first one, and the finest level, which neither has seen, decides which of them goes
 * on.
 */
final class FieldFit {
  private static final double MAX_VOXELS = 4.5e6;

  /** The rival sets out from so many voxels across, where a level has enough to hold it. */
  private static final int RIVAL_ACROSS = 22;

  /** A node returns to where the headers put it if the scans match by so much more surely there. */
  private static final float RETURN_MARGIN = 0.02f;

  /**
   * A rival must gain more than it could by following the noise that a level shares with the next
   * coarser one.
   */
  private static final double LEAST_MARGIN = 0.015;

  /** The less the scans have in common, the more of that there is to follow. */
  private static final double MARGIN_FOR_MISFIT = 0.14;

  /** A level's steps compare about so many voxels in all, within the bounds below. */
  private static final double WORK = 3e6;

  private static final int LEAST_STEPS = 4;
  private static final int MOST_STEPS_PER_DIMENSION = 4;

  /** In voxels: a level has settled once a step's root mean square is below this. */
  private static final double SETTLED = 0.06;

  /** Below what the fields' own constraint aims for, so that smoothing is only the last resort. */
  private static final double LEAST_JACOBIAN = 0.04;

  private static final String FIRST_WON =
      "The field is a smooth one, which bends only at the wavelengths for which the scans give"
          + " evidence.";
  private static final String RIVAL_WON =
      "A field that may slide and swell foretold the finest detail better than a smooth one.";

  private final Problem problem;
  private final FieldModel model;
  private final Schedule schedule;
  private final Convergence history = new Convergence();

  FieldFit(Problem problem, FieldModel model, Schedule schedule) {
    this.problem = problem;
    this.model = model;
    this.schedule = schedule;
  }

  RegistrationResult run(Monitor monitor) {
    Workers workers = monitor.workers();
    List<Double> spacings = spacings();
    List<Double> coarse = spacings.subList(0, spacings.size() - 1);
    List<FieldEstimate> fields =
        List.of(model.regulariser().begin(problem.pair().fixed().grid(), model.stiffness()));
    for (int i = 0; i < coarse.size(); i++) {
      monitor.progress(0.4 * i / coarse.size(), "deforming");
      var level = new FieldLevel(problem, model, coarse.get(i), coarse.size() - i, workers);
      fields.forEach(field -> field.enter(level.nodes(), workers));
      boolean due =
          i == coarse.size() - 1 || level.spacing() < problem.pair().spacingFor(RIVAL_ACROSS);
      if (model.rival().isPresent() && (due || fields.size() > 1)) {
        fields = List.of(fields.getFirst(), rival(level, fields.getLast().steps()));
      }
      for (FieldEstimate field : fields) {
        double[] costs = descend(level, field, LEAST_STEPS, Monitor.of(workers));
        if (field == fields.getLast()) {
          history.add(level.spacing(), costs);
        }
      }
    }
    return finish(
        new FieldLevel(problem, model, spacings.getLast(), 0, workers),
        fields,
        monitor.part(0.4, 1));
  }

  private RegistrationResult finish(FieldLevel level, List<FieldEstimate> fields, Monitor monitor) {
    Workers workers = monitor.workers();
    fields.forEach(field -> field.enter(level.nodes(), workers));
    FieldEstimate first = fields.getFirst();
    FieldEstimate rival = fields.getLast();
    boolean rivalWins =
        rival != first && isBeaten(level.cost(first.steps()), level.cost(rival.steps()));
    FieldEstimate winner = rivalWins ? rival(level, rival.steps()) : first;
    history.add(level.spacing(), descend(level, winner, winner.finalSteps(), monitor));
    Evidence evidence = history.evidence();
    if (rival != first) {
      evidence =
          evidence
              .withNote(rivalWins ? RIVAL_WON : FIRST_WON)
              .withRival(level.mapping((rivalWins ? first : rival).steps()));
    }
    DisplacementField found = level.mapping(winner.steps());
    if (model.rigid().isPresent()) {
      found = RigidRegions.imposed(found, model.rigid().get(), workers);
    }
    return RegistrationResult.of(found.unfolded(LEAST_JACOBIAN, workers), evidence);
  }

  /**
   * The rival on a level, from some steps on. Coarse levels drag still parts along with an organ
   * that slides past them, too far for a descent to undo. So a fusion move first puts back every
   * node that matches better where the headers put it.
   */
  private FieldEstimate rival(FieldLevel level, float[][] steps) {
    float[][] fused = level.matches(steps).map(moved -> fused(level, steps, moved)).orElse(steps);
    return new LatticeField(level.nodes(), fused, model.rival().orElseThrow(), model.stiffness());
  }

  private static float[][] fused(FieldLevel level, float[][] steps, float[] moved) {
    float[][] headers = level.stepsToHeaders();
    float[] still = level.matches(headers).orElseThrow();
    float[][] fused = new float[steps.length][still.length];
    for (int axis = 0; axis < steps.length; axis++) {
      for (int i = 0; i < still.length; i++) {
        fused[axis][i] = still[i] < moved[i] + RETURN_MARGIN ? steps[axis][i] : headers[axis][i];
      }
    }
    return fused;
  }

  private static boolean isBeaten(double cost, double other) {
    return other < cost - LEAST_MARGIN + MARGIN_FOR_MISFIT * Math.log(1 - misfit(cost));
  }

  /** The share of the variance that is unexplained at a metric's cost. */
  private static double misfit(double cost) {
    return Math.min(1, Math.exp(2 * cost));
  }

  /** Returns the images' cost before each step. */
  private double[] descend(FieldLevel level, FieldEstimate field, int least, Monitor monitor) {
    double affordable =
        Math.max(
            least,
            Math.min(WORK / level.voxels(), MOST_STEPS_PER_DIMENSION * level.nodes().dimension()));
    int most = Math.min(schedule.steps(), (int) affordable);
    var costs = DoubleStream.builder();
    for (int step = 0; step < most; step++) {
      monitor.progress((double) step / most, "deforming");
      float[][] before = field.steps();
      double cost = level.cost(before);
      costs.add(cost);
      field.step(level.forces(before), misfit(cost), monitor.workers());
      double moved = distance(level.nodes(), before, field.steps()) / level.spacing();
      if (step > 0 && moved < SETTLED) {
        break;
      }
    }
    return costs.build().toArray();
  }

  /** The root mean square distance between two fields on some nodes. */
  private static double distance(Grid nodes, float[][] a, float[][] b) {
    double squares = 0;
    for (int axis = 0; axis < a.length; axis++) {
      double sum = 0;
      for (int i = 0; i < a[axis].length; i++) {
        sum += (a[axis][i] - b[axis][i]) * (a[axis][i] - b[axis][i]);
      }
      squares += sum * nodes.spacing(axis) * nodes.spacing(axis);
    }
    return Math.sqrt(squares / a[0].length);
  }

  /** The coarsest first. The cheap levels lie half an octave apart, which keeps each in reach. */
  private List<Double> spacings() {
    RegistrationRequest pair = problem.pair();
    // Thick slices do not make the detail within them useless.
    double resolved =
        Math.max(
            pair.fixed().grid().leastSpacing(),
            pair.moving().grid().leastSpacing() / pair.magnification());
    double finest =
        Math.max(
            resolved,
            Math.max(
                pair.fixed().extent() / schedule.finest(),
                Math.pow(pair.fixed().grid().volume() / MAX_VOXELS, 1.0 / pair.dimension())));
    double coarsest = pair.spacingFor(schedule.coarsest());
    List<Double> spacings = new ArrayList<>(List.of(finest));
    for (int halves = 2; finest * Math.pow(2, halves / 2.0) <= coarsest; halves++) {
      spacings.addFirst(finest * Math.pow(2, halves / 2.0));
    }
    return spacings;
  }
}
