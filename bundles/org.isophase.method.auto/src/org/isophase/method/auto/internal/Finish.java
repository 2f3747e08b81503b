package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.ResolutionLimit;
import org.isophase.api.Settings;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.search.PoseScore;
import org.isophase.registration.search.PoseScorer;
import org.isophase.registration.search.Poses;

/** Takes a pose to full precision, by the method {@code intensity} and a metric that suits. */
final class Finish {
  /** The pose is right on a level of this width, in pictures and in volumes. */
  private static final int[] FIRST_WIDTHS = {72, 32};

  /** Pictures whose coarse edges correlate less than this share only thin structures. */
  private static final double THIN = 0.35;

  /** Those show from this width on. */
  private static final int FIRST_WIDTH_IF_THIN = 130;

  /** A level of this width shows the inside of a specimen, in pictures and in volumes. */
  private static final int[] DETAIL_WIDTHS = {120, 40};

  /** A fit that keeps less than this share of the score has slid away. */
  private static final double LOST = 0.7;

  /** Volumes whose edges correlate less, as a SPECT's and an MR's, have no detail in common. */
  private static final double SHARP = 0.3;

  /** Above this correlation one scan is nearly a multiple of the other. */
  private static final double SAME_CONTRAST = 0.85;

  /** Two metrics that end within this share of a voxel of each other agree. */
  private static final double SAME_ANSWER = 0.1;

  private static final int SAMPLES = 200_000;

  /** Beyond this many the error of a clean pair in one contrast no longer falls. */
  private static final int SAMPLES_IF_CLEAN = 100_000;

  /** Few enough for hundreds of frames, and enough for a twentieth of a voxel. */
  private static final int FEW_SAMPLES = 24_000;

  /** A neighbouring frame is a few voxels away at most, which a level of this width covers. */
  private static final int TRACKING_WIDTH = 16;

  private static final String FINE_ONLY =
      "Coarse levels drew the scans apart, so the deformation was found on fine ones alone.";
  private static final String UNBENT =
      "A deformation fitted worse than the affine pose, which was kept.";

  private final RegistrationService intensity;
  private final List<Stage> stages = new ArrayList<>();

  Finish(RegistrationService intensity) {
    this.intensity = intensity;
  }

  /** The runs so far. */
  List<Stage> stages() {
    return stages;
  }

  /** The deformation from the request's initial transform on, which may be a field already. */
  RegistrationResult bend(RegistrationRequest posed, Evidence sofar, Monitor monitor)
      throws RegistrationException {
    RegistrationResult found = run(posed, monitor);
    Evidence evidence = sofar;
    for (DisplacementField rival : found.evidence().rivals()) {
      evidence = evidence.withRival(rival);
    }
    return RegistrationResult.of(found.field(), evidence);
  }

  /**
   * The deformation from a linear start, or that start if it fits clearly better. Coarse levels of
   * unlike scans can match the wrong outlines, so a fit that lost is tried again without them.
   */
  RegistrationResult bendUnlessWorse(
      RegistrationRequest posed, PoseScorer scorer, Evidence sofar, Monitor monitor)
      throws RegistrationException {
    RegistrationResult bent = bend(posed, sofar, monitor.part(0, 0.95));
    PoseScore start = scorer.of(posed.initial());
    if (!posed.guidance().isEmpty()
        || !start.isSignificant()
        || !isWorse(scorer.of(bent.field()), start)) {
      return bent;
    }
    if (!posed.settings().isSet(parameter("coarsest"))) {
      bent = bend(onDetail(posed, start), sofar.withNote(FINE_ONLY), monitor.part(0.95, 1));
    }
    return isWorse(scorer.of(bent.field()), start)
        ? RegistrationResult.of(unbent(posed, posed.initial()), sofar.withNote(UNBENT))
        : bent;
  }

  /** The request without coarse levels, and by edges if unlike values may have misled the fit. */
  private RegistrationRequest onDetail(RegistrationRequest posed, PoseScore start) {
    Settings settings = posed.settings();
    if (start.values().correlation() < SAME_CONTRAST && !settings.isSet(parameter("measure"))) {
      settings = settings.withText(parameter("measure"), Metrics.edgeCorrelation().id());
    }
    return posed
        .withSettings(settings)
        .withResolution(posed.resolution().noCoarserThan(DETAIL_WIDTHS[posed.dimension() - 2]));
  }

  private static boolean isWorse(PoseScore bent, PoseScore start) {
    return bent.value() < start.value() && start.leadOver(bent) > PoseScore.CLEAR_LEAD;
  }

  /** A linear pose as the field that the deformable model must return. */
  static DisplacementField unbent(RegistrationRequest pair, AffineTransform pose) {
    Grid grid = pair.fixed().grid();
    double[] spacings = Vectors.filled(grid.dimension(), pair.spacingFor(TRACKING_WIDTH));
    return DisplacementField.zero(grid.withSpacing(spacings), pose);
  }

