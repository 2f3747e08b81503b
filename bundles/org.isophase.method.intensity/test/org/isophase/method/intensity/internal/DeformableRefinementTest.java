package org.isophase.method.intensity.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Settings;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeformableRefinementTest {
  private static final Grid PICTURE = Grid.of(192, 192);
  private static final Phantom TEXTURE = Phantom.blobs(2, 900, -10, 202, 2.2, 1);
  private static final Wave WAVE = new Wave(2, 3, 110);

  private static RegistrationResult run(Phantom moving, Settings settings) {
    var request =
        Trials.request(
            TEXTURE.seenThrough(WAVE).on(PICTURE, 0.01, 1),
            moving.on(PICTURE, 0.01, 2),
            Model.DEFORMABLE);
    return new IntensityMethod().register(request.withSettings(settings), Monitor.NONE);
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

  @Test
  void waveIsFoundAcrossContrasts() {
    RegistrationResult result =
        run(TEXTURE.mapped(value -> Math.cos(2 * value)), Settings.DEFAULTS);
    assertEquals(0, Trials.fieldError(WAVE, result.field(), PICTURE), 0.5);
    assertTrue(result.evidence().notes().getFirst().contains("edges"));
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
  void softestFieldBetweenUnrelatedScansDoesNotFold() {
    Settings soft =
        Settings.DEFAULTS
            .with(IntensityMethod.ANATOMY, Anatomy.DIFFERENT)
            .with(IntensityMethod.STIFFNESS, 0.01);
    assertTrue(
        run(Phantom.blobs(2, 900, -10, 202, 2.2, 2), soft).field().leastJacobian(Workers.SERIAL)
            > 0);
  }
}
