package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.Metrics;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IntensityMethodTest {

  private static final Grid VOLUME = Grid.of(48, 48, 48);
  private static final Grid PICTURE = Grid.of(128, 128);

  private static Phantom head(Grid grid) {
    return Phantom.head(grid.dimension(), grid.shape().length(0), 3);
  }

  private static AffineTransform found(RegistrationRequest request) {
    return new IntensityMethod().register(request, Monitor.NONE).affine();
  }

  private static Settings measure(Metric metric) {
    return Settings.DEFAULTS
        .with(IntensityMethod.MEASURE, metric.id())
        .with(IntensityMethod.SAMPLES, 30_000);
  }

  @ParameterizedTest
  @MethodSource("org.isophase.registration.metric.Metrics#all")
  void eachMetricFindsARigidMotion(Metric metric) {
    for (Grid grid : List.of(VOLUME, PICTURE)) {
      AffineTransform truth = Trials.motion(grid, 12, 3, 1);
      Phantom scene = Phantom.blobs(grid.dimension(), 300, 0, grid.shape().length(0), 3, 1);
      assertEquals(
          0,
          Trials.error(
              truth,
              found(
                  Trials.request(scene, grid, truth, 0.005, Model.RIGID)
                      .withSettings(measure(metric))),
              grid),
          0.08);
    }
  }

  @Property(tries = 6, seed = "1")
  void affineMotionIsFound(@ForAll long seed) {
    double[] strain =
        Vectors.plus(
            AffineTransform.identity(2).linear(),
            new Random(seed).doubles(4, -0.08, 0.08).toArray());
    AffineTransform truth =
        AffineTransform.of(strain, new double[2])
            .taking(PICTURE.centre(), PICTURE.centre())
            .then(Trials.motion(PICTURE, 8, 5, seed));
    assertEquals(
        0,
        Trials.error(
            truth,
            found(Trials.request(head(PICTURE), PICTURE, truth, 0.005, Model.AFFINE)),
            PICTURE),
        0.15);
  }

  @Test
  void eachModelChangesOnlyWhatItMay() {
    AffineTransform truth =
        AffineTransform.scaling(1.1, 1.1, 1.1)
            .taking(VOLUME.centre(), VOLUME.centre())
            .then(Trials.motion(VOLUME, 6, 2, 2));
    var request =
        Trials.request(head(VOLUME), VOLUME, truth, 0.005, Model.SIMILARITY)
            .withSettings(measure(Metrics.correlation()));
    assertEquals(0, Trials.error(truth, found(request), VOLUME), 0.1);
    assertEquals(1, found(request.withModel(Model.RIGID)).determinant(), 1e-9);
    assertArrayEquals(
        AffineTransform.identity(3).linear(), found(request.withModel(Model.TRANSLATION)).linear());
  }

  @Test
  void mutualInformationTakesAContrastThatFoldsBack() {
    AffineTransform truth = Trials.motion(VOLUME, 10, 3, 3);
    ScalarImage moving =
        head(VOLUME)
            .mapped(value -> Math.pow(Math.sin(3 * value), 2))
            .moved(truth)
            .on(VOLUME, 0.01, 2);
    assertEquals(
        0,
        Trials.error(
            truth,
            found(Trials.request(head(VOLUME).on(VOLUME, 0.01, 1), moving, Model.RIGID)),
            VOLUME),
        0.15);
  }

  @Test
  void maskHidesAPartThatMovesOtherwise() {
    AffineTransform truth = Trials.motion(PICTURE, 3, 3, 4);
    Phantom scene = Phantom.blobs(2, 200, 0, 128, 3, 1);
    Phantom moved = scene.moved(truth);
    ScalarImage moving =
        new Phantom(point -> point[0] < 50 ? moved.at(point) : scene.at(point)).on(PICTURE);
    Mask left = Mask.nonZero(new Phantom(point -> point[0] < 48 ? 1 : 0).on(PICTURE));
    var request =
        RegistrationRequest.of(
            Scan.of(scene.on(PICTURE), Workers.SERIAL),
            Scan.of(moving, left, Workers.SERIAL),
            Model.RIGID);
    assertEquals(0, Trials.error(truth, found(request), PICTURE), 0.1);
  }

  @Test
  void halfTurnNeedsAnInitialTransformOrASweep() {
    AffineTransform truth = Trials.motion(VOLUME, 160, 3, 6);
    var request =
        Trials.request(head(VOLUME), VOLUME, truth, 0.01, Model.RIGID)
            .withSettings(measure(Metrics.correlation()));
    assertTrue(Trials.error(truth, found(request), VOLUME) > 5);
    assertEquals(
        0,
        Trials.error(truth, found(request.withInitial(Trials.motion(VOLUME, 150, 1, 6))), VOLUME),
        0.1);
    assertEquals(
        0,
        Trials.error(
            truth,
            found(request.withSettings(request.settings().with(IntensityMethod.STARTS, 200))),
            VOLUME),
        0.1);
  }

  @Test
  void scansThatDoNotOverlapStayWhereTheyAre() {
    ScalarImage image = head(PICTURE).on(PICTURE);
    assertEquals(
        AffineTransform.identity(2),
        found(
            Trials.request(
                image, image.on(PICTURE.moved(AffineTransform.translation(500, 0))), Model.RIGID)));
  }
}
