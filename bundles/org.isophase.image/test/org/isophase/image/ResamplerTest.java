package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ResamplerTest {
  private static final Workers SERIAL = Workers.SERIAL;

  static ScalarImage draw(Grid grid, ToDoubleFunction<double[]> scene) {
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) scene.applyAsDouble(grid.point(i));
    }
    return new ScalarImage(grid, values);
  }

  private static double blob(double[] point) {
    return Math.exp(-Arrays.stream(point).map(x -> (x - 11.7) * (x - 11.7)).sum() / 10);
  }

  private static Image row(PixelType type, double... values) {
    Samples samples = Samples.zeros(type, values.length);
    IntStream.range(0, values.length).forEach(i -> samples.set(i, values[i]));
    return Image.of(Grid.of(values.length, 1), Channels.GREY, 1, List.of(samples));
  }

  private static Samples shifted(Image image, double shift, Interpolation interpolation) {
    return new Resampler(image.grid(), AffineTransform.translation(shift, 0), interpolation)
        .resample(image, 0, SERIAL)
        .plane(0, 0);
  }

  @ParameterizedTest
  @CsvSource({"NEAREST, 0.25", "LINEAR, 0.08", "CUBIC, 0.002", "FOURIER, 0.0002"})
  void matchesTheSceneUnderATurn(Interpolation interpolation, float tolerance) {
    Grid grid = Grid.of(24, 25, 23);
    var turn =
        AffineTransform.of(new double[] {0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1}, new double[3])
            .taking(grid.centre(), new double[] {12.2, 11.1, 11.4});
    var result =
        new Resampler(grid, turn, interpolation)
            .resample(draw(grid, ResamplerTest::blob), 0, SERIAL);
    assertArrayEquals(draw(grid, x -> blob(turn.apply(x))).values(), result.values(), tolerance);
  }

  @Test
  void aMajorityIsTheLabelWhoseMaskInterpolatesHighest() {
    Grid grid = Grid.of(9, 8, 7);
    var random = new SplittableRandom(1);
    ScalarImage labels = draw(grid, _ -> 10 * random.nextInt(4));
    Grid target = Grid.of(5, 4, 3).moved(AffineTransform.translation(1.37, 2.44, 1.71));
    float[] found =
        Resampler.onto(target, Interpolation.MAJORITY).resample(labels, 0, SERIAL).values();
    float[] expected = new float[found.length];
    float[] highest = new float[found.length];
    for (int label = 0; label < 40; label += 10) {
      float[] mask = new float[labels.values().length];
      for (int i = 0; i < mask.length; i++) {
        mask[i] = labels.values()[i] == label ? 1 : 0;
      }
      float[] share =
          Resampler.onto(target, Interpolation.LINEAR)
              .resample(new ScalarImage(grid, mask), 0, SERIAL)
              .values();
      for (int i = 0; i < share.length; i++) {
        expected[i] = share[i] > highest[i] ? label : expected[i];
        highest[i] = Math.max(highest[i], share[i]);
      }
    }
    assertArrayEquals(expected, found);
  }

  @ParameterizedTest
  @CsvSource({"LINEAR, 0.1", "CUBIC, 0.002", "FOURIER, 0.00001"})
  void matchesTheSceneInFourDimensions(Interpolation interpolation, float tolerance) {
    Grid target = Grid.of(5, 4, 6, 5).moved(AffineTransform.translation(9.3, 10.5, 8.9, 9.6));
    var result =
        Resampler.onto(target, interpolation)
            .resample(draw(Grid.of(24, 24, 24, 24), ResamplerTest::blob), 0, SERIAL);
    assertArrayEquals(draw(target, ResamplerTest::blob).values(), result.values(), tolerance);
  }

  @Test
  void fourierIsExactBetweenSwappedMirroredAndScaledAxes() {
    Grid target =
        new Grid(
            Shape.of(31, 19),
            AffineTransform.of(new double[] {0, 1.2, -0.7, 0}, new double[] {0.4, 22.1}));
    var result =
        Resampler.onto(target, Interpolation.FOURIER)
            .resample(draw(Grid.of(24, 25), ResamplerTest::blob), 0, SERIAL);
    assertArrayEquals(draw(target, ResamplerTest::blob).values(), result.values(), 1e-5f);
  }

  @Test
  void aSeriesThatKeepsTheWayThroughAFieldGetsTheSameBits() {
    var random = new SplittableRandom(1);
    for (Grid source : List.of(Grid.of(13, 11), Grid.of(9, 8, 7))) {
      int n = source.dimension();
      Grid target =
          source.resized(source.shape().map(length -> 2 * length + 9), Vectors.filled(n, 0.5));
      DisplacementField field = DisplacementField.zero(target, AffineTransform.identity(n));
      for (float[] steps : field.steps()) {
        for (int i = 0; i < steps.length; i++) {
          steps[i] = random.nextFloat(-1, 1);
        }
      }
      var resampler = new Resampler(target, field, Interpolation.LINEAR);
      UnaryOperator<Image> series = resampler.forSeries(source, -5, SERIAL);
      for (int frame = 0; frame < 3; frame++) {
        ScalarImage values =
            ScalarImage.of(source, _ -> random.nextInt(40) == 0 ? Double.NaN : random.nextDouble());
        Image image = Image.of(values, PixelType.FLOAT32, SERIAL);
        assertArrayEquals(
            resampler.resample(values, -5, SERIAL).values(),
            series.apply(image).values(0, 0, SERIAL).values());
      }
    }
  }

  @Test
  void anyTransformGivesWhatItsAffineTwinGives() {
    AffineTransform shift = AffineTransform.translation(0.3, -2.6);
    Transform opaque =
        new Transform() {
          @Override
          public int dimension() {
            return 2;
          }

          @Override
          public void apply(double[] point, double[] result) {
            shift.apply(point, result);
          }
        };
    Grid grid = Grid.of(24, 25);
    ScalarImage image = draw(grid, ResamplerTest::blob);
    assertArrayEquals(
        new Resampler(grid, shift, Interpolation.LINEAR).resample(image, 7, SERIAL).values(),
        new Resampler(grid, opaque, Interpolation.LINEAR).resample(image, 7, SERIAL).values(),
        1e-6f);
  }

  @ParameterizedTest
  @EnumSource(Interpolation.class)
  void identityKeepsLargeLabelsAndLoneGaps(Interpolation interpolation) {
    Image labels = row(PixelType.UINT32, 16_777_217, 614_454_277, 4_294_967_295.0, 0);
    assertArrayEquals(labels.plane(0, 0).bytes(), shifted(labels, 0, interpolation).bytes());
    float[] result =
        shifted(row(PixelType.FLOAT32, 1, 2, Double.NaN, 4), 0, interpolation)
            .toFloats(1, 0, SERIAL);
    assertArrayEquals(new float[] {1, 2, Float.NaN, 4}, result, 1e-5f);
  }

  @Test
  void nearestKeepsEveryBitOf64() {
    byte[] bytes = {1, 0, 0, 0, 0, 0, 0, -1, 3, 0, 0, 0, 0, 0, 0, 127};
    Image labels =
        Image.of(Grid.of(2, 1), Channels.GREY, 1, List.of(new Samples(PixelType.UINT64, bytes)));
    assertArrayEquals(bytes, shifted(labels, 0.4, Interpolation.NEAREST).bytes());
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT8", "UINT16", "INT16", "UINT32", "INT32", "UINT64", "INT64"})
  void overshootSaturates(PixelType type) {
    double low = type.minimum();
    double high = type.maximum();
    Samples result =
        shifted(row(type, low, low, low, low, high, high, high, high), 0.5, Interpolation.CUBIC);
    assertEquals(low, result.get(2));
    assertEquals(high, result.get(4));
  }

  @Test
  void fillIsAValueNotAStoredNumber() {
    Image scaled = row(PixelType.UINT16, 5, 6).withScaling(2, -1024);
    Image result =
        new Resampler(scaled.grid(), AffineTransform.translation(1, 0), Interpolation.LINEAR)
            .resample(scaled, -1000, SERIAL);
    assertArrayEquals(new float[] {-1012, -1000}, result.values(0, 0, SERIAL).values());
  }
}
