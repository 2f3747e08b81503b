package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class FiltersTest {
  private static final Workers SERIAL = Workers.SERIAL;

  @Test
  void gaussianDampsAWaveAsTheoryHasIt() {
    Grid grid = Grid.of(41, 41, 41);
    ScalarImage wave =
        ResamplerTest.draw(
            grid, x -> Math.cos(0.3 * (x[0] - 20) + 0.2 * (x[1] - 20) + 0.4 * (x[2] - 20)));
    assertEquals(
        Math.exp(-4 * (0.09 + 0.04 + 0.16) / 2),
        Filters.gaussian(wave, 2, SERIAL).tensor().get(20, 20, 20),
        0.006);
  }

  @Test
  void gapsAndBordersAddNoEdges() {
    ScalarImage holed = ResamplerTest.draw(Grid.of(20, 20), x -> x[0] == 7 ? Double.NaN : 3);
    assertArrayEquals(
        ResamplerTest.draw(holed.grid(), _ -> 3).values(),
        Filters.gaussian(holed, 1.5, SERIAL).values(),
        1e-5f);
  }

  @Test
  void levelsStayInPlaceAndKeepThinAxes() {
    ToDoubleFunction<double[]> ramp = x -> x[0] - 2 * x[1];
    ScalarImage level = new Pyramid(ResamplerTest.draw(Grid.of(61, 70, 3), ramp)).level(5, SERIAL);
    assertEquals(3, level.grid().shape().length(2));
    assertEquals(5, level.grid().spacing(0), 1e-9);
    assertEquals(
        ramp.applyAsDouble(level.grid().indexToPhysical().apply(4, 9, 1)),
        level.tensor().get(4, 9, 1),
        0.02);
  }

  @Test
  void backgroundIsAirInCtAndZeroInNoise() {
    var random = new Random(1);
    Grid grid = Grid.of(100, 100);
    ScalarImage ct = ResamplerTest.draw(grid, x -> x[0] < 20 ? -3024 : x[0] < 60 ? -1024 : 40);
    assertEquals(-1024, Intensities.of(ct.values()).background());
    assertEquals(
        0,
        Intensities.of(ResamplerTest.draw(grid, _ -> 1100 * random.nextGaussian()).values())
            .background());
  }

  @Test
  void everyQuantileIsThatOfTheSortedValues() {
    var random = new SplittableRandom(1);
    for (int count : new int[] {1, 2, 5, 3000, 16_384}) {
      float[] values = new float[count];
      for (int i = 0; i < count; i++) {
        values[i] = (float) Math.rint(300 * random.nextGaussian());
      }
      Intensities found = Intensities.of(values);
      Arrays.sort(values);
      for (int rank = 0; rank < count; rank++) {
        assertEquals(values[rank], found.quantile(rank / Math.max(1.0, count - 1)), 0);
      }
    }
  }

  @Test
  void similarityHasItsTextbookValues() {
    float[] a = {0, 0, 1, 1, Float.NaN};
    Similarity opposite = Similarity.of(a, new float[] {1, 1, 0, 0, 1});
    Similarity independent = Similarity.of(a, new float[] {0, 1, 0, 1, 1});
    assertEquals(4, opposite.count());
    assertEquals(-1, opposite.correlation(), 1e-12);
    assertEquals(2, opposite.normalisedMutualInformation(), 1e-12);
    assertEquals(0, independent.correlation(), 1e-12);
    assertEquals(1, independent.normalisedMutualInformation(), 1e-12);
  }

  @Test
  void reachJustBelowAWholeVoxelKeepsAConstant() {
    float[] ones = new float[80 * 4];
    Arrays.fill(ones, 1);
    assertArrayEquals(
        ones,
        Filters.gaussian(new ScalarImage(Grid.of(80, 4), ones), Math.nextDown(2.5), Workers.SERIAL)
            .values(),
        1e-5f);
  }

  /** Wide Gaussians take a short cut, which must hold at borders and gaps too. */
  @Property(tries = 20, seed = "1")
  void gaussianIsTheWeightedMeanOfWhatIsThere(
      @ForAll @DoubleRange(min = 0.7, max = 12) double sigma, @ForAll boolean gaps) {
    var random = new Random(1);
    ScalarImage noise =
        ResamplerTest.draw(
            Grid.of(45, 38),
            x -> gaps && random.nextInt(4) == 0 ? Double.NaN : x[0] / 45 + random.nextDouble());
    float[] smooth = Filters.gaussian(noise, sigma, SERIAL).values();
    for (int i = 0; i < smooth.length; i += 7) {
      double sum = 0;
      double weights = 0;
      for (int j = 0; j < smooth.length; j++) {
        double distance = Math.hypot(i % 45 - j % 45, i / 45 - j / 45) / sigma;
        if (!Float.isNaN(noise.values()[j])) {
          sum += Math.exp(-distance * distance / 2) * noise.values()[j];
          weights += Math.exp(-distance * distance / 2);
        }
      }
      assertEquals(sum / weights, smooth[i], 0.004);
    }
  }

  @Test
  void axesWithoutASigmaStayAndAnEndlessOneAverages() {
    ScalarImage ramp = ResamplerTest.draw(Grid.of(5, 4, 6), x -> x[0] + 10 * x[2]);
    assertArrayEquals(
        ResamplerTest.draw(ramp.grid(), x -> 2 + 10 * x[2]).values(),
        Filters.gaussian(ramp, new double[] {1e12, 1}, SERIAL).values(),
        1e-4f);
  }
}
