package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.band.BandMatrix;

class BandMatrixTest {
  @Property(tries = 60, seed = "1")
  void separateConvolutionsMakeOneOfTheirProduct(
      @ForAll @IntRange(min = 1, max = 4) int rank, @ForAll long seed) {
    var random = new Random(seed);
    Shape shape = Shape.of(random.ints(rank, 1, 8).toArray());
    RealTensor in = RealTensor.zeros(shape);
    for (int i = 0; i < shape.size(); i++) {
      in.values()[i] = random.nextFloat();
    }
    float[][] choices = {{1}, {2}, {1, -2, 0.5f}, {0.1f, 0.2f, 0.3f, 0.4f, 0.5f}};
    float[][] taps = new float[rank][];
    Arrays.setAll(taps, _ -> choices[random.nextInt(choices.length)]);
    List<BandMatrix> maps =
        IntStream.range(0, rank)
            .mapToObj(axis -> convolution(shape.length(axis), taps[axis]))
            .toList();
    float[] out = BandMatrix.applyAll(maps, in, Workers.SERIAL).values();
    for (int i = 0; i < out.length; i += 1 + out.length / 20) {
      double sum = 0;
      for (int j = 0; j < out.length; j++) {
        double term = in.values()[j];
        for (int axis = 0; axis < rank; axis++) {
          int tap = shape.index(j)[axis] - shape.index(i)[axis] + taps[axis].length / 2;
          term *= tap >= 0 && tap < taps[axis].length ? taps[axis][tap] : 0;
        }
        sum += term;
      }
      assertEquals(sum, out[i], 1e-4);
    }
  }

  private static BandMatrix convolution(int n, float[] taps) {
    int reach = taps.length / 2;
    int[] first = IntStream.range(0, n).map(j -> Math.max(0, j - reach)).toArray();
    int[] step = new int[n];
    Arrays.fill(step, 1);
    float[][] weights = new float[n][];
    Arrays.setAll(
        weights,
        j -> Arrays.copyOfRange(taps, first[j] - j + reach, Math.min(taps.length, n - j + reach)));
    return new BandMatrix(
        first, step, weights, n > 2 * reach ? reach : 0, n > 2 * reach ? n - reach : 0);
  }
}
