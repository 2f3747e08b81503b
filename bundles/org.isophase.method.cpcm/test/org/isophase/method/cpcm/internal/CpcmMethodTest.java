package org.isophase.method.cpcm.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CpcmMethodTest {
  private static final Grid VOLUME = Grid.of(48, 48, 48);
  private static final Phantom HEAD = Phantom.head(3, 48, 4);

  private static RegistrationResult run(RegistrationRequest request) {
    return new CpcmMethod().register(request, Monitor.NONE);
  }

  @ParameterizedTest
  @EnumSource(Cylinder.Estimator.class)
  void oneStepGivesTheAngleAndTheShiftAlongAKnownAxis(Cylinder.Estimator estimator) {
    AffineTransform truth =
        Rotations.of(0, 0, 2)
            .taking(VOLUME.centre(), Vectors.plus(VOLUME.centre(), new double[] {0, 0, 3}));
    var request = Trials.request(HEAD, VOLUME, truth, 0.02, Model.RIGID);
    var level = new CpcmLevel(request, new Content(VOLUME.centre(), 22), 44, Workers.SERIAL);
    var cylinder = new Cylinder(level, AffineTransform.identity(3), estimator, Workers.SERIAL);
    assertEquals(
        0,
        Trials.error(
            truth, cylinder.update(AffineTransform.identity(3), true, Workers.SERIAL), VOLUME),
        0.3);
  }

  @ParameterizedTest
  @EnumSource(CpcmMethod.Axes.class)
  void largeMotionIsFoundAboutAnyAxes(CpcmMethod.Axes axes) {
    AffineTransform truth = Trials.motion(VOLUME, 120, 4, axes.ordinal());
    var request =
        Trials.request(HEAD, VOLUME, truth, 0.01, Model.RIGID)
            .withSettings(Settings.DEFAULTS.with(CpcmMethod.AXES, axes));
    assertEquals(0, Trials.error(truth, run(request).affine(), VOLUME), 0.5);
  }

  @Test
  void publishedFormFindsAModestMotion() {
    AffineTransform truth = Trials.motion(VOLUME, 25, 4, 1);
    var request =
        Trials.request(HEAD, VOLUME, truth, 0.01, Model.RIGID)
            .withSettings(
                Settings.DEFAULTS.with(CpcmMethod.PUBLISHED, true).with(CpcmMethod.RESTARTS, 0));
    assertEquals(0, Trials.error(truth, run(request).affine(), VOLUME), 0.5);
  }

  @Property(tries = 8, seed = "1")
  void anyTurnOfAPictureIsFound(@ForAll @IntRange(max = 180) int degrees, @ForAll long seed) {
    Grid grid = Grid.of(128, 128);
    AffineTransform truth = Trials.motion(grid, degrees, 10, seed);
    assertEquals(
        0,
        Trials.error(
            truth,
            run(Trials.request(Phantom.head(2, 128, 1), grid, truth, 0.01, Model.RIGID)).affine(),
            grid),
        0.5);
  }

  @Test
  void loopStopsAfterSixIdleStepsFromTheRightInitialTransform() {
    AffineTransform truth = Trials.motion(VOLUME, 150, 3, 7);
    Settings published =
        Settings.DEFAULTS.with(CpcmMethod.RESTARTS, 0).with(CpcmMethod.SUB_VOXEL, false);
    RegistrationResult result =
        run(
            Trials.request(HEAD, VOLUME, truth, 0, Model.RIGID)
                .withInitial(truth)
                .withSettings(published));
    assertEquals(0, Trials.error(truth, result.affine(), VOLUME), 1e-6);
    assertEquals(2 * 6, result.evidence().figure("steps").orElseThrow());
  }

  @Test
  void maskHidesABrightIntruder() {
    Grid grid = Grid.of(128, 128);
    Phantom head = Phantom.head(2, 128, 1);
    AffineTransform truth = Trials.motion(grid, 50, 6, 2);
    Phantom moved = head.moved(truth);
    ScalarImage moving =
        new Phantom(point -> point[0] < 40 ? 50 * Math.sin(point[1]) : moved.at(point)).on(grid);
    Mask clear = Mask.nonZero(new Phantom(point -> point[0] < 40 ? 0 : 1).on(grid));
    var request =
        RegistrationRequest.of(
            Scan.of(head.on(grid), Workers.SERIAL),
            Scan.of(moving, clear, Workers.SERIAL),
            Model.RIGID);
    assertEquals(0, Trials.error(truth, run(request).affine(), grid), 0.7);
  }

  @Property(tries = 4, seed = "1")
  void fewRoundBlobsDoNotTrapIt(@ForAll long seed) {
    AffineTransform truth = Trials.motion(VOLUME, 70, 3, seed);
    assertEquals(
        0,
        Trials.error(
            truth,
            run(Trials.request(
                    Phantom.blobs(3, 5, 14, 34, 3, 3), VOLUME, truth, 0.005, Model.RIGID))
                .affine(),
            VOLUME),
        1);
  }
}
