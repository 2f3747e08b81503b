package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

/**
 * Linear resampling takes several short cuts, each of which must give what the definition gives.
 */
class LinearResamplingTest {
  private static final float FILL = -7;

  /** In voxels: so near to a voxel or to a border, rounding decides whether a gap counts. */
  private static final double UNDECIDED = 1e-3;

  enum Mapping {
    ALONG_AXES,
    TURNED,
    BENT,
    BENT_AND_TURNED
  }

  @Property(tries = 60, seed = "1")
  void givesTheWeightedMeanOfTheCorners(
      @ForAll Mapping kind,
      @ForAll @IntRange(min = 2, max = 3) int n,
      @ForAll boolean stripped,
      @ForAll long seed) {
    var random = new SplittableRandom(seed);
    Grid grid = Grid.of(random.ints(n, 2, n == 2 ? 150 : 30).toArray());
    double radius = stripped ? grid.shape().length(0) / 4.0 : Double.POSITIVE_INFINITY;
    ScalarImage source =
        ResamplerTest.draw(
            grid,
            point ->
                Vectors.distance(point, grid.centre()) > radius
                    ? 0
                    : random.nextInt(50) == 0 ? Double.NaN : random.nextDouble());
    Grid target =
        grid.resized(
            Shape.of(random.ints(n, 1, n == 2 ? 150 : 30).toArray()),
            random.doubles(n, 0.4, 2.2).toArray());
    Transform mapping = mapping(kind, target, random);
    var resampler = new Resampler(target, mapping, Interpolation.LINEAR);

    float[] found = resampler.resample(source, FILL, Workers.SERIAL).values();

    for (int i = 0; i < found.length; i++) {
      double[] index = Arrays.stream(target.shape().index(i)).asDoubleStream().toArray();
      double[] place = mapping.apply(target.indexToPhysical().apply(index));
      if (Arrays.stream(place).allMatch(x -> Math.abs(2 * x - Math.rint(2 * x)) > UNDECIDED)) {
        assertEquals(byDefinition(source, place), found[i], 2e-4, Arrays.toString(place));
      }
    }
    try (Workers workers = Workers.of(3)) {
      assertArrayEquals(found, resampler.resample(source, FILL, workers).values());
    }
  }

  @Test
  void wholeStepsMoveVoxelsAsTheyAre() {
    Grid grid = Grid.of(70, 90, 5).moved(AffineTransform.scaling(0.7, 0.9, 3.3));
    var random = new SplittableRandom(1);
    ScalarImage source =
        ResamplerTest.draw(grid, _ -> random.nextInt(9) == 0 ? Double.NaN : random.nextDouble());
    DisplacementField field = DisplacementField.zero(grid, AffineTransform.identity(3));
    Arrays.fill(field.steps(0), 2);

    float[] found =
        new Resampler(grid, field, Interpolation.LINEAR)
            .resample(source, FILL, Workers.SERIAL)
            .values();

    for (int i = 0; i < found.length; i++) {
      assertEquals(i % 70 < 68 ? source.values()[i + 2] : FILL, found[i]);
    }
  }

  private static Transform mapping(Mapping kind, Grid target, SplittableRandom random) {
    int n = target.dimension();
    AffineTransform linear =
        kind == Mapping.TURNED || kind == Mapping.BENT_AND_TURNED
            ? Rotations.of(random.doubles(n == 2 ? 1 : 3, -1, 1).toArray())
            : AffineTransform.scaling(random.doubles(n).map(u -> u < 0.3 ? -1 : 1).toArray());
    linear =
        linear.taking(
            target.centre(), Vectors.plus(target.centre(), random.doubles(n, -2, 2).toArray()));
    if (kind == Mapping.ALONG_AXES || kind == Mapping.TURNED) {
      return linear;
    }
    Grid nodes =
        target.resized(
            Shape.of(random.ints(n, 1, 12).toArray()), random.doubles(n, 0.5, 9).toArray());
    float[][] steps = new float[n][];
    Arrays.setAll(
        steps, _ -> ResamplerTest.draw(nodes, _ -> random.nextDouble(-0.5, 0.5)).values());
    return new DisplacementField(nodes, steps, linear);
  }

  private static double byDefinition(ScalarImage image, double[] place) {
    Shape shape = image.grid().shape();
    double sum = 0;
    for (int corner = 0; corner < 1 << place.length; corner++) {
      int[] index = new int[place.length];
      double weight = 1;
      for (int axis = 0; axis < place.length; axis++) {
        if (place[axis] < -0.5 || place[axis] > shape.length(axis) - 0.5) {
          return FILL;
        }
        int voxel = (int) Math.floor(place[axis]) + (corner >> axis & 1);
        weight *= 1 - Math.abs(place[axis] - voxel);
        index[axis] = Math.clamp(voxel, 0, shape.length(axis) - 1);
      }
      sum += weight * image.values()[shape.offset(index)];
    }
    return sum;
  }
}
