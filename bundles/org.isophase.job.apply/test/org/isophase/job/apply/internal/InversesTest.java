package org.isophase.job.apply.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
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
  void flattenedSpaceHasNoInverse() {
    assertThrows(
        InputException.class,
        () -> Inverses.of(AffineTransform.scaling(1, 0), Optional.empty(), FILE, Workers.SERIAL));
  }
}
