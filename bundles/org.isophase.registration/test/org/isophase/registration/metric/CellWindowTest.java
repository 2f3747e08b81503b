package org.isophase.registration.metric;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Shape;

class CellWindowTest {
  @Property(tries = 40, seed = "1")
  void meansInPlaceAreThoseOfTheWholeNeighbourhood(
      @ForAll @IntRange(min = 1, max = 5) int nx,
      @ForAll @IntRange(min = 1, max = 5) int ny,
      @ForAll @IntRange(min = 1, max = 5) int nz) {
    Shape shape = Shape.of(nx, ny, nz);
    var random = new SplittableRandom(shape.size());
    float[] values = new float[shape.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat();
    }
    float[] means = values.clone();
    new CellWindow(shape, new float[] {0.3f, 0.3f, 0.3f}).apply(means);
    Shape around = Shape.of(3, 3, 3);
    for (int i = 0; i < values.length; i++) {
      double sum = 0;
      for (int k = 0; k < around.size(); k++) {
        int[] index = shape.index(i);
        double weight = 1;
        for (int axis = 0; axis < 3; axis++) {
          int step = around.index(k)[axis] - 1;
          index[axis] = Math.clamp(index[axis] + step, 0, shape.length(axis) - 1);
          weight *= step == 0 ? 0.4 : 0.3;
        }
        sum += weight * values[shape.offset(index)];
      }
      assertEquals(sum, means[i], 1e-5);
    }
  }
}
