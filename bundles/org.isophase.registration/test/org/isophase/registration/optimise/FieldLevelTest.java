package org.isophase.registration.optimise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.registration.model.Forces;
import org.isophase.registration.model.Models;
import org.isophase.registration.problem.Problem;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FieldLevelTest {
  @Test
  void forcesAreTheGradientOfTheCostOnATurnedGridWithThickSlices() {
    Grid fixed = Grid.of(24, 24, 24).withSpacing(1, 1, 3);
    Grid moving =
        Grid.of(44, 44, 44)
            .withSpacing(0.8, 0.8, 2)
            .moved(Trials.motion(fixed, 20, 0, 1).then(AffineTransform.translation(-10, -10, -10)));
    Phantom scene = Phantom.blobs(3, 60, 0, 24, 4, 1);
    var pair =
        Trials.request(
            scene.on(fixed, 0.01, 1),
            scene.seenThrough(new Wave(3, 1, 30)).on(moving),
            Model.DEFORMABLE);
    var level =
        new FieldLevel(
            Problem.of(pair, Metrics.correlation()), Models.field(), 1, 1, Workers.SERIAL);
    int count = level.nodes().shape().size();
    Forces forces = level.forces(new float[3][count]);
    // Along the gradient itself, the cost rises by its squared length.
    double squares =
        Arrays.stream(forces.gradient())
            .mapToDouble(part -> Kernels.dot(part, 0, part, 0, count))
            .sum();
    double length = 0.01 * Math.sqrt(count / squares);
    double rise =
        level.cost(times(forces.gradient(), length))
            - level.cost(times(forces.gradient(), -length));
    double weightOfCell = 0.47 / Math.sqrt(5 * 5 * 2);
    assertEquals(1, rise / (2 * length) * level.voxels() * weightOfCell / squares, 0.1);
  }

  private static float[][] times(float[][] steps, double factor) {
    float[][] scaled = new float[steps.length][steps[0].length];
    for (int axis = 0; axis < steps.length; axis++) {
      for (int i = 0; i < steps[axis].length; i++) {
        scaled[axis][i] = (float) (factor * steps[axis][i]);
      }
    }
    return scaled;
  }

  @ParameterizedTest
  @MethodSource("org.isophase.registration.metric.Metrics#all")
  void everyMetricFindsADeformation(Metric metric) {
    Grid grid = Grid.of(96, 96);
    Phantom scene = Phantom.blobs(2, 250, -10, 106, 2.2, 1);
    var wave = new Wave(2, 2, 80);
    var pair =
        Trials.request(
            scene.seenThrough(wave).on(grid, 0.01, 1), scene.on(grid, 0.01, 2), Model.DEFORMABLE);
    Transform found =
        Schedule.coarseToFine().fit(Problem.of(pair, metric), Models.field(), Monitor.NONE);
    assertTrue(Trials.fieldError(wave, AffineTransform.identity(2), grid) > 1.5);
    assertEquals(0, Trials.fieldError(wave, found, grid), 0.35, metric.id());
  }
}
