package org.isophase.method.auto.internal;

import java.util.List;
import java.util.Map;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Stage;
import org.isophase.image.Transform;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Finds the pose with as little effort as the pair allows, then refines it with the measure that
 * suits the pair.
 */
@Component(name = "org.isophase.method.auto")
public final class AutoMethod implements RegistrationService {
  /** How far to look for the pose. */
  enum Search {
    FOLLOW,
    NONE,
    AS_NEEDED,
    ALL
  }

  static final Parameter<Search> SEARCH =
      Parameter.choice(
          "search",
          Search.AS_NEEDED,
          "Follow a neighbouring frame of the same contrast, only refine the initial pose, try"
              + " other starts until one convinces, or try them all.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("auto", "Automatic")
          .summary(
              "Any pose and any pair of contrasts, with no settings. It tries the cheap starts"
                  + " first, and searches only where the pair is hard.")
          .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE, Model.DEFORMABLE)
          .parameters(SEARCH)
          .build();

  private final Toolbox tools;

  /**
   * The references name the built-in components, so that no other bundle changes what this method
   * does.
   */
  @Activate
  public AutoMethod(
      @Reference(target = "(component.name=org.isophase.method.intensity)")
          RegistrationService intensity,
      @Reference(target = "(component.name=org.isophase.method.hosvd)") RegistrationService hosvd,
      @Reference(target = "(component.name=org.isophase.method.axes)") RegistrationService axes,
      @Reference(target = "(component.name=org.isophase.method.cpcm)") RegistrationService cpcm) {
    tools = new Toolbox(intensity, hosvd, axes, cpcm);
  }

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    boolean deformable = request.model() == Model.DEFORMABLE;
    if (request.settings().get(SEARCH) == Search.FOLLOW && !deformable) {
      Runs runs = new Runs(request);
      Map<String, String> values =
          Map.of("measure", "local-correlation", "coarsest", "16", "samples", "24000");
      return RegistrationResult.of(
              runs.run(tools.intensity(), request.model(), request.initial(), values, monitor)
                  .affine(),
              Evidence.NONE)
          .withStages(runs.stages());
    }
    RegistrationRequest cleaned =
        request.withScans(
            Padding.removed(request.fixed(), monitor.workers()),
            Padding.removed(request.moving(), monitor.workers()));
    if (request.initialField().isPresent()) {
      Stage stage = Stage.run(tools.intensity(), cleaned, monitor);
      return RegistrationResult.of(stage.result().field(), Evidence.NONE)
          .withStages(List.of(stage));
    }
    Runs runs = new Runs(deformable ? cleaned.withModel(Model.AFFINE) : cleaned);
    double searching = deformable ? 0.3 : 0.8;
    Contest contest =
        new PoseSearch(tools, runs).run(request.settings().get(SEARCH), monitor.part(0, searching));
    Candidate winner = contest.winner();
    Map<String, String> values =
        deformable
            ? Map.of()
            : Map.of(
                "measure",
                winner.sameContrast() ? "local-correlation" : "mutual-information",
                "coarsest",
                "32",
                "samples",
                winner.certain() && winner.sameContrast() ? "100000" : "200000");
    Transform found =
        runs.run(
                tools.intensity(),
                request.model(),
                winner.fixedToMoving(),
                values,
                monitor.part(searching, 1))
            .fixedToMoving();
    return RegistrationResult.of(found, contest.evidence()).withStages(runs.stages());
  }
}
