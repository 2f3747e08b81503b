package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConnectedComponentsTest {
  @Test
  void agreesWithSpreadingTheLeastOffsetOnRandomSets() {
    var random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      Shape shape = Shape.of(random.ints(1 + trial % 3, 1, 9).toArray());
      int[] least = new int[shape.size()];
      Arrays.setAll(least, i -> random.nextDouble() < 0.55 ? i : -1);
      var parts = ConnectedComponents.of(shape, i -> least[i] >= 0);
      spread(shape, least);
      int[] firsts = Arrays.stream(least).filter(i -> i >= 0).distinct().sorted().toArray();
      assertEquals(firsts.length, parts.count());
      for (int i = 0; i < least.length; i++) {
        assertEquals(least[i] < 0 ? 0 : Arrays.binarySearch(firsts, least[i]) + 1, parts.label(i));
      }
      for (int first : firsts) {
        int label = parts.label(first);
        assertEquals(Arrays.stream(least).filter(i -> i == first).count(), parts.size(label));
        assertArrayEquals(
            parts.part(label), ConnectedComponents.flood(shape, i -> least[i] >= 0, first));
      }
    }
  }

  @Test
  void fillsTheCavityOfTheLargestPartInASingleSlice() {
    String rows = "###.#" + "#.#.." + "###..";
    Shape shape = Shape.of(5, 3, 1);
    var parts = ConnectedComponents.of(shape, i -> rows.charAt(i) == '#');
    boolean[] filled = ConnectedComponents.filled(shape, parts.part(parts.largest()));
    IntStream.range(0, 15).forEach(i -> assertEquals(i % 5 < 3, filled[i]));
  }

  private static void spread(Shape shape, int[] least) {
    for (int round = 0; round < 100; round++) {
      for (int i = 0; i < least.length; i++) {
        for (int axis = 0; axis < shape.rank(); axis++) {
          int before = i - shape.stride(axis);
          if (shape.index(i)[axis] > 0 && least[i] >= 0 && least[before] >= 0) {
            least[i] = Math.min(least[i], least[before]);
            least[before] = least[i];
          }
        }
      }
    }
  }
}
