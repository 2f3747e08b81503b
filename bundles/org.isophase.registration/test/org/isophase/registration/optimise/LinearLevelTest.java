package org.isophase.registration.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinearLevelTest {
  private static final Grid VOLUME = Grid.of(32, 32, 32);
  private static final Phantom HEAD = Phantom.head(3, 32, 3);
  private static final AffineTransform POSE = Trials.motion(VOLUME, 2, 0.5, 5);

  /** The moving field of view is the wider one, so that no point leaves it. */
  private static final RegistrationRequest PAIR =
      Trials.request(
              HEAD.on(VOLUME, 0.02, 1),
              HEAD.on(VOLUME.resized(Shape.of(44, 44, 44), 1, 1, 1), 0.02, 2),
              Model.AFFINE)
          .withInitial(POSE);

  @ParameterizedTest
  @MethodSource("org.isophase.registration.metric.Metrics#all")
  void gradientIsThatOfTheCost(Metric metric) {
    assertGradient(Problem.of(PAIR, metric));
  }

  @Test
  void gradientOfWeightedTermsIsThatOfTheirSum() {
    var random = new Random(1);
    List<double[]> points =
        Stream.generate(() -> random.doubles(3, 0, 32).toArray()).limit(6).toList();
    assertGradient(
        Problem.of(PAIR, Metrics.correlation())
            .and(Term.images(PAIR.fixed(), PAIR.moving(), Metrics.mutualInformation()).weighted(2))
            .and(
                Term.landmarks(
                        points, points.stream().map(Trials.motion(VOLUME, 5, 1, 6)::apply).toList())
                    .weighted(3)));
  }

  private static void assertGradient(Problem problem) {
    LinearObjective objective =
        LinearLevel.near(problem, 1, 10_000, Workers.SERIAL).objective(Model.AFFINE);
    double[] gradient = objective.at(POSE, Workers.SERIAL).gradient();
    for (int i = 0; i < gradient.length; i++) {
      double[] step = new double[gradient.length];
      step[i] = 0.01;
      double rise = cost(objective, step) - cost(objective, Vectors.times(step, -1));
      assertEquals(rise / 0.02, gradient[i], 0.03 * Vectors.length(gradient));
    }
  }

  private static double cost(LinearObjective objective, double[] step) {
    return objective.at(objective.parameters().change(step).then(POSE), Workers.SERIAL).cost();
  }
}
