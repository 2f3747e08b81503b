package org.isophase.method.axes.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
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
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AxesMethodTest {
  private static final Grid VOLUME = Grid.of(56, 56, 56);
  private static final Phantom HEAD = Phantom.head(3, 56, 2);

  private static RegistrationResult run(RegistrationRequest request) throws RegistrationException {
    return new AxesMethod().register(request, Monitor.NONE);
  }

  @Property(tries = 5, seed = "1")
  void anyPoseIsFoundInAVolume(@ForAll @IntRange(max = 180) int degrees, @ForAll long seed)
      throws Exception {
    AffineTransform truth = Trials.motion(VOLUME, degrees, 3, seed);
    assertEquals(
        0,
        Trials.error(
            truth, run(Trials.request(HEAD, VOLUME, truth, 0.02, Model.RIGID)).affine(), VOLUME),
        0.3);
  }

  @ParameterizedTest
  @EnumSource(AxesMethod.Mass.class)
  void scaleComesFromTheMoments(AxesMethod.Mass mass) throws Exception {
    Grid grid = Grid.of(160, 160);
    AffineTransform truth =
        AffineTransform.scaling(0.8, 0.8)
            .taking(grid.centre(), grid.centre())
            .then(Trials.motion(grid, 140, 8, 1));
    var request =
        Trials.request(Phantom.head(2, 160, 1), grid, truth, 0.02, Model.SIMILARITY)
            .withSettings(Settings.DEFAULTS.with(AxesMethod.MASS, mass));
    assertEquals(0, Trials.error(truth, run(request).affine(), grid), 1);
  }

  @Test
  void boxHasTheRadiiOfTheTextbook() {
    Grid grid =
        Grid.of(30, 20, 10)
            .moved(AffineTransform.scaling(1, 2, 1).then(Rotations.of(0.3, 0.5, 0.1)));
    Body box = Body.of(new Phantom(_ -> 1).on(grid)).orElseThrow();
    assertArrayEquals(
        Vectors.times(new double[] {40, 30, 10}, 1 / Math.sqrt(12)), box.radii(), 1e-9);
    assertArrayEquals(grid.centre(), box.centre(), 1e-9);
    assertEquals(1, box.axes().determinant(), 1e-9);
  }

  @Test
  void cavitiesAreFilledAndSpecksDropped() {
    Shape shape = Shape.of(7, 5);
    String set = "......#" + ".###..." + ".#.#..." + ".###..." + ".......";
    boolean[] flags = new boolean[set.length()];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = set.charAt(i) == '#';
    }
    boolean[] filled = Segmentation.filledLargest(i -> flags[i], shape);
    flags[6] = false;
    flags[16] = true;
    assertArrayEquals(flags, filled);
  }

  @Test
  void negativeAndInvertedValuesAreNoMass() throws Exception {
    AffineTransform truth = Trials.motion(VOLUME, 100, 3, 4);
    ScalarImage fixed = HEAD.mapped(value -> 1000 * value - 33_792).on(VOLUME, 5, 1);
    ScalarImage moving = HEAD.mapped(value -> 2 - value).moved(truth).on(VOLUME, 0.005, 2);
    assertEquals(
        0,
        Trials.error(truth, run(Trials.request(fixed, moving, Model.RIGID)).affine(), VOLUME),
        0.3);
  }

  @Test
  void masksAreTheObjectAndTheInitialTransformIsIncluded() throws Exception {
    AffineTransform truth = Trials.motion(VOLUME, 70, 3, 5);
    Phantom cluttered = new Phantom(point -> HEAD.at(point) > 0.05 ? HEAD.at(point) : 0.6);
    Phantom object = HEAD.mapped(value -> value > 0.2 ? 1 : 0);
    Scan fixed = Scan.of(cluttered.on(VOLUME), Mask.nonZero(object.on(VOLUME)), Workers.SERIAL);
    Scan moving =
        Scan.of(
            cluttered.moved(truth).on(VOLUME),
            Mask.nonZero(object.moved(truth).on(VOLUME)),
            Workers.SERIAL);
    var request =
        RegistrationRequest.of(fixed, moving, Model.RIGID)
            .withInitial(Trials.motion(VOLUME, 30, 9, 6));
    assertEquals(0, Trials.error(truth, run(request).affine(), VOLUME), 0.4);
  }

  @Test
  void roundAndCutObjectsAreRemarkedOn() throws Exception {
    Grid grid = Grid.of(64, 64);
    ScalarImage disc =
        new Phantom(point -> Math.hypot(point[0] - 32, point[1] - 32) < 34 ? 1 : 0).on(grid);
    assertEquals(2, run(Trials.request(disc, disc, Model.RIGID)).evidence().notes().size());
  }
}
