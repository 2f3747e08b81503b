package org.isophase.method.landmarks.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.isophase.api.Guidance;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class LandmarksMethodTest {
  private static final Grid PLANE = Grid.of(40, 40);
  private static final Grid VOLUME = Grid.of(20, 20, 20);
  private static final double[][] FIVE = {{5, 5}, {35, 6}, {6, 33}, {34, 35}, {20, 18}};

  private static RegistrationResult fit(Grid grid, Model model, double[][] from, double[][] to)
      throws RegistrationException {
    Scan scan = Scan.of(new ScalarImage(grid, new float[grid.shape().size()]), Workers.SERIAL);
    Guidance guidance = Guidance.NONE.withLandmarks(PointPairs.of(List.of(from), List.of(to)));
    return new LandmarksMethod()
        .register(RegistrationRequest.of(scan, scan, model).withGuidance(guidance), Monitor.NONE);
  }

  /** The values between the landmarks are those of SciPy's RBFInterpolator. */
  @Test
  void theSplinePassesThroughTheLandmarksAndBendsLeastBetweenThem() throws Exception {
    double[][] moved = {{5, 5}, {36, 6}, {6, 32}, {34, 35}, {23, 20}};
    Transform plane = fit(PLANE, Model.DEFORMABLE, FIVE, moved).field();
    assertArrayEquals(moved[4], plane.apply(FIVE[4]), 0.002);
    assertArrayEquals(new double[] {13.640718, 25.690200}, plane.apply(12, 25), 0.002);
    double[][] from = {{2, 2, 2}, {17, 3, 2}, {3, 16, 4}, {4, 3, 17}, {16, 16, 15}, {9, 10, 9}};
    double[][] to = {{2, 2, 2}, {18, 3, 2}, {3, 15, 4}, {4, 3, 17}, {16, 16, 16}, {11, 11, 8}};
    assertArrayEquals(
        new double[] {7.044331, 12.142082, 6.480367},
        fit(VOLUME, Model.DEFORMABLE, from, to).field().apply(6, 12, 7),
        0.002);
  }

  @Test
  void pointsInOnePlaneOrGivenTwiceLeaveTheRestAlone() throws Exception {
    double[][] from = {{2, 2, 5}, {17, 3, 5}, {3, 16, 5}, {3, 16, 5}};
    double[][] to = {{3, 2, 5}, {18, 3, 5}, {4, 16, 5}, {4, 16, 5}};
    for (Model model : Model.values()) {
      assertArrayEquals(
          new double[] {11, 10, 18},
          fit(VOLUME, model, from, to).fixedToMoving().apply(10, 10, 18),
          0.002);
    }
  }

  @Test
  void aFoldIsDoubtedAndNoLandmarksAreRefused() throws Exception {
    double[][] crossed = {{5, 5}, {35, 6}, {6, 33}, {34, 35}, {42, 20}};
    RegistrationResult found = fit(PLANE, Model.DEFORMABLE, FIVE, crossed);
    assertEquals(1, found.evidence().doubtValues().size());
    assertTrue(found.field().leastJacobian(Workers.SERIAL) > 0);
    assertThrows(
        RegistrationException.class,
        () -> fit(PLANE, Model.RIGID, new double[0][], new double[0][]));
  }
}
