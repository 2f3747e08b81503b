package org.isophase.method.intensity.internal;

import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.image.Transform;
import org.isophase.registration.model.Models;
import org.isophase.registration.optimise.Schedule;
import org.isophase.registration.problem.Problem;
import org.osgi.service.component.annotations.Component;

/** Optimises a measure of agreement from the initial transform, or from the best of many starts. */
@Component(name = "org.isophase.method.intensity")
public final class IntensityMethod implements RegistrationService {
  static final Parameter<Measure> MEASURE =
      Parameter.choice(
          "measure",
          Measure.MUTUAL_INFORMATION,
          "Mean squares needs equal values, correlation one contrast; local correlation ignores"
              + " shading, and mutual information takes any contrasts. Detail correlation is local"
              + " correlation without wide structure, for thin structures in unlike contrasts. The"
              + " deformable model always uses local correlation.");
  static final Parameter<Integer> SAMPLES =
      Parameter.integer(
          "samples",
          200_000,
          200,
          5_000_000,
          "The most points that are compared at the finest level.");
  static final Parameter<Integer> STEPS =
      Parameter.integer("steps", 60, 1, 1000, "The most steps at each level.");
  static final Parameter<Integer> COARSEST =
      Parameter.integer("coarsest", 12, 4, 100_000, "The first level is at least this wide.")
          .withUnit("voxels");
  static final Parameter<Integer> FINEST =
      Parameter.integer("finest", 100_000, 8, 100_000, "The last level is at most this wide.")
          .withUnit("voxels");
  static final Parameter<Integer> STARTS =
      Parameter.integer(
          "starts",
          0,
          0,
          100_000,
          "Search all poses from this many starts first; 600 cover the rotations, and more add"
              + " shifts.");

  static final Parameter<Double> STIFFNESS =
      Parameter.number(
          "stiffness", 1, 0.001, 1000, "A factor on the cost of bending in the deformable model.");
  static final Parameter<Anatomy> ANATOMY =
      Parameter.choice(
          "anatomy",
          Anatomy.AUTO,
          "Whether a deformation relates two scans of the same body, or of different ones in one"
              + " contrast.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("intensity", "Intensity optimisation")
          .summary(
              "The most accurate finish, in any contrast. It needs a start within about 30 degrees,"
                  + " unless it is told to search.")
          .citation(
              "D. Mattes and others, PET-CT image registration in the chest using free-form"
                  + " deformations, IEEE Transactions on Medical Imaging, 2003")
          .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE, Model.DEFORMABLE)
          .parameters(MEASURE, SAMPLES, STEPS, COARSEST, FINEST, STARTS, STIFFNESS, ANATOMY)
          .build();

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
    if (request.model() == Model.DEFORMABLE) {
      return DeformableRefinement.run(request, monitor);
    }
    Settings settings = request.settings();
    Problem problem = Problem.of(request, settings.get(MEASURE).metric());
    var schedule =
        new Schedule(
                settings.get(COARSEST),
                settings.get(FINEST),
                settings.get(SAMPLES),
                settings.get(STEPS))
            .within(request.resolution());
    if (settings.get(STARTS) == 0 || request.intent() != Intent.SEARCH) {
      return schedule.solve(problem, Models.of(request.model()), monitor);
    }
    RegistrationResult found = Sweep.run(request, monitor.part(0, 0.8));
    // A coarser level than the sweep's last could only lose its answer.
    Transform refined =
        schedule
            .from(Math.max(32, schedule.coarsest()))
            .fit(problem.from(found.affine()), Models.of(request.model()), monitor.part(0.8, 1));
    return RegistrationResult.of(refined, found.evidence()).withSearched(true);
  }
}
