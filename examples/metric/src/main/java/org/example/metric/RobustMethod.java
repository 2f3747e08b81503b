package org.example.metric;

import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.image.Transform;
import org.isophase.registration.model.Models;
import org.isophase.registration.model.Regularisers;
import org.isophase.registration.optimise.Schedule;
import org.isophase.registration.problem.Problem;
import org.osgi.service.component.annotations.Component;

/** A method made of existing parts: an affine fit, and then a field of least total variation. */
@Component
public final class RobustMethod implements RegistrationService {
  @Override
  public MethodDescription description() {
    return MethodDescription.builder("robust", "Robust deformation")
        .summary("Follows sliding organs in one contrast, despite outliers.")
        .models(Model.DEFORMABLE)
        .build();
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
    Problem problem = Problem.of(request, new AbsoluteDifference());
    Schedule schedule = Schedule.coarseToFine();
    Transform pose = schedule.fit(problem, Models.of(Model.AFFINE), monitor.part(0, 0.2));
    return schedule.solve(
        problem.from(pose), Models.field(Regularisers.totalVariation(1)), monitor.part(0.2, 1));
  }
}
