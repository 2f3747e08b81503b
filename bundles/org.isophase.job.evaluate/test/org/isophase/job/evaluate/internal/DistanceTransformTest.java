package org.isophase.job.evaluate.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.isophase.tensor.Shape;
import org.junit.jupiter.api.Test;

class DistanceTransformTest {
  @Test
  void equalsTheLeastOfAllDistances() {
    var random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int n = 2 + trial % 2;
      Shape shape = Shape.of(random.ints(n, 1, 9).toArray());
      double[] spacings = random.doubles(n, 0.3, 4).toArray();
      int[] sources = random.ints(1 + trial % 7, 0, shape.size()).toArray();
      float[] squares = DistanceTransform.squared(shape, spacings, sources);
      for (int i = 0; i < squares.length; i++) {
        double least = Double.POSITIVE_INFINITY;
        for (int source : sources) {
          double sum = 0;
          for (int axis = 0; axis < n; axis++) {
            sum += Math.pow(spacings[axis] * (shape.index(i)[axis] - shape.index(source)[axis]), 2);
          }
          least = Math.min(least, sum);
        }
        assertEquals(least, squares[i], 1e-5 * least);
      }
    }
  }
}
