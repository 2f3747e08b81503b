package org.isophase.workbench.internal.project;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.isophase.api.Model;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theSplineMeetsItsLandmarksOnAnySliceAndCanBeUndone(int dimension) {
    var random = new Random(dimension);
    PointPairs pairs = PointPairs.NONE;
    for (int i = 0; i < 9; i++) {
      double[] point = {300 * (i % 3), 300 * (i / 3), dimension > 2 ? 200 * (i % 2) : 0};
      pairs =
          pairs.with(
              point,
              new double[] {
                point[1] + random.nextDouble(40), random.nextDouble(40) - point[0], point[2]
              });
    }
    Start start = Start.HEADERS.fitting(Start.marksOf(pairs), Model.DEFORMABLE, dimension);
    Transform quick = Spline.quickOn(Grid.of(601, 601, 1), start.shown());
    for (int i = 0; i < pairs.size(); i++) {
      double[] point = pairs.fixed().get(i);
      assertArrayEquals(pairs.moving().get(i), start.shown().apply(point), 1e-3);
      assertArrayEquals(point, start.back(pairs.moving().get(i)), 1e-3);
      if (point[2] == 0) {
        assertArrayEquals(pairs.moving().get(i), quick.apply(point), 0.5);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Model.class)
  void fewOrCoincidentLandmarksNeverFlattenTheImage(Model model) {
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      PointPairs pairs = PointPairs.NONE;
      for (int i = 0; i <= trial % 5; i++) {
        pairs =
            pairs.with(
                new double[] {random.nextInt(2), random.nextInt(2), 0},
                new double[] {random.nextInt(2), random.nextInt(2), 0});
      }
      Start start = Start.HEADERS.fitting(Start.marksOf(pairs), model, 2);
      assertTrue(start.fixedToMoving().isInvertible());
      assertTrue(Double.isFinite(Vectors.length(start.shown().apply(3, 4, 0))));
      assertEquals(Start.HEADERS, start.fitting(List.of(), model, 2));
    }
  }
}
