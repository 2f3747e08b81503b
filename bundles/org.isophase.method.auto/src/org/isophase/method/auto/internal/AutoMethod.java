package org.isophase.method.auto.internal;

import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.image.AffineTransform;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Finds the pose with as little effort as the pair allows, then refines it with the measure that
 * suits the pair. {@link Plan} lists the steps.
 */
@Component(name = "org.isophase.method.auto")
public final class AutoMethod implements RegistrationService {
  /** How far to look for the pose. */
  enum Effort {
    FOLLOW,
    NONE,
    AS_NEEDED,
    ALL
  }

  static final Parameter<Effort> SEARCH =
      Parameter.choice(
          "search",
          Effort.AS_NEEDED,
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

  /** For {@link java.util.ServiceLoader}: takes the built-in methods from the class path. */
  public AutoMethod() {
    this(
        Toolbox.builtIn("intensity"),
        Toolbox.builtIn("hosvd"),
        Toolbox.builtIn("axes"),
        Toolbox.builtIn("cpcm"));
  }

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
    tools = Toolbox.of(intensity, hosvd, axes, cpcm);
  }

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    Runs runs = new Runs(tools);
    return find(request, runs, monitor).withStages(runs.stages());
  }

  private static RegistrationResult find(RegistrationRequest request, Runs runs, Monitor monitor)
      throws RegistrationException {
    boolean deformable = request.model() == Model.DEFORMABLE;
    if (request.settings().get(SEARCH) == Effort.FOLLOW && !deformable) {
      return LinearRefiner.follow(request, runs, monitor);
    }
    RegistrationRequest pair = request;
    for (Preparation preparation : Plan.PREPARATIONS) {
      pair = preparation.prepare(pair, monitor.workers());
    }
    if (pair.initialField().isPresent()) {
      return DeformableRefiner.resume(pair, Evidence.NONE, runs, monitor);
    }
    Refiner refiner =
        Plan.REFINERS.stream()
            .filter(each -> each.serves(request.model()))
            .findFirst()
            .orElseThrow();
    double searching = 1 - refiner.share();
    Contest contest =
        search(deformable ? pair.withModel(Model.AFFINE) : pair, runs, monitor.part(0, searching));
    return refiner.refine(
        pair, contest.winner(), contest.evidence(), runs, monitor.part(searching, 1));
  }

  private static Contest search(RegistrationRequest pair, Runs runs, Monitor monitor) {
    Effort effort = pair.settings().get(SEARCH);
    List<Search> searches =
        Plan.SEARCHES.stream()
            .filter(search -> search.serves(pair))
            .limit(effort.compareTo(Effort.NONE) <= 0 ? 1 : Long.MAX_VALUE)
            .toList();
    double total = searches.stream().mapToDouble(Search::cost).sum();
    double spent = 0;
    Contest contest = new Contest(pair);
    for (Search search : searches) {
      if (effort != Effort.ALL && contest.isDecided()) {
        break;
      }
      Monitor part = monitor.part(spent / total, (spent + search.cost()) / total);
      spent += search.cost();
      try {
        for (AffineTransform pose : search.finder().starts(pair, runs, part)) {
          contest.enter(search.name(), pose, monitor.workers());
        }
      } catch (RegistrationException _) {
        // A method that finds nothing to work on offers no start; the first always does.
      }
    }
    return contest;
  }
}
