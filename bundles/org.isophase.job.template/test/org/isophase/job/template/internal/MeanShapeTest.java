package org.isophase.job.template.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Jacobian;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;

class MeanShapeTest {
  private static final Grid GRID = Grid.of(24, 26, 22);
  private static final Foreground BODY = Foreground.of(Phantom.head(3, 24, 1).on(GRID));

  @Property(tries = 4, seed = "1")
  void fromTheNextDraftSizesAndDeformationsCancel(
      @ForAll @IntRange(max = 180) int degrees,
      @ForAll @DoubleRange(min = 0.8, max = 1.3) double size)
      throws InputException {
    AffineTransform grown = AffineTransform.scaling(size, size, size);
    AffineTransform turn = Trials.motion(GRID, degrees, 5, 2);
    List<Transform> fields =
        Stream.<Transform>of(
                AffineTransform.identity(3),
                Transform.chain(List.of(new Wave(3, 1, 30), grown, turn)))
            .<Transform>map(mapping -> DisplacementField.sampled(mapping, GRID, Workers.SERIAL))
            .toList();
    List<AffineTransform> fits =
        fields.stream().map(f -> PoseMeans.fitted(f, BODY.points())).toList();
    MeanShape shape = MeanShape.of(BODY, fits, fields::get, Workers.SERIAL);
    Grid next = GRID.moved(shape.nextToPoses().getFirst().inverse());
    List<double[]> points =
        BODY.points().stream()
            .limit(500)
            .map(shape.nextToPoses().getFirst().inverse()::apply)
            .toList();
    List<Transform> led =
        fields.stream()
            .map(f -> shape.on(next, Workers.SERIAL).leadingTo(f, Workers.SERIAL))
            .toList();
    List<AffineTransform> backs =
        led.stream()
            .map(
                f ->
                    PoseMeans.rigid(PoseMeans.fitted(f, points), PoseMeans.centre(points))
                        .inverse())
            .toList();
    for (double[] point : points) {
      double[] sum =
          Vectors.plus(
              backs.get(0).apply(led.get(0).apply(point)),
              backs.get(1).apply(led.get(1).apply(point)));
      assertArrayEquals(point, Vectors.times(sum, 0.5), 0.08);
    }
  }

  @Property(tries = 50, seed = "1")
  void theAverageIgnoresOneWildValue(@ForAll @DoubleRange(min = 50, max = 1e9) double wild) {
    assertEquals(10, Average.biweight(new float[] {9, (float) wild, 11, 10}, 4, new float[4]), 0.1);
    assertEquals(3, Average.biweight(new float[] {2, 4, (float) wild}, 2, new float[2]), 1e-6);
  }

  @Test
  void theJacobianIsThatOfTheFormula() {
    Grid grid = Grid.of(40, 40);
    double k = 2 * Math.PI / 40;
    Transform mapping =
        Transform.chain(List.of(new Wave(2, 2, 40), AffineTransform.scaling(1.5, 1)));
    float[] found =
        Jacobian.determinants(
                DisplacementField.sampled(mapping, grid, Workers.SERIAL), grid, Workers.SERIAL)
            .values();
    for (int x = 1; x < 39; x++) {
      double truth = 1.5 * (1 - 4 * k * k * Math.cos(k * 7) * Math.cos(k * x + 1));
      assertEquals(truth, found[7 * 40 + x], 0.005);
    }
  }
}
