package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.registration.metric.Cost;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.metric.MetricSamples;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Workers;

/**
 * A problem at one resolution, with the points on which linear transforms are compared. Threads may
 * share it, as the many starts of a search do.
 */
public final class LinearLevel {
  /**
   * Scans that were resampled before have a false edge where the other one ends; this many voxels
   * keep clear of it.
   */
  private static final double MARGIN = 2.5;

  private final RegistrationRequest pair;
  private final double spacing;
  private final List<SamplePoints> points = new ArrayList<>();
  private final List<Function<LinearParameters, TermObjective>> terms = new ArrayList<>();
  private final double[] weights;

  /** With no evaluations stated, the level is for poses near the problem's start. */
  private LinearLevel(
      Problem problem, double spacing, int count, int evaluations, Workers workers) {
    this.pair = problem.pair();
    this.spacing = spacing;
    var shares = DoubleStream.builder();
    for (Term term : problem.terms()) {
      if (term instanceof Term.Images images) {
        List<ImagePair> features = problem.features(images, spacing, workers);
        for (ImagePair feature : features) {
          add(images, feature, count / features.size(), evaluations, workers);
          shares.add(term.weight() / features.size());
        }
      } else if (term instanceof Term.Landmarks marks) {
        terms.add(parameters -> new LandmarkObjective(marks, parameters, spacing));
        shares.add(term.weight());
      }
    }
    weights = shares.build().toArray();
  }

  /** A level of about so many points for poses near the problem's start. */
  public static LinearLevel near(Problem problem, double spacing, int points, Workers workers) {
    return new LinearLevel(problem, spacing, points, 0, workers);
  }

  /** A level for any pose, whose cost will be evaluated about so many times: at least once. */
  public static LinearLevel anywhere(
      Problem problem, double spacing, int points, int evaluations, Workers workers) {
    return new LinearLevel(problem, spacing, points, Math.max(1, evaluations), workers);
  }

  private void add(
      Term.Images term, ImagePair images, int count, int evaluations, Workers workers) {
    double margin = evaluations > 0 ? 0 : MARGIN * pair.finestSpacing() / spacing;
    Grid grid = images.fixed().grid();
    IndexBox box =
        evaluations > 0
            ? IndexBox.whole(grid)
            : IndexBox.shared(grid, term.moving().grid().moved(pair.initial().inverse()));
    var chosen = SamplePoints.choose(new SplineReader(images.fixed(), margin), box, count, workers);
    var spline = new SplineReader(images.moving(), margin);
    SlopeReader moving =
        SlopeTable.pays(spline.grid(), (double) count * evaluations)
            ? new SlopeTable(spline, workers)
            : spline;
    Cost cost =
        term.metric()
            .cost(
                new MetricSamples(
                    chosen.values(), () -> chosen.neighbourhoods(grid.dimension(), spacing)));
    points.add(chosen);
    terms.add(parameters -> new ImageObjective(chosen, moving, cost, parameters));
  }

  /** The size of the level's voxels in the fixed space. */
  public double spacing() {
    return spacing;
  }

  /** The points of the first term. */
  public SamplePoints points() {
    return points.getFirst();
  }

  /**
   * Improves a pose by quasi-Newton steps, until one is shorter than {@code tolerance} voxels.
   *
   * @param evaluations the most evaluations of the cost; 1 only scores the start
   * @return the start and each improvement
   */
  public List<Evaluation> descend(
      AffineTransform start, Model model, double tolerance, int evaluations, Workers workers) {
    return QuasiNewton.descend(objective(model), start, spacing, tolerance, evaluations, workers);
  }

  /**
   * A pose at the minimum of a level's cost.
   *
   * @param deviation what the noise at the level's points leaves open of the pose: the root mean
   *     square displacement, in the fixed space
   */
  public record Minimum(Evaluation found, double deviation) {}

  /** {@linkplain #descend Descends} to a minimum, and measures how sharp it is. */
  public Minimum minimum(
      AffineTransform start, Model model, double tolerance, int evaluations, Workers workers) {
    LinearObjective objective = objective(model);
    Evaluation found =
        QuasiNewton.descend(objective, start, spacing, tolerance, evaluations, workers).getLast();
    // Each cost is a log-likelihood, so its curvature is the information of one point.
    int n = objective.parameters().count();
    double[] covariance = QuasiNewton.inverse(objective.curvature(), n, spacing);
    double variance = 0;
    for (int i = 0; i < n; i++) {
      variance += covariance[i * n + i];
    }
    return new Minimum(found, Math.sqrt(variance / found.compared()));
  }

  LinearObjective objective(Model model) {
    var parameters =
        new LinearParameters(
            model, Arrays.copyOf(points().centre(), pair.dimension()), points().radius());
    return new LinearObjective(
        terms.stream().map(term -> term.apply(parameters)).toList(),
        weights,
        parameters,
        Strain.of(pair, model));
  }
}
