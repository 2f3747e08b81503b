package org.isophase.registration.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LatticeFieldTest {
  private static final Grid NODES = Grid.of(6, 5, 4).resized(Shape.of(6, 5, 4), 1, 1, 2.5);

  static List<Penalty> penalties() {
    return List.of(new Regularisers.Diffusion(0.7), new Regularisers.TotalVariation(0.3));
  }

  @ParameterizedTest
  @MethodSource("penalties")
  void derivativeIsThatOfTheCost(Penalty penalty) {
    for (double s : new double[] {1e-5, 1e-3, 0.1, 4}) {
      double slope = (penalty.cost(1.001 * s) - penalty.cost(0.999 * s)) / (0.002 * s);
      assertEquals(slope, penalty.derivative(s), 1e-4 * slope);
    }
  }

  /** Springs draw each node to a place of its own. Where the steps end, the whole cost is level. */
  @ParameterizedTest
  @MethodSource("penalties")
  void stepsEndWhereTheGradientOfTheCostVanishes(Penalty penalty) {
    var random = new Random(1);
    int count = NODES.shape().size();
    float[][] targets = new float[3][count];
    for (float[] part : targets) {
      IntStream.range(0, count).forEach(i -> part[i] = 0.15f * (float) random.nextGaussian());
    }
    FieldEstimate field = Regularisers.of(penalty).begin(NODES, 1);
    field.enter(NODES, Workers.SERIAL);
    for (int step = 0; step < 60; step++) {
      Forces forces = Forces.none(NODES);
      for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < count; i++) {
          forces.gradient()[axis][i] = 8 * (field.steps()[axis][i] - targets[axis][i]);
          forces.curvature(axis, axis)[i] = 8;
        }
      }
      field.step(forces, 0, Workers.SERIAL);
    }
    float[][] steps = field.steps();
    for (int trial = 0; trial < 40; trial++) {
      float[] part = steps[trial % 3];
      int node = random.nextInt(count);
      part[node] += 1e-3f;
      double ahead = cost(steps, targets, penalty);
      part[node] -= 2e-3f;
      double behind = cost(steps, targets, penalty);
      part[node] += 1e-3f;
      assertEquals(0, (ahead - behind) / 2e-3, 0.01);
    }
  }

  private static double cost(float[][] steps, float[][] targets, Penalty penalty) {
    Shape shape = NODES.shape();
    double sum = 0;
    for (int i = 0; i < shape.size(); i++) {
      double squares = 0;
      for (int a = 0; a < 3; a++) {
        sum += 4 * Math.pow(steps[a][i] - targets[a][i], 2);
        for (int b = 0; b < 3; b++) {
          int next = shape.index(i)[b] + 1 < shape.length(b) ? i + shape.stride(b) : i;
          squares +=
              Math.pow((steps[a][next] - steps[a][i]) * NODES.spacing(a) / NODES.spacing(b), 2);
        }
      }
      sum += penalty.cost(squares);
    }
    return sum;
  }

  @Test
  void foldIsUndoneAndASlideBesideItIsKept() {
    Grid nodes = Grid.of(12, 12);
    float[][] steps = new float[2][144];
    Arrays.fill(steps[0], 72, 144, 3);
    steps[1][3 * 12 + 5] = 1.4f;
    JacobianConstraint.enforce(nodes, steps, _ -> false, 100, Workers.SERIAL);
    assertTrue(
        new DisplacementField(nodes, steps, AffineTransform.identity(2))
                .leastJacobian(Workers.SERIAL)
            > 0.02);
    assertEquals(3, steps[0][6 * 12 + 10] - steps[0][5 * 12 + 10], 1e-6);
  }
}
