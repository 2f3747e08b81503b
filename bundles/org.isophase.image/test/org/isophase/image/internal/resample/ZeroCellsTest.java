package org.isophase.image.internal.resample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

class ZeroCellsTest {
  @Property(tries = 30, seed = "1")
  void cellsHaveNothingButZerosAtTheirCorners(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Shape shape = Shape.of(random.ints(3, 15, 40).toArray());
    float[] values = new float[shape.size()];
    random.ints(20, 0, values.length).forEach(i -> values[i] = 1);

    ZeroCells cells = ZeroCells.of(values, shape, values.length, Workers.SERIAL);

    int[] found = IntStream.range(0, values.length).filter(cells::at).toArray();
    assertTrue(found.length > values.length / 4);
    for (int at : found) {
      assertEquals(
          0, Trilinear.sample(values, at, 1, shape.stride(1), shape.stride(2), 0.5f, 0.5f, 0.5f));
    }
  }
}
