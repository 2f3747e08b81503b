package org.isophase.method.auto.internal;

import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.Intent;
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
    return find(request, runs, monitor)
        .withStages(runs.stages())
        .withSearched(effort(request).compareTo(Effort.NONE) > 0);
  }

  private static Effort effort(RegistrationRequest request) {
    if (request.intent() == Intent.REFINE) {
      return Effort.NONE;
    }
    return request.intent() == Intent.TRACK && !request.settings().isSet(SEARCH)
        ? Effort.FOLLOW
        : request.settings().get(SEARCH);
  }

  private static RegistrationResult find(RegistrationRequest request, Runs runs, Monitor monitor)
      throws RegistrationException {
    boolean deformable = request.model() == Model.DEFORMABLE;
    if (effort(request) == Effort.FOLLOW && !deformable) {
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
    RegistrationRequest linear = deformable ? pair.withModel(Model.AFFINE) : pair;
    boolean reversed = Order.isReversed(linear);
    // A deformation must not fold, and a mirrored patient is an error to be told of.
    boolean mayMirror = request.model() == Model.AFFINE && request.dimension() == 2;
    var contest = new Contest(reversed ? linear.reversed() : linear, mayMirror, monitor.workers());
    boolean searched = effort(request).compareTo(Effort.NONE) > 0;
    search(contest, searched ? Plan.SEARCHES : Plan.NO_SEARCH, runs, monitor.part(0, searching));
    Evidence evidence = Rivals.evidence(contest, searched);
    if (searched && contest.mayShowTheCamera()) {
      var second =
          new Contest(
              StillLayer.removed(contest.pair(), monitor.workers()), mayMirror, monitor.workers());
      search(second, Plan.SECOND_LOOK, runs, monitor.part(searching, searching));
      if (second.hasMoved(second.winner())) {
        contest = second;
        evidence =
            Rivals.evidence(second, searched)
                .withNote(
                    "Something stands still while the rest moves. It was taken for the camera's.");
      }
    }
    Candidate winner = contest.finalWinner();
    Monitor rest = monitor.part(searching, 1);
    if (deformable) {
      return refiner.refine(pair, reversed ? winner.reversed() : winner, evidence, runs, rest);
    }
    RegistrationResult found = refiner.refine(contest.pair(), winner, evidence, runs, rest);
    return reversed
        ? RegistrationResult.of(Poses.inverse(found.affine()), found.evidence())
        : found;
  }

  private static void search(Contest contest, List<Search> all, Runs runs, Monitor monitor) {
    boolean everything = contest.pair().settings().get(SEARCH) == Effort.ALL;
    List<Search> searches =
        all.stream().filter(search -> search.serves().test(contest.pair())).toList();
    double total = searches.stream().mapToDouble(Search::cost).sum();
    double spent = 0;
    for (Search search : searches) {
      Monitor part = monitor.part(spent / total, (spent + search.cost()) / total);
      spent += search.cost();
      if (everything || search.wanted().test(contest)) {
        try {
          for (AffineTransform pose : search.finder().starts(contest, runs, part)) {
            contest.enter(search.name(), pose);
          }
        } catch (RegistrationException _) {
          // A method that finds nothing to work on offers no start; the first always does.
        }
      }
    }
  }
}
