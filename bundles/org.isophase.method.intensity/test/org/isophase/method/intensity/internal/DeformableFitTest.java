package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeformableFitTest {
  private static final Grid PICTURE = Grid.of(192, 192);
  private static final Phantom TEXTURE = Phantom.blobs(2, 900, -10, 202, 2.2, 1);
  private static final Wave WAVE = new Wave(2, 3, 110);

  private static final AffineTransform STILL = AffineTransform.identity(2);
  private static final double[] MIDDLE = {96, 96};

  private static RegistrationResult run(Phantom moving, Settings settings) {
    var request =
        Trials.request(
            TEXTURE.seenThrough(WAVE).on(PICTURE, 0.01, 1),
            moving.on(PICTURE, 0.01, 2),
            Model.DEFORMABLE);
    return new IntensityMethod().register(request.withSettings(settings), Monitor.NONE);
  }

  private static RegistrationResult between(Phantom fixed, Phantom moving, double noise) {
    return new IntensityMethod()
        .register(
            Trials.request(
                fixed.on(PICTURE, noise, 1), moving.on(PICTURE, noise, 2), Model.DEFORMABLE),
            Monitor.NONE);
  }

  private static String note(RegistrationResult result) {
    return String.join(" ", result.evidence().notes());
  }

  @Test
  void waveIsFoundUnderShading() {
    RegistrationResult result =
        run(
            new Phantom(point -> TEXTURE.at(point) * Math.exp(0.4 * Math.sin(point[0] / 30))),
            Settings.DEFAULTS);
    assertEquals(0, Trials.fieldError(WAVE, result.field(), PICTURE), 0.15);
    assertTrue(result.evidence().notes().getFirst().contains("smooth"));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 2", "3, 1, 1", "1, 1.6, 1"})
  void waveIsFoundThroughThickSlices(double x, double y, double z) {
    Grid cubic = Grid.of(54, 54, 54);
    Grid thick = cubic.withSpacing(x, y, z);
    Phantom texture = Phantom.blobs(3, 900, -4, 58, 2.2, 1);
    var wave = new Wave(3, 1.5, 56);
    var request =
        Trials.request(
            texture.seenThrough(wave).on(thick, 0.01, 1),
            texture.on(thick, 0.01, 2),
            Model.DEFORMABLE);

    RegistrationResult result = new IntensityMethod().register(request, Monitor.NONE);

    assertEquals(0, Trials.fieldError(wave, result.field(), cubic), 0.3);
  }

  @Test
  void waveIsFoundAcrossContrasts() {
    RegistrationResult result =
        run(TEXTURE.mapped(value -> Math.cos(2 * value)), Settings.DEFAULTS);
    assertEquals(0, Trials.fieldError(WAVE, result.field(), PICTURE), 0.5);
    assertTrue(note(result).contains("edge-correlation"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3})
  void lesionInOneScanDoesNotDragTheTissueAroundIt(double brightness) {
    double[] centre = WAVE.apply(96, 96);
    Transform found =
        run(
                new Phantom(
                    point -> Vectors.distance(point, centre) < 12 ? brightness : TEXTURE.at(point)),
                Settings.DEFAULTS)
            .field();
    double mean =
        IntStream.range(0, 24)
            .mapToObj(i -> new double[] {96 + 18 * Math.cos(i), 96 + 18 * Math.sin(i)})
            .mapToDouble(point -> Vectors.distance(WAVE.apply(point), found.apply(point)))
            .average()
            .orElseThrow();
    assertEquals(0, mean, 0.4);
  }

  @Test
  void nothingIsInventedBetweenContrastsThatHaveNotMoved() {
    RegistrationResult result =
        between(TEXTURE, TEXTURE.mapped(value -> value * Math.exp(-value)), 0.02);
    assertEquals(0, Trials.fieldError(STILL, result.field(), PICTURE), 0.15);
  }

  @Test
  void faintNoiseRoundTheTissueMovesNothing() {
    Phantom island =
        new Phantom(p -> TEXTURE.at(p) * Math.exp(-Math.pow(Vectors.distance(p, MIDDLE) / 45, 6)));
    RegistrationResult result = between(island, island, 0.008);
    assertEquals(0, Trials.fieldError(STILL, result.field(), PICTURE), 0.1);
  }

  @Test
  void affineMotionComesBack() {
    AffineTransform strain =
        AffineTransform.of(new double[] {1.02, 0.01, -0.015, 0.99}, new double[] {-2, 3});
    RegistrationResult result = between(TEXTURE.seenThrough(strain), TEXTURE, 0.03);
    assertEquals(0, Trials.fieldError(strain, result.field(), PICTURE), 0.1);
  }

  @Test
  void featurelessRegionFollowsItsSurroundings() {
    Phantom hollow =
        new Phantom(
            point -> TEXTURE.at(point) * Math.clamp(Vectors.distance(point, MIDDLE) / 6 - 4, 0, 1));
    Transform found = between(hollow.seenThrough(WAVE), hollow, 0.02).field();
    assertArrayEquals(WAVE.apply(MIDDLE), found.apply(MIDDLE), 0.6);
  }

  @Test
  void oneSmallSwellingIsNotSmoothedAway() {
    Grid grid = Grid.of(48, 48, 48);
    double[] centre = {24, 24, 24};
    Phantom texture = Phantom.blobs(3, 740, 0, 48, 1.5, 1);
    Transform swelling =
        new Transform() {
          @Override
          public int dimension() {
            return 3;
          }

          @Override
          public void apply(double[] point, double[] result) {
            double[] away = Vectors.minus(point, centre);
            double growth = 0.4 * Math.exp(-Vectors.dot(away, away) / 32);
            System.arraycopy(Vectors.plus(point, Vectors.times(away, growth)), 0, result, 0, 3);
          }
        };
    var request =
        Trials.request(
            texture.seenThrough(swelling).on(grid, 0.01, 1),
            texture.on(grid, 0.01, 2),
            Model.DEFORMABLE);
    Transform found = new IntensityMethod().register(request, Monitor.NONE).field();
    // The rim has moved outwards by 0.97 voxel.
    for (double[] rim : new double[][] {{28, 24, 24}, {24, 20, 24}, {24, 24, 28}}) {
      assertArrayEquals(swelling.apply(rim), found.apply(rim), 0.45);
    }
  }

  @Test
  void resultsInBothDirectionsUndoEachOther() {
    var request =
        Trials.request(
            TEXTURE.seenThrough(WAVE).on(PICTURE, 0.05, 1),
            TEXTURE.on(PICTURE, 0.05, 2),
            Model.DEFORMABLE);
    Transform forth = new IntensityMethod().register(request, Monitor.NONE).field();
    Transform back = new IntensityMethod().register(request.reversed(), Monitor.NONE).field();
    assertEquals(0, Trials.fieldError(STILL, Transform.chain(List.of(forth, back)), PICTURE), 0.3);
  }

  @Test
  void organSlidesAlongAWallThatStaysStill() {
    Phantom slid = new Phantom(p -> TEXTURE.at(p[0], p[1] + (Math.abs(p[0] - 96) < 50 ? 7 : 0)));
    RegistrationResult result = between(slid, TEXTURE, 0.01);
    assertTrue(note(result).contains("slide"), note(result));
    for (int y = 30; y < 170; y += 20) {
      assertArrayEquals(new double[] {54, y + 7}, result.field().apply(54, y), 0.7);
      assertArrayEquals(new double[] {38, y}, result.field().apply(38, y), 0.7);
    }
    assertTrue(result.field().leastJacobian(Workers.SERIAL) > 0);
  }

  @Test
  void cavityThatHasTripledIsFollowed() {
    // The tissue round the cavity keeps its area.
    Phantom small =
        new Phantom(p -> Vectors.distance(p, MIDDLE) < 12 ? 0.01 : 1 + 0.3 * TEXTURE.at(p));
    Phantom large =
        new Phantom(
            p -> {
              double square = Math.pow(Vectors.distance(p, MIDDLE), 2);
              double scale = square < 432 ? Math.sqrt(1 / 3.0) : Math.sqrt(1 - 288 / square);
              return small.at(Vectors.plus(MIDDLE, Vectors.times(Vectors.minus(p, MIDDLE), scale)));
            });
    Transform found = between(large, small, 0.01).field();
    for (int i = 0; i < 12; i++) {
      double[] rim = {96 + 20.8 * Math.cos(i), 96 + 20.8 * Math.sin(i)};
      assertEquals(12, Vectors.distance(found.apply(rim), MIDDLE), 1);
    }
  }

  @Test
  void strippedPartIsNotBlownUpToTheWhole() {
    Phantom whole =
        new Phantom(p -> Vectors.distance(p, MIDDLE) < 80 ? 1 + Math.abs(TEXTURE.at(p)) : 0);
    Phantom part = new Phantom(p -> Vectors.distance(p, MIDDLE) < 55 ? whole.at(p) : 0);
    for (Transform found :
        List.of(between(whole, part, 0).field(), between(part, whole, 0).field())) {
      for (int i = 0; i < 12; i++) {
        double[] rim = {96 + 54 * Math.cos(i), 96 + 54 * Math.sin(i)};
        assertArrayEquals(rim, found.apply(rim), 0.3);
      }
    }
  }

  @Test
  void initialFieldIsImprovedAndKept() {
    var request =
        Trials.request(
                TEXTURE.seenThrough(WAVE).on(PICTURE, 0.01, 1),
                TEXTURE.on(PICTURE, 0.01, 2),
                Model.DEFORMABLE)
            .withInitial(DisplacementField.sampled(new Wave(2, 2, 110), PICTURE, Workers.SERIAL));
    assertEquals(
        0,
        Trials.fieldError(
            WAVE, new IntensityMethod().register(request, Monitor.NONE).field(), PICTURE),
        0.15);
  }

  @Test
  void softestFieldBetweenUnrelatedScansDoesNotFold() {
    Settings soft = Settings.DEFAULTS.with(IntensityMethod.STIFFNESS, 0.01);

    assertTrue(
        run(Phantom.blobs(2, 900, -10, 202, 2.2, 2), soft).field().leastJacobian(Workers.SERIAL)
            > 0);
  }
}
