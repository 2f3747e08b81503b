package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.isophase.api.Evidence;
import org.isophase.api.Guidance;
import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.PlainPose;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.registration.prepare.Preparation;
import org.isophase.registration.search.Order;
import org.isophase.registration.search.PoseScorer;
import org.isophase.registration.search.Poses;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Finds the pose with as little effort as the pair allows, then refines it with the measure that
 * suits the pair. {@link Searches} lists where it looks.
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

  /** The share of the time that the search usually takes, before a linear fit and a deformation. */
  private static final double SEARCHING = 0.8;

  private static final double SEARCHING_BEFORE_BENDING = 0.3;

  private static final String SHIFTED_ONLY =
      "The scans have too little in common for more than a shift, which self-similarity gave.";
  private static final String NOT_MOVED = "The scans have too little in common to be moved at all.";

  private static final String PLAIN =
      "The scans match plainly near the given pose, so no other was tried.";

  private static final String IN_PIECES =
      "Separate pieces lie differently, and each got its own pose.";

  private static final String INTENSITY = "org.isophase.method.intensity";

  private final RegistrationService intensity;
  private final MethodDescription description;

  /** For {@link ServiceLoader}: takes the built-in {@code intensity} from the class path. */
  public AutoMethod() {
    this(
        ServiceLoader.load(RegistrationService.class, AutoMethod.class.getClassLoader()).stream()
            .filter(provider -> provider.type().getPackageName().equals(INTENSITY + ".internal"))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("auto needs " + INTENSITY))
            .get());
  }

  /** The reference names the built-in component, so that no other bundle changes this method. */
  @Activate
  public AutoMethod(
      @Reference(target = "(component.name=" + INTENSITY + ")") RegistrationService intensity) {
    this.intensity = intensity;
    description =
        MethodDescription.builder("auto", "Automatic")
            .summary(
                "Any pose and any pair of contrasts, with no settings. It tries the cheap starts"
                    + " first, and searches only where the pair is hard.")
            .models(
                Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE, Model.DEFORMABLE)
            .guidance(intensity.description().guidance().toArray(Guidance.Kind[]::new))
            .parameters(SEARCH)
            .build();
  }

  @Override
  public MethodDescription description() {
    return description;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    var finish = new Finish(intensity);
    return find(request, finish, monitor)
        .withStages(finish.stages())
        .withSearched(effort(request).compareTo(Effort.NONE) > 0);
  }

  private static Effort effort(RegistrationRequest request) {
    if (request.intent() == Intent.REFINE || isPlacedByLandmarks(request)) {
      return Effort.NONE;
    }
    return request.intent() == Intent.TRACK && !request.settings().isSet(SEARCH)
        ? Effort.FOLLOW
        : request.settings().get(SEARCH);
  }

  private static boolean isPlacedByLandmarks(RegistrationRequest request) {
    return request.guidance().landmarks().size() >= request.dimension();
  }

  private static RegistrationResult find(
      RegistrationRequest request, Finish finish, Monitor monitor) throws RegistrationException {
    boolean bends = request.model() == Model.DEFORMABLE;
    Effort effort = effort(request);
    if (effort == Effort.FOLLOW && !bends) {
      return RegistrationResult.of(finish.track(request, monitor), Evidence.NONE);
    }
    List<String> notes = new ArrayList<>();
    RegistrationRequest pair = Preparation.forSearch(request, notes::add, monitor.workers());
    if (pair.plainPose().orElse(null) instanceof PlainPose plain) {
      return polished(pair, plain, finish, monitor);
    }
    if (pair.initialField().isPresent()) {
      return finish.bend(pair, Evidence.NONE, monitor);
    }
    RegistrationRequest linear = bends ? pair.withModel(Model.AFFINE) : pair;
    if (isPlacedByLandmarks(pair)) {
      // A few points would fit a shear to their own errors.
      Model family = linear.model() == Model.AFFINE ? Model.SIMILARITY : linear.model();
      linear = linear.withInitial(family.fit(pair.guidance().landmarks(), pair.initial()));
    }
    boolean reversed = Order.isReversed(linear);
    var ranking =
        new Ranking(reversed ? linear.reversed() : linear, request.model(), monitor.workers());
    double searching = bends ? SEARCHING_BEFORE_BENDING : SEARCHING;
    boolean searches = effort.compareTo(Effort.NONE) > 0;
    Searches.run(
        searches ? Searches.ALL : Searches.ALL.subList(0, 1),
        ranking,
        effort == Effort.ALL,
        monitor.part(0, searching));

    Candidate chosen = ranking.choice();
    Evidence evidence = Ambiguity.evidence(ranking, chosen, searches, bends);
    for (String note : notes) {
      evidence = evidence.withNote(note);
    }
    Monitor rest = monitor.part(searching, 1);
    if (searches && pair.guidance().isEmpty() && ranking.sharesNothingAt(chosen)) {
      Optional<AffineTransform> near = NearStart.pose(ranking.pair(), monitor.workers());
      if (near.isPresent() || bends) {
        AffineTransform pose =
            near.map(each -> reversed ? Poses.inverse(each) : each).orElse(linear.initial());
        return RegistrationResult.of(
            bends ? Finish.unbent(pair, pose) : pose,
            evidence.withNote(near.isPresent() ? SHIFTED_ONLY : NOT_MOVED));
      }
    }
    if (bends) {
      RegistrationRequest posed =
          pair.withInitial(reversed ? Poses.inverse(chosen.pose()) : chosen.pose());
      Optional<DisplacementField> pieces =
          searches && pair.guidance().isEmpty() && (chosen.isSignificant() || !ranking.startHolds())
              ? Pieces.start(posed, rest.part(0, 0))
              : Optional.empty();
      return pieces.isPresent()
          ? finish.bend(posed.withInitial(pieces.get()), evidence.withNote(IN_PIECES), rest)
          : finish.bendUnlessWorse(
              posed,
              reversed ? new PoseScorer(posed, monitor.workers()) : ranking.scorer(),
              evidence,
              rest);
    }
    AffineTransform found = finish.refine(ranking, chosen, rest);
    return RegistrationResult.of(reversed ? Poses.inverse(found) : found, evidence);
  }

  private static RegistrationResult polished(
      RegistrationRequest pair, PlainPose plain, Finish finish, Monitor monitor)
      throws RegistrationException {
    Evidence evidence = Evidence.NONE.withFigure("starts", 1, "").withNote(PLAIN);
    if (plain.samples() == 0) {
      return RegistrationResult.of(plain.fixedToMoving(), evidence);
    }
    boolean reversed = Order.isReversed(pair);
    RegistrationRequest posed = pair.withInitial(plain.fixedToMoving());
    AffineTransform found =
        finish.polish(reversed ? posed.reversed() : posed, plain.samples(), monitor);
    return RegistrationResult.of(reversed ? Poses.inverse(found) : found, evidence);
  }
}
