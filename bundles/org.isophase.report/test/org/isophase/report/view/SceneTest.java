package org.isophase.report.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SceneTest {
  /** Stored in RAS order, with thick slices. */
  private static final Grid GRID =
      new Grid(
          Shape.of(41, 41, 11),
          AffineTransform.scaling(-1, -1, 4).taking(new double[] {20, 20, 5}, new double[3]));

  private static Layer where(Predicate<double[]> inside) {
    return new Layer(
        new Phantom(point -> inside.test(point) ? 1 : 0).on(GRID), 0, 1, ColourMap.GREY);
  }

  private static int[] paint(Scene scene, int plane) {
    return scene.paint(
        Viewport.of(ViewPlane.of(GRID).get(plane), new double[3], new double[3], 1, 41, 41),
        Workers.SERIAL);
  }

  private static Scene scene(Layer fixed, Layer moving, Transform transform, Scene.Mode mode) {
    return new Scene(fixed, moving, transform, mode, 0.5, Scene.Overlay.NONE);
  }

  @ParameterizedTest
  @CsvSource({"0,RLAP,0,1,1,1", "1,RLSI,0,2,1,-1", "2,APSI,1,2,1,-1"})
  void labelsNameWhatIsShownAtTrueAspect(
      int plane, String sides, int across, int down, int acrossSign, int downSign) {
    Layer corner = where(point -> acrossSign * point[across] >= 12 && downSign * point[down] >= 12);
    int[] pixels =
        paint(scene(corner, corner, AffineTransform.identity(3), Scene.Mode.FIXED), plane);
    assertEquals(sides, ViewPlane.of(GRID).get(plane).sides());
    assertEquals(
        List.of(0xffffff, 0, 0),
        List.of(pixels[32 * 41 + 32], pixels[28 * 41 + 32], pixels[32 * 41 + 28]));
  }

  @ParameterizedTest
  @CsvSource({
    "FIXED,0xffffff",
    "MOVING,0",
    "BLEND,0x808080",
    "MAGENTA_GREEN,0xff00ff",
    "DIFFERENCE,0xffffff",
    "WIPE,0",
    "CHECKERBOARD,0xffffff"
  })
  void modesShowWhereOnlyTheFixedImageIsBright(Scene.Mode mode, int colour) {
    Layer half = where(point -> point[0] >= 0);
    assertEquals(
        colour,
        paint(scene(half, half, AffineTransform.translation(-5, 0, 0), mode), 0)[20 * 41 + 22]);
  }

  @Test
  void edgeIsOnePixelWideWhereTheTransformPutsIt() {
    int[] pixels =
        paint(
            scene(
                where(_ -> false),
                where(point -> point[0] >= 0),
                AffineTransform.translation(-5, 0, 0),
                Scene.Mode.EDGES),
            0);
    assertEquals(
        List.of(24), IntStream.range(0, 41).filter(x -> pixels[20 * 41 + x] != 0).boxed().toList());
  }

  @Test
  void doubledVolumeIsFullRed() {
    float[][] steps = new float[3][GRID.shape().size()];
    for (int i = 0; i < steps[0].length; i++) {
      steps[0][i] = i % 41 - 20;
    }
    Layer white = where(_ -> true);
    var field = new DisplacementField(GRID, steps, AffineTransform.identity(3));
    assertEquals(
        0xfc0000,
        paint(new Scene(white, white, field, Scene.Mode.FIXED, 0, Scene.Overlay.JACOBIAN), 0)[
            20 * 41 + 20]);
  }

  @Test
  void gridLinesMoveAgainstTheSteps() {
    DisplacementField still = DisplacementField.zero(GRID, AffineTransform.identity(3));
    DisplacementField moved = DisplacementField.zero(GRID, AffineTransform.identity(3));
    // The first axis of the voxels runs against the view's.
    Arrays.fill(moved.steps(0), -3);
    Layer white = where(_ -> true);

    int[] before =
        paint(new Scene(white, white, still, Scene.Mode.FIXED, 0, Scene.Overlay.GRID), 0);
    int[] after = paint(new Scene(white, white, moved, Scene.Mode.FIXED, 0, Scene.Overlay.GRID), 0);

    int row = 21 * 41;
    assertEquals(0xe6e63c, before[row + 20]);
    assertEquals(0xe6e63c, after[row + 17]);
    assertNotEquals(0xe6e63c, before[row + 17]);
  }

  @Test
  void singleSliceHasOneView() {
    assertEquals(
        List.of("RLIS"), ViewPlane.of(Grid.of(9, 1, 9)).stream().map(ViewPlane::sides).toList());
    assertEquals(List.of(""), ViewPlane.of(Grid.of(9, 9)).stream().map(ViewPlane::sides).toList());
  }
}
