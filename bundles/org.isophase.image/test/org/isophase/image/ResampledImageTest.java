package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResampledImageTest {
  private static final Workers ONE = Workers.SERIAL;

  private static void check(
      Grid source, Grid target, Transform transform, Interpolation interpolation)
      throws IOException {
    float[] noise = new float[source.shape().size()];
    var random = new SplittableRandom(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextFloat());
    Image image = Image.of(new ScalarImage(source, noise), PixelType.FLOAT32, ONE);
    LazyImage lazy =
        Blocks.resampled(
            Blocks.of(image), LargeGrid.of(target), _ -> transform, interpolation, -3, true);
    assertArrayEquals(
        new Resampler(target, transform, interpolation)
            .resample(image, -3, ONE)
            .values(0, 0, ONE)
            .values(),
        Blocks.whole(lazy, ONE).values(0, 0, ONE).values(),
        1e-3f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NEAREST", "LINEAR", "CUBIC"})
  void blocksShowNoSeams(String name) throws IOException {
    AffineTransform turn =
        AffineTransform.of(
            new double[] {0.951, -0.313, 0.297, 0.957}, new double[] {40.317, -120.713});
    Grid coarse = Grid.of(40, 20).moved(AffineTransform.scaling(30, 30));
    float[][] steps = new float[2][800];
    IntStream.range(0, 800).forEach(i -> steps[i % 2][i] = (float) Math.sin(i * i) / 3);
    for (Transform transform : List.of(turn, new DisplacementField(coarse, steps, turn))) {
      check(
          Grid.of(600, 560),
          Grid.of(1100, 530).moved(AffineTransform.translation(Math.PI, 0)),
          transform,
          Interpolation.valueOf(name));
    }
  }

  @Test
  void aBlockThatCoversMuchOfTheSourceIsMadeInPieces() throws IOException {
    check(
        Grid.of(160, 150, 100),
        Grid.of(30, 30, 20),
        AffineTransform.scaling(5.3, 5.1, 5.2),
        Interpolation.LINEAR);
  }

  @Test
  void blocksAreAveragedAsTheWholeIs() throws IOException {
    Grid coarse = Grid.of(530, 12).moved(AffineTransform.scaling(3.3, 4.1));
    check(Grid.of(1800, 60), coarse, Rotations.of(0.004), Interpolation.LINEAR);
  }

  @Test
  void averagingDoesNotDimTheBorder() {
    float[] flat = new float[30 * 30];
    Arrays.fill(flat, 100);
    Image image = Image.of(new ScalarImage(Grid.of(30, 30), flat), PixelType.UINT8, ONE);
    Grid coarse = Grid.of(10, 10).moved(AffineTransform.scaling(5, 5));
    Samples result =
        Resampler.onto(coarse, Interpolation.LINEAR).resample(image, 7, ONE).plane(0, 0);
    for (int i = 0; i < 100; i++) {
      assertEquals(i % 10 < 6 && i / 10 < 6 ? 100 : 7, result.get(i));
    }
  }
}
