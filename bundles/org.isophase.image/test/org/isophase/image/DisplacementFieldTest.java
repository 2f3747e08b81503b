package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class DisplacementFieldTest {
  private static final Workers SERIAL = Workers.SERIAL;

  /** Steps of a sine along each axis on an oblique grid, then a large turn. */
  private static DisplacementField wavy(int n, double amplitude) {
    Grid unit = n == 2 ? Grid.of(30, 24) : Grid.of(20, 24, 18);
    Grid grid =
        unit.moved(
            AffineTransform.scaling(2, 3, 2.5).then(Rotations.of(0, 0, 0.4)).withDimension(n));
    float[][] steps = new float[n][grid.shape().size()];
    for (int i = 0; i < steps[0].length; i++) {
      for (int axis = 0; axis < n; axis++) {
        steps[axis][i] = (float) (amplitude * Math.sin(0.4 * grid.shape().index(i)[axis]));
      }
    }
    return new DisplacementField(
        grid,
        steps,
        Rotations.of(0, 0, 2.5).then(AffineTransform.translation(30, -7, 4)).withDimension(n));
  }

  private static double[] somewhere(Grid grid, long seed) {
    var random = new Random(seed);
    return grid.indexToPhysical()
        .apply(
            Arrays.stream(grid.shape().lengths())
                .mapToDouble(length -> random.nextDouble(length - 1))
                .toArray());
  }

  @Test
  void stepsAreVoxelsLinearBetweenNodesAndConstantBeyond() {
    var field =
        new DisplacementField(
            Grid.of(2, 1).moved(AffineTransform.scaling(10, 1)),
            new float[][] {{0, 1}, {2, 4}},
            AffineTransform.translation(100, 0));
    assertArrayEquals(new double[] {110, 3}, field.apply(5, 0), 1e-6);
    assertArrayEquals(new double[] {160, 11}, field.apply(50, 7), 1e-6);
  }

  @Property(tries = 12, seed = "1")
  void inverseUndoesIt(
      @ForAll @IntRange(min = 2, max = 3) int n,
      @ForAll @DoubleRange(max = 2) double amplitude,
      @ForAll long seed) {
    DisplacementField field = wavy(n, amplitude);
    double[] point = somewhere(field.grid(), seed);
    assertArrayEquals(point, field.inverse(SERIAL).apply(field.apply(point)), 0.3);
  }

  @Property(tries = 12, seed = "1")
  void offsetsHoldTheWholeMapping(@ForAll @IntRange(min = 2, max = 3) int n, @ForAll long seed) {
    DisplacementField field = wavy(n, 1);
    Image offsets = field.offsetsOn(field.grid(), SERIAL);
    double[] corner = field.grid().indexToPhysical().offset();
    assertEquals(field.apply(corner)[1] - corner[1], offsets.plane(1, 0).get(0), 2e-3);
    double[] point = somewhere(field.grid(), seed);
    assertArrayEquals(
        field.apply(point), DisplacementField.ofOffsets(offsets, SERIAL).apply(point), 2e-3);
  }

  @Property(tries = 8, seed = "1")
  void rowsAreResampledAsSinglePointsAre(
      @ForAll @IntRange(min = 2, max = 3) int n, @ForAll boolean parallel) {
    DisplacementField field = wavy(n, 1.5).withLinear(AffineTransform.identity(n));
    Transform plain =
        new Transform() {
          @Override
          public int dimension() {
            return n;
          }

          @Override
          public void apply(double[] point, double[] result) {
            field.apply(point, result);
          }
        };
    ScalarImage source = new ScalarImage(field.grid(), field.steps(0));
    Grid target =
        field
            .grid()
            .withSpacing(Vectors.times(field.grid().spacings(), 0.7))
            .moved(Rotations.of(0, 0, parallel ? 0 : 0.1).withDimension(n));
    assertArrayEquals(
        new Resampler(target, plain, Interpolation.LINEAR).resample(source, 0, SERIAL).values(),
        new Resampler(target, field, Interpolation.LINEAR).resample(source, 0, SERIAL).values(),
        1e-4f);
  }

  @Test
  void compositionTakesTheFirstStepFirst() {
    DisplacementField first = wavy(3, 0.7).withLinear(AffineTransform.identity(3));
    DisplacementField second = wavy(3, 1.5);
    double[] node = first.grid().indexToPhysical().apply(5, 9, 7);
    assertArrayEquals(
        second.apply(first.apply(node)), second.after(first, SERIAL).apply(node), 1e-4);
  }

  @Test
  void foldsAreFoundAndMended() {
    // The steepest difference of neighbouring steps is 2·sin(0.2) of the amplitude.
    assertEquals(Math.pow(1 - 2 * Math.sin(0.2), 3), wavy(3, 1).leastJacobian(SERIAL), 0.01);
    DisplacementField folded = wavy(2, 3);
    assertTrue(folded.leastJacobian(SERIAL) < 0);
    assertTrue(folded.unfolded(0.1, SERIAL).leastJacobian(SERIAL) >= 0.1 - 1e-6);
    assertArrayEquals(wavy(2, 1).steps(0), wavy(2, 1).unfolded(0.1, SERIAL).steps(0));
  }

  @Property(tries = 12, seed = "1")
  void inverseIsExactAtItsOwnVoxels(
      @ForAll @IntRange(min = 2, max = 3) int n, @ForAll @DoubleRange(max = 2.3) double amplitude) {
    // Shearing as well as stretching brings in every slope.
    DisplacementField plain = wavy(n, amplitude);
    float[][] steps = new float[n][];
    Arrays.setAll(steps, axis -> wavy(n, 0.6).steps((axis + 1) % n));
    DisplacementField field =
        plain
            .after(new DisplacementField(plain.grid(), steps, plain.linear()), SERIAL)
            .unfolded(0.02, SERIAL);
    DisplacementField inverse = field.inverse(SERIAL);
    Grid grid = inverse.grid();
    for (int voxel = 0; voxel < grid.shape().size(); voxel += 37) {
      double[] point = grid.point(voxel);
      assertArrayEquals(point, field.apply(inverse.apply(point)), 0.02);
    }
  }
}
