package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.isophase.api.format.InputException;
import org.isophase.api.format.UnmappedPointException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class InversesTest {
  private static final Path FILE = Path.of("warp");

  @Property(tries = 20, seed = "1")
  void pointsGoBackThroughABend(
      @ForAll @DoubleRange(min = -30, max = 30) double x,
      @ForAll @DoubleRange(min = -30, max = 30) double y) {
    Transform bend =
        new Transform() {
          @Override
          public int dimension() {
            return 2;
          }

          @Override
          public void apply(double[] point, double[] result) {
            double across = point[0] + 3 * Math.sin(point[1] / 7);
            result[1] = point[1] + 2 * Math.cos(point[0] / 5);
            result[0] = across;
          }
        };
    assertArrayEquals(new double[] {x, y}, Inverses.ofPoints(bend).apply(bend.apply(x, y)), 1e-6);
  }

  @Test
  void everyPointIsFoundWhereAFieldCrushesAndShearsItsCells() {
    var random = new Random(1);
    DisplacementField rough =
        DisplacementField.zero(Grid.of(12, 12, 12), AffineTransform.identity(3));
    for (float[] steps : rough.steps()) {
      for (int i = 0; i < steps.length; i++) {
        steps[i] = (float) (0.4 * random.nextGaussian());
      }
    }
    Transform inverse = Inverses.ofPoints(rough);
    for (int i = 0; i < 20_000; i++) {
      double[] goal = random.doubles(3, 0, 11).toArray();
      assertArrayEquals(goal, rough.apply(inverse.apply(goal)), 1e-3);
    }
  }

  @Test
  void aPointThatNothingReachesIsNamedAsSuch() {
    Transform inverse = Inverses.ofPoints(AffineTransform.scaling(1, 0));
    assertThrows(UnmappedPointException.class, () -> inverse.apply(1, 1));
  }

  @Test
  void flattenedSpaceHasNoInverse() {
    assertThrows(
        InputException.class,
        () -> Inverses.of(AffineTransform.scaling(1, 0), Optional.empty(), FILE, Workers.SERIAL));
  }

  @Test
  void everyPointOfASteepFieldIsFoundAlthoughItsStepsAreFloats() {
    Grid grid = Grid.of(200, 200);
    DisplacementField field = DisplacementField.zero(grid, AffineTransform.identity(2));
    for (int i = 0; i < 200 * 200; i++) {
      field.steps(0)[i] = (float) (5 * Math.sin(i / 200 / 9.0));
      field.steps(1)[i] = (float) (5 * Math.cos(i % 200 / 11.0));
    }
    Transform inverse = Inverses.ofPoints(field);
    var random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      double[] point = random.doubles(2, -5, 205).toArray();
      assertArrayEquals(point, inverse.apply(field.apply(point)), 2e-3);
    }
  }
}
