package org.isophase.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.Guidance;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.PointPairs;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;

class GuidanceTest {
  private static final Grid PICTURE = Grid.of(32, 32);
  private static final AffineTransform TILT =
      Rotations.of(1.2, 0.3, 0).then(AffineTransform.translation(4, 0, 30));
  private static final Grid SLICE = PICTURE.withDimension(3).moved(TILT);
  private static final Image HEAD = slice(Phantom.head(2, 32, 1).on(PICTURE).values());
  private static final Task TASK = Task.of(HEAD, HEAD);
  private final Engine engine = Engine.load();

  private static Image slice(float[] values) {
    return Image.of(new ScalarImage(SLICE, values), PixelType.FLOAT32, Workers.SERIAL);
  }

  /** The first rows have a value, and the others 0. */
  private static Image rows(int count, float value) {
    float[] values = new float[32 * 32];
    Arrays.fill(values, 0, 32 * count, value);
    return slice(values);
  }

  private RegistrationRequest prepared(Task task) throws InputException {
    return engine
        .judge(task.initial(AffineTransform.identity(3)), Evidence.NONE, Monitor.NONE)
        .judgedPair();
  }

  @Test
  void guidanceFollowsATiltedSliceIntoItsPlane() throws Exception {
    double[] point = TILT.apply(7, 9, 0);
    RegistrationRequest pair =
        prepared(
            TASK.guidePoints(PointPairs.NONE.with(point, TILT.apply(8, 9, 0)))
                .also(HEAD, HEAD)
                .guideLabels(rows(3, 5), rows(4, 5))
                .keepRigid(rows(2, 1))
                .fixedMask(rows(30, 1))
                .fixedExclude(rows(5, 1))
                .along(1));
    Guidance guidance = pair.guidance();
    Grid grid = pair.fixed().grid();
    assertArrayEquals(
        grid.indexToPhysical().apply(7, 9), guidance.landmarks().fixed().getFirst(), 1e-9);
    assertArrayEquals(
        pair.moving().grid().indexToPhysical().apply(8, 9),
        guidance.landmarks().moving().getFirst(),
        1e-9);
    assertArrayEquals(
        Vectors.unit(grid.indexToPhysical().column(1)), guidance.axis().orElseThrow(), 1e-9);
    assertEquals(25 * 32, pair.fixed().mask().orElseThrow().count());
    assertEquals(25 * 32, guidance.pairs().getFirst().fixed().mask().orElseThrow().count());
    assertEquals(2 * 32, guidance.rigid().orElseThrow().count());
    assertArrayEquals(
        rows(4, 5).values(0, 0, Workers.SERIAL).values(),
        guidance.labels().orElseThrow().moving().values());
  }

  @Test
  void guidanceThatSaysNothingOrWouldBeIgnoredIsRefused() {
    for (Task task :
        List.of(
            TASK.guideLabels(rows(3, 5), rows(3, 6)),
            TASK.guideLabels(HEAD, HEAD),
            TASK.movingExclude(rows(32, 1)),
            TASK.along(2))) {
      assertThrows(InputException.class, () -> prepared(task));
    }
    Task ignored = TASK.procedure(Procedure.DEFAULT.withMethods(List.of("hosvd"))).also(HEAD, HEAD);
    String text = assertThrows(InputException.class, () -> engine.register(ignored)).getMessage();
    assertTrue(String.valueOf(text).contains("cannot be guided"), text);
    assertThrows(InputException.class, () -> engine.register(TASK.model(Model.AFFINE).along(0)));
  }
}
