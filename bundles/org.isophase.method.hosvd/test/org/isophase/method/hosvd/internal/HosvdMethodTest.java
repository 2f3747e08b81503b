package org.isophase.method.hosvd.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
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
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HosvdMethodTest {
  private static final Phantom HEAD = Phantom.head(3, 48, 1);
  private static final Grid CUBE = Grid.of(48, 48, 48);

  private static RegistrationResult run(RegistrationRequest request) throws RegistrationException {
    return new HosvdMethod().register(request, Monitor.NONE);
  }

  private static RegistrationRequest shifted(
      Phantom phantom, Grid grid, double noise, double... shift) {
    return Trials.request(
        phantom, grid, AffineTransform.translation(shift), noise, Model.TRANSLATION);
  }

  private static void finds(double[] shift, double tolerance, RegistrationRequest request)
      throws RegistrationException {
    RegistrationResult result = run(request);
    assertArrayEquals(shift, result.affine().offset(), tolerance);
    assertEquals(List.of(), result.evidence().notes());
  }

  @Property(tries = 25, seed = "1")
  void findsAnyShiftOfAPlane(
      @ForAll @DoubleRange(min = -30, max = 30) double x,
      @ForAll @DoubleRange(min = -30, max = 30) double y)
      throws RegistrationException {
    finds(
        new double[] {x, y},
        0.02,
        shifted(Phantom.blobs(2, 300, -30, 130, 2, 2), Grid.of(101, 90), 0.002, x, y));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void findsAShiftOfAVolume(boolean weighted) throws RegistrationException {
    double[] shift = {3.43, -4.54, 5.65};
    Settings settings = Settings.DEFAULTS.with(HosvdMethod.WEIGHTED, weighted);
    finds(shift, weighted ? 0.01 : 0.1, shifted(HEAD, CUBE, 0.005, shift).withSettings(settings));
  }

  @Test
  void findsAShiftInSpaceAndTime() throws RegistrationException {
    double[] shift = {1.3, -2.6, 0.5, 2.2};
    finds(
        shift,
        0.03,
        shifted(Phantom.blobs(4, 40, 2, 20, 1.8, 3), Grid.of(24, 22, 20, 21), 0.002, shift));
  }

  @ParameterizedTest
  @CsvSource({"70, 0", "-62.5, 11", "55, -58"})
  void findsAShiftBeyondHalfTheImage(double x, double y) throws RegistrationException {
    finds(
        new double[] {x, y},
        0.05,
        shifted(Phantom.blobs(2, 2500, -80, 180, 1.5, 4), Grid.of(100, 100), 0.01, x, y));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void smoothImagesDoNotGiveZero(double noise) throws RegistrationException {
    finds(
        new double[] {5, 3},
        0.1,
        shifted(Phantom.blobs(2, 150, -30, 290, 9, 5), Grid.of(256, 256), noise, 5, 3));
  }

  @Test
  void gridsMayDifferInMatrixSpacingOrientationAndOrigin() throws RegistrationException {
    double[] shift = {502.3, -1.2, 0.8};
    Grid fixed = CUBE.withSpacing(1, 1, 2);
    Grid sagittal =
        new Grid(
            Shape.of(60, 55, 30),
            AffineTransform.of(
                new double[] {0, 0, 1.6, -0.8, 0, 0, 0, 0.9, 0}, new double[] {500, 47, 0}));
    Grid oblique =
        new Grid(
            Shape.of(50, 50, 44),
            AffineTransform.of(
                new double[] {0.96, -0.28, 0, 0.28, 0.96, 0, 0, 0, 1.1},
                new double[] {507, -6, 0}));
    for (Grid moving : List.of(sagittal, oblique)) {
      finds(
          shift,
          0.03,
          Trials.request(
              HEAD.on(fixed),
              HEAD.moved(AffineTransform.translation(shift)).on(moving),
              Model.TRANSLATION));
    }
  }

  @Test
  void initialTransformIsPartOfTheResult() throws RegistrationException {
    var turn =
        AffineTransform.of(new double[] {0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1}, new double[3])
            .taking(CUBE.centre(), CUBE.centre());
    AffineTransform truth = turn.then(AffineTransform.translation(2.4, -1.3, 3.1));
    assertEquals(
        0,
        Trials.error(
            truth,
            run(Trials.request(HEAD, CUBE, truth, 0.005, Model.TRANSLATION).withInitial(turn))
                .affine(),
            CUBE),
        0.03);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6})
  void thinSlabsGiveTheirShiftInPlane(int slices) throws RegistrationException {
    Grid slab = Grid.of(64, slices, 64).moved(AffineTransform.translation(0, 30, 0));
    double[] found =
        run(shifted(Phantom.head(3, 64, 6), slab, 0.002, 2.3, 0, -4.6)).affine().offset();
    assertArrayEquals(new double[] {2.3, 0, -4.6}, found, 0.05);
    assertEquals(0, found[1], slices == 1 ? 0 : 0.05);
  }

  private static Scan masked(ScalarImage image, Phantom region) {
    return Scan.of(image, Mask.nonZero(region.on(image.grid())), Workers.SERIAL);
  }

  @Test
  void maskHidesAStrongerPatternThatStandsStill() throws RegistrationException {
    double[] shift = {4.3, -6.4};
    Grid grid = Grid.of(128, 128);
    Phantom scene = Phantom.blobs(2, 300, -10, 140, 2, 7);
    Phantom still = Phantom.blobs(2, 400, 0, 128, 1.5, 8);
    Function<Phantom, ScalarImage> spoil =
        clean -> new Phantom(x -> x[0] < 70 ? 5 * still.at(x) : clean.at(x)).on(grid);
    ScalarImage fixed = spoil.apply(scene);
    ScalarImage moving = spoil.apply(scene.moved(AffineTransform.translation(shift)));
    Phantom region = new Phantom(x -> x[0] < 70 ? 0 : 1);
    assertArrayEquals(
        new double[2],
        run(Trials.request(fixed, moving, Model.TRANSLATION)).affine().offset(),
        0.5);
    finds(
        shift,
        0.05,
        RegistrationRequest.of(masked(fixed, region), masked(moving, region), Model.TRANSLATION));
  }

  @Test
  void thresholdMasksWorkInNoiseAndAFullMaskChangesNothing() throws RegistrationException {
    double[] shift = {3.43, -4.54, 5.65};
    RegistrationRequest plain =
        shifted(Phantom.blobs(3, 3, 16, 48, 3, 9), Grid.of(64, 64, 64), 0.1, shift);
    for (double threshold : new double[] {0.1, 0.25, -100}) {
      Function<Scan, Scan> mask =
          scan ->
              masked(
                  scan.image(),
                  new Phantom(
                      x ->
                          scan.image().tensor().get((int) x[0], (int) x[1], (int) x[2]) > threshold
                              ? 1
                              : 0));
      AffineTransform found =
          run(RegistrationRequest.of(
                  mask.apply(plain.fixed()), mask.apply(plain.moving()), Model.TRANSLATION))
              .affine();
      assertArrayEquals(shift, found.offset(), 0.25);
      assertEquals(threshold < 0, found.equals(run(plain).affine()));
    }
  }

  @Test
  void unrelatedNoiseIsRemarkedOn() throws RegistrationException {
    assertEquals(1, run(shifted(new Phantom(_ -> 0), CUBE, 1, 0, 0, 0)).evidence().notes().size());
  }

  @Test
  void threadsChangeNoBit() throws RegistrationException {
    RegistrationRequest request = shifted(HEAD, CUBE, 0.1, 1.5, 2.5, -3.5);
    try (Workers workers = Workers.of(7)) {
      assertEquals(
          run(request).affine(), new HosvdMethod().register(request, Monitor.of(workers)).affine());
    }
  }
}
