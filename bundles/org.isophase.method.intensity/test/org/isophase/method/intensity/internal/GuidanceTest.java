package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Guidance;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GuidanceTest {
  private static final Grid PICTURE = Grid.of(96, 96);
  private static final Phantom TEXTURE = Phantom.blobs(2, 250, -10, 106, 2.2, 1);
  private static final Wave WAVE = new Wave(2, 2.5, 80);

  /** These say nothing of any motion along y. */
  private static final Phantom STRIPES = new Phantom(point -> TEXTURE.at(point[0], 40));

  private static Transform found(Phantom scene, Transform truth, Model model, Guidance guidance) {
    var request =
        Trials.request(
            scene.seenThrough(truth).on(PICTURE, 0.01, 1), scene.on(PICTURE, 0.01, 2), model);
    return new IntensityMethod()
        .register(request.withGuidance(guidance), Monitor.NONE)
        .fixedToMoving();
  }

  private static Transform truth(Model model) {
    return model == Model.DEFORMABLE ? WAVE : AffineTransform.translation(1.5, -2.5);
  }

  @ParameterizedTest
  @EnumSource(
      value = Model.class,
      names = {"RIGID", "DEFORMABLE"})
  void secondContrastShowsWhatTheFirstCannot(Model model) {
    Phantom across = new Phantom(point -> TEXTURE.at(40, point[1]));
    Guidance second =
        Guidance.NONE.withPair(
            Scan.of(across.seenThrough(truth(model)).on(PICTURE, 0.01, 3), Workers.SERIAL),
            Scan.of(across.on(PICTURE, 0.01, 4), Workers.SERIAL));
    assertEquals(
        0,
        Trials.fieldError(truth(model), found(STRIPES, truth(model), model, second), PICTURE),
        0.3);
  }

  @ParameterizedTest
  @EnumSource(
      value = Model.class,
      names = {"RIGID", "DEFORMABLE"})
  void labelsShowWhatTheImagesCannot(Model model) {
    Phantom bands = new Phantom(point -> Math.floor((point[1] + 0.13 * point[0] + 20) / 12));
    Guidance labels =
        Guidance.NONE.withLabels(bands.seenThrough(truth(model)).on(PICTURE), bands.on(PICTURE));
    assertEquals(
        0,
        Trials.fieldError(truth(model), found(STRIPES, truth(model), model, labels), PICTURE),
        0.5);
  }

  @ParameterizedTest
  @EnumSource(
      value = Model.class,
      names = {"RIGID", "DEFORMABLE"})
  void landmarksReachTheirPartners(Model model) {
    List<double[]> points =
        IntStream.range(0, 16)
            .mapToObj(i -> new double[] {14 + 22 * (i % 4), 15 + 22 * (i / 4)})
            .toList();
    var marks = PointPairs.of(points, points.stream().map(truth(model)::apply).toList());
    for (double miss :
        marks.distances(found(STRIPES, truth(model), model, Guidance.NONE.withLandmarks(marks)))) {
      assertEquals(0, miss, 0.5);
    }
  }

  @Test
  void fieldMovesAlongOneAxisOnly() {
    Transform field = found(TEXTURE, WAVE, Model.DEFORMABLE, Guidance.NONE.withAxis(0, 1));
    double along = 0;
    for (int i = 0; i < 96; i += 5) {
      assertEquals(i, field.apply(i, 95 - i)[0], 1e-4);
      along = Math.max(along, Math.abs(field.apply(i, 95 - i)[1] - 95 + i));
    }
    assertTrue(along > 1, "it moved by " + along);
  }

  @Test
  void rigidRegionKeepsItsDistancesWhileTheRestBends() {
    Mask bone =
        Mask.nonZero(
            new Phantom(point -> Vectors.distance(point, new double[] {30, 30}) < 12 ? 1 : 0)
                .on(PICTURE));
    Transform field = found(TEXTURE, WAVE, Model.DEFORMABLE, Guidance.NONE.withRigid(bone));
    assertEquals(20, Vectors.distance(field.apply(20, 30), field.apply(40, 30)), 0.01);
    assertEquals(20, Vectors.distance(field.apply(30, 20), field.apply(30, 40)), 0.01);
    assertArrayEquals(WAVE.apply(70, 70), field.apply(70, 70), 0.3);
  }
}
