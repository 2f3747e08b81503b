package org.isophase.method.intensity.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.ServiceLoader;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.isophase.api.Guidance;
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
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.model.FieldModel;
import org.isophase.registration.model.Models;
import org.isophase.registration.optimise.Schedule;
import org.isophase.registration.prepare.Stripping;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.search.MultiStart;
import org.isophase.registration.search.ScoredPose;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Optimises any metric in any model, from the initial transform or from the best of many starts.
 */
@Component(name = "org.isophase.method.intensity")
public final class IntensityMethod implements RegistrationService {
  private static final Schedule USUAL = Schedule.coarseToFine();
  private static final String AUTOMATIC = "auto";

  static final Parameter<Integer> SAMPLES =
      Parameter.integer(
          "samples",
          USUAL.samples(),
          200,
          5_000_000,
          "The most points that a linear model compares at the finest level.");
  static final Parameter<Integer> STEPS =
      Parameter.integer("steps", USUAL.steps(), 1, 1000, "The most steps at each level.");
  static final Parameter<Integer> COARSEST =
      Parameter.integer(
              "coarsest", USUAL.coarsest(), 4, 100_000, "The first level is at least this wide.")
          .withUnit("voxels");
  static final Parameter<Integer> FINEST =
      Parameter.integer(
              "finest", USUAL.finest(), 8, 100_000, "The last level is at most this wide.")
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

  /** Those of the class path, and of other bundles, which come and go. */
  private static final List<Metric> ADDED =
      new CopyOnWriteArrayList<>(
          ServiceLoader.load(Metric.class, Metric.class.getClassLoader()).stream()
              .map(ServiceLoader.Provider::get)
              .toList());

  static final Parameter<String> MEASURE =
      Parameter.oneOf("measure", AUTOMATIC, IntensityMethod::measures, "The metric.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("intensity", "Intensity optimisation")
          .summary(
              "The most accurate finish, in any contrast. It needs a start within about 30 degrees,"
                  + " unless it is told to search.")
          .citation(
              "D. Mattes and others, PET-CT image registration in the chest using free-form"
                  + " deformations, IEEE Transactions on Medical Imaging, 2003")
          .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE, Model.DEFORMABLE)
          .guidance(Guidance.Kind.values())
          .parameters(MEASURE, SAMPLES, STEPS, COARSEST, FINEST, STARTS, STIFFNESS)
          .build();

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Reference(policy = ReferencePolicy.DYNAMIC, cardinality = ReferenceCardinality.MULTIPLE)
  void addMetric(Metric metric) {
    ADDED.add(metric);
  }

  void removeMetric(Metric metric) {
    ADDED.remove(metric);
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
    Settings settings = request.settings();
    Schedule schedule =
        new Schedule(
                settings.get(COARSEST),
                settings.get(FINEST),
                settings.get(SAMPLES),
                settings.get(STEPS))
            .within(request.resolution());
    Optional<Metric> named =
        metrics().filter(metric -> metric.id().equals(settings.get(MEASURE))).findFirst();
    if (request.model() == Model.DEFORMABLE) {
      return deform(request, named, schedule, monitor);
    }
    Metric metric = named.orElse(Metrics.mutualInformation());
    Problem problem = Problem.guided(request, metric, monitor.workers());
    if (settings.get(STARTS) == 0 || request.intent() != Intent.SEARCH) {
      return schedule.solve(problem, Models.of(request.model()), monitor);
    }
    // A mean square has no zero point from which to weigh it against the overlap.
    Metric ranking = metric == Metrics.meanSquares() ? Metrics.correlation() : metric;
    List<ScoredPose> poses =
        new MultiStart(ranking, settings.get(STARTS)).search(request, monitor.part(0, 0.8));
    // A coarser level than the search's last could only lose its answer.
    Transform refined =
        schedule
            .from(Math.max(32, schedule.coarsest()))
            .fit(
                problem.from(poses.getFirst().fixedToMoving()),
                Models.of(request.model()),
                monitor.part(0.8, 1));
    return RegistrationResult.of(refined, MultiStart.evidence(poses)).withSearched(true);
  }

  private static RegistrationResult deform(
      RegistrationRequest request, Optional<Metric> named, Schedule schedule, Monitor monitor) {
    boolean anyContrasts = request.intent() != Intent.TRACK;
    RegistrationRequest pair =
        anyContrasts ? Stripping.masked(request, monitor.workers()) : request;
    Metric metric =
        named.orElseGet(
            () ->
                anyContrasts && Polarity.isInverted(pair, monitor.part(0, 0.1))
                    ? Metrics.edgeCorrelation()
                    : Metrics.localCorrelation());
    FieldModel usual = Models.field();
    var model =
        new FieldModel(
            usual.regulariser(),
            usual.rival(),
            pair.settings().get(STIFFNESS),
            pair.guidance().axis(),
            pair.guidance().rigid());
    RegistrationResult found =
        schedule.solve(
            Problem.guided(pair, metric, monitor.workers()), model, monitor.part(0.1, 1));
    return found.withEvidence(found.evidence().withNote("The metric was " + metric.id() + "."));
  }

  /** A built-in metric comes before another with its id. */
  private static Stream<Metric> metrics() {
    return Stream.concat(Metrics.all().stream(), ADDED.stream());
  }

  private static SequencedMap<String, String> measures() {
    SequencedMap<String, String> summaries = new LinkedHashMap<>();
    summaries.put(
        AUTOMATIC,
        "Mutual information for a linear model. Local correlation for a deformation, or edge"
            + " correlation if the contrasts are unlike.");
    metrics().forEach(metric -> summaries.putIfAbsent(metric.id(), metric.summary()));
    return summaries;
  }
}
