package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.registration.metric.Forces;
import org.isophase.registration.metric.K;
import org.isophase.registration.model.FieldEstimate;
import org.isophase.registration.model.FieldModel;
import org.isophase.registration.model.MidpointField;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Workers;

/** Finds a deformation from coarse to fine. */
final class FieldFit {
  private static final double MAX_VOXELS = 4.5e6;
  private final Problem problem;
  private final FieldModel model;
  private final Schedule schedule;
  private final Workers workers;

  FieldFit(Problem problem, FieldModel model, Schedule schedule, Workers workers) {
    this.problem = problem;
    this.model = model;
    this.schedule = schedule;
    this.workers = workers;
  }

  RegistrationResult run(Monitor monitor) {
    Grid scan = problem.pair().fixed().grid();
    FieldEstimate field =
        model
            .regularisers()
            .getFirst()
            .begin(MidpointField.at(problem.start(), scan), scan, model.stiffness());
    if (K.f("search", 0) > 0) {
      field.follow(DiscreteSearch.run(problem, workers), workers);
    }
    List<Double> spacings = spacings();
    var history = new Convergence();
    for (double spacing : spacings) {
      var level = new FieldLevel(problem, spacing, K.f("side", 3), workers);
      field.enter(level.cells(), workers);
      int voxels = level.cells().voxels().shape().size();
      double[] costs =
          new double
              [(int)
                  (spacing == spacings.getLast() && voxels > 5e5
                      ? K.f("fine", 3)
                      : K.f("steps", 8))];
      for (int step = 0; step < costs.length; step++) {
        Forces forces = level.forces(field.deformation());
        costs[step] = forces.cost();
        field.step(forces, workers);
      }
      history.add(spacing, costs);
    }
    DisplacementField found = field.deformation().fixedToMoving(workers);
    return RegistrationResult.of(
        K.f("jac", 0.1) > 0 ? found.unfolded(K.f("jac", 0.1), workers) : found, history.evidence());
  }

  /** The coarsest first. */
  private List<Double> spacings() {
    RegistrationRequest pair = problem.pair();
    // Thick slices do not make the detail within them useless.
    double resolved =
        Math.max(
            Arrays.stream(pair.fixed().grid().spacings()).min().orElseThrow(),
            Arrays.stream(pair.moving().grid().spacings()).min().orElseThrow()
                / pair.magnification());
    double finest =
        Math.max(
            resolved,
            Math.max(
                pair.fixed().extent() / schedule.finest(),
                Math.pow(pair.fixed().grid().volume() / MAX_VOXELS, 1.0 / pair.dimension())));
    double coarsest = pair.spacingFor(Math.max(K.f("across", 20), schedule.coarsest()));
    List<Double> spacings = new ArrayList<>();
    for (double spacing = finest;
        spacings.isEmpty() || spacing <= coarsest;
        spacing *= K.f("ratio", 2)) {
      spacings.addFirst(spacing);
    }
    return spacings;
  }
}