  /** The pose of a neighbouring frame in the same contrast. */
  AffineTransform track(RegistrationRequest posed, Monitor monitor) throws RegistrationException {
    return fit(posed, Metrics.localCorrelation(), TRACKING_WIDTH, FEW_SAMPLES, monitor);
  }

  /** A pose that is right to a small part of a voxel, refined on the finest level alone. */
  AffineTransform polish(RegistrationRequest posed, int samples, Monitor monitor)
      throws RegistrationException {
    return fit(posed, Metrics.localCorrelation(), Integer.MAX_VALUE, samples, monitor);
  }

  /** The chosen pose in its linear model. It stays as it is if the fit slides away. */
  AffineTransform refine(Ranking ranking, Candidate chosen, Monitor monitor)
      throws RegistrationException {
    RegistrationRequest posed = ranking.pair().withInitial(chosen.pose());
    PoseScore score = chosen.score();
    int width = FIRST_WIDTHS[posed.dimension() - 2];
    int samples = chosen.isSignificant() ? SAMPLES : FEW_SAMPLES;
    Metric metric = Metrics.localCorrelation();
    if (score.values().correlation() < SAME_CONTRAST) {
      if (posed.dimension() == 2 && score.coarse().correlation() < THIN && score.isFine()) {
        width = FIRST_WIDTH_IF_THIN;
      }
      // Shading and thin structures mislead mutual information; blurred scans, the detail.
      AffineTransform global =
          CoarseFit.of(posed, Metrics.mutualInformation(), width, monitor.part(0, 0.1));
      AffineTransform local =
          CoarseFit.of(posed, Metrics.detailCorrelation(), width, monitor.part(0.1, 0.2));
      boolean locally = isBetter(local, global, ranking);
      metric = locally ? Metrics.detailCorrelation() : Metrics.mutualInformation();
      posed = posed.withInitial(locally ? local : global);
    } else if (score.isCertain()) {
      // So few place two numbers to a thousandth of a pixel.
      boolean twoNumbers = posed.model() == Model.TRANSLATION && posed.dimension() == 2;
      samples = twoNumbers ? FEW_SAMPLES : SAMPLES_IF_CLEAN;
    }
    AffineTransform found = fit(posed, metric, width, samples, monitor.part(0.2, 1));
    if (score.isCertain() || !posed.guidance().isEmpty()) {
      return found;
    }
    boolean strayed =
        !chosen.isSignificant()
            && ranking.isNearStart(chosen.pose())
            && !ranking.isNearStart(found)
            && !ranking.scorer().of(found).isSignificant();
    boolean lost =
        isSharp(score, posed) && ranking.scorer().of(found).value() < LOST * score.value();
    return strayed || lost ? chosen.pose() : found;
  }

  private static boolean isBetter(AffineTransform local, AffineTransform global, Ranking ranking) {
    RegistrationRequest posed = ranking.pair().withInitial(local);
    if (Poses.apart(posed, global, local) * posed.fixed().extent()
        < SAME_ANSWER * posed.finestSpacing()) {
      return false;
    }
    PoseScore own = ranking.scorer().of(local);
    PoseScore other = ranking.scorer().of(global);
    return isSharp(own, posed)
        && (own.leadOver(other) > 0
            || other.edges().significance() < LOST * own.edges().significance());
  }

  /** Whether the edges place a pose more closely than mutual information does. */
  private static boolean isSharp(PoseScore score, RegistrationRequest pair) {
    return pair.dimension() == 2 || score.fine().correlation() >= SHARP;
  }

  /** What the user has set for the method goes first. */
  private AffineTransform fit(
      RegistrationRequest posed, Metric metric, int firstWidth, int samples, Monitor monitor)
      throws RegistrationException {
    Settings settings = posed.settings();
    ResolutionLimit limit = posed.resolution();
    if (!settings.isSet(parameter("coarsest"))) {
      limit = limit.noCoarserThan(firstWidth);
    }
    if (!settings.isSet(parameter("samples"))) {
      limit = limit.atMostSamples(samples);
    }
    if (!settings.isSet(parameter("measure"))) {
      settings = settings.withText(parameter("measure"), metric.id());
    }
    return run(posed.withSettings(settings).withResolution(limit), monitor).affine();
  }

  private Parameter<?> parameter(String key) {
    return intensity.description().parameters().stream()
        .filter(parameter -> parameter.key().equals(key))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("intensity has no parameter " + key));
  }

  private RegistrationResult run(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    stages.add(Stage.run(intensity, request, monitor));
    return stages.getLast().result();
  }
}
