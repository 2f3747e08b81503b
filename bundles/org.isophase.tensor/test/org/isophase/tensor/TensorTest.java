package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class TensorTest {
  static float[] noise(int count, long seed) {
    var random = new Random(seed);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  static Shape shape(List<Integer> lengths) {
    return Shape.of(lengths.stream().mapToInt(Integer::intValue).toArray());
  }

  @Test
  void unfoldingListsTheLinesAsColumns() {
    var tensor =
        new RealTensor(Shape.of(2, 3, 2), new float[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
    assertEquals(Shape.of(3, 4), tensor.unfold(1).shape());
    assertArrayEquals(
        new float[] {0, 2, 4, 1, 3, 5, 6, 8, 10, 7, 9, 11}, tensor.unfold(1).values());
  }

  @Property(tries = 50, seed = "1")
  void foldingUndoesUnfolding(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 6) Integer> lengths) {
    Shape shape = shape(lengths);
    var tensor = new ComplexTensor(shape, noise(2 * shape.size(), 1));
    for (int axis = 0; axis < shape.rank(); axis++) {
      assertArrayEquals(tensor.values(), tensor.unfold(axis).fold(axis, shape).values());
    }
  }

  @Property(tries = 40, seed = "2")
  void modeProductFollowsItsDefinition(
      @ForAll @Size(min = 1, max = 4) List<@IntRange(min = 1, max = 6) Integer> lengths,
      @ForAll @IntRange(min = 1, max = 11) int rows) {
    Shape shape = shape(lengths);
    int axis = rows % shape.rank();
    var tensor = new ComplexTensor(shape, noise(2 * shape.size(), 2));
    var matrix =
        new ComplexTensor(
            Shape.of(rows, shape.length(axis)), noise(2 * rows * shape.length(axis), 3));
    ComplexTensor product = tensor.modeProduct(axis, matrix, Workers.SERIAL);
    for (int offset = 0; offset < product.shape().size(); offset++) {
      int[] index = product.shape().index(offset);
      int[] source = index.clone();
      double re = 0;
      double im = 0;
      for (int k = 0; k < shape.length(axis); k++) {
        source[axis] = k;
        re +=
            tensor.real(source) * matrix.real(index[axis], k)
                - tensor.imaginary(source) * matrix.imaginary(index[axis], k);
        im +=
            tensor.real(source) * matrix.imaginary(index[axis], k)
                + tensor.imaginary(source) * matrix.real(index[axis], k);
      }
      assertEquals(re, product.real(index), 1e-4);
      assertEquals(im, product.imaginary(index), 1e-4);
    }
  }

  @Test
  void cropPadsWithZeros() {
    var tensor = new RealTensor(Shape.of(2, 2), new float[] {1, 2, 3, 4});
    assertArrayEquals(
        new float[] {0, 3, 4, 0, 0, 0}, tensor.crop(new int[] {-1, 1}, Shape.of(3, 2)).values());
  }

  @Test
  void sizeThatWrapsAnIntIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> Shape.of(2048, 2048, 1025));
    assertThrows(IllegalArgumentException.class, () -> Shape.of(-2, -2));
  }
}
