package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.List;
import org.junit.jupiter.api.Test;

class TransformTest {
  private final Transform swap = Transform.of(2, point -> new double[] {point[1], point[0]});

  @Test
  void anAddedCoordinateStaysAndADroppedOneIsZero() {
    assertSame(swap, swap.withDimension(2));
    assertArrayEquals(new double[] {2, 1, 3}, swap.withDimension(3).apply(1, 2, 3));
    Transform sum = Transform.of(3, point -> new double[] {point[0] + point[2] + 1, point[1], 9});
    assertArrayEquals(new double[] {2, 2}, sum.withDimension(2).apply(1, 2));
  }

  @Test
  void aFieldBetweenTwoLinearTransformsActsAsTheirChain() {
    float[][] steps = {{0, 1, 0.5f, 0}, {0.25f, 0, 0, 1}};
    var field = new DisplacementField(Grid.of(2, 2), steps, AffineTransform.scaling(2, 3));
    AffineTransform first = Rotations.of(0.3).then(AffineTransform.translation(0.2, 0.1));
    AffineTransform last = AffineTransform.translation(5, -7);
    assertArrayEquals(
        Transform.chain(List.of(first, field, last)).apply(0.4, 0.3),
        field.between(first, last).apply(0.4, 0.3),
        1e-6);
  }

  @Test
  void columnsAndRowsGiveTheSameTransform() {
    double[] point = {1, 2};
    assertArrayEquals(
        AffineTransform.ofRows(2, new double[] {1, 2, 3, 4, 5, 6, 0, 0, 1}).apply(point),
        AffineTransform.ofColumns(new double[] {3, 6}, new double[] {1, 4}, new double[] {2, 5})
            .apply(point));
  }
}
