package org.isophase.method.dtcwt.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.isophase.wavelet.DualTree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DtcwtMethodTest {
  private static final Grid PICTURE = Grid.of(192, 192);
  private static final Phantom TEXTURE = Phantom.blobs(2, 1500, -10, 202, 1.8, 1);
  private static final Wave WAVE = new Wave(2, 3, 110);

  private static Transform found(RegistrationRequest request) throws RegistrationException {
    return new DtcwtMethod().register(request, Monitor.NONE).fixedToMoving();
  }

  private static RegistrationRequest pair(Phantom moving) {
    return Trials.request(
        TEXTURE.seenThrough(WAVE).on(PICTURE, 0.01, 1),
        moving.on(PICTURE, 0.01, 2),
        Model.DEFORMABLE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void waveIsFoundUnderShading(boolean published) throws Exception {
    Phantom shaded =
        new Phantom(
            point ->
                TEXTURE.at(point)
                    * Math.exp(0.4 * Math.sin(point[0] / 30) * Math.cos(point[1] / 25)));
    assertEquals(
        0,
        Trials.fieldError(
            WAVE,
            found(
                pair(shaded)
                    .withSettings(Settings.DEFAULTS.with(DtcwtMethod.PUBLISHED, published))),
            PICTURE),
        0.2);
  }

  @Test
  void waveIsFoundInAVolumeFromAnInitialTurn() throws Exception {
    Grid grid = Grid.of(48, 48, 48);
    Phantom texture = Phantom.blobs(3, 900, -4, 52, 1.6, 1);
    Wave wave = new Wave(3, 1.5, 50);
    AffineTransform turn = Trials.motion(grid, 90, 20, 1);
    var request =
        Trials.request(
                texture.seenThrough(wave).on(grid),
                texture.on(grid).on(grid.moved(turn)),
                Model.DEFORMABLE)
            .withInitial(turn);
    DisplacementField field = (DisplacementField) found(request);
    assertEquals(
        0,
        Trials.fieldError(wave, field.withLinear(field.linear().then(turn.inverse())), grid),
        0.2);
    assertTrue(field.leastJacobian(Workers.SERIAL) > 0);
  }

  @Test
  void largeMotionIsFoundInASlabOfThickSlices() throws Exception {
    Grid slab = Grid.of(160, 160, 5);
    Phantom scene = Phantom.blobs(2, 160, -20, 180, 6, 1);
    Grid thick = slab.moved(AffineTransform.scaling(1, 1, 4));
    var truth = AffineTransform.translation(9, -7, 0);
    Phantom body =
        new Phantom(
            point ->
                scene.at(point[0] + point[2] / 2, point[1])
                    + TEXTURE.at(point[0], point[1] + point[2]));
    Transform found = found(Trials.request(body, thick, truth, 0.01, Model.DEFORMABLE));
    assertEquals(0, Trials.fieldError(truth, found, thick), 0.5);
  }

  @Test
  void affineModelGivesOneMatrix() throws Exception {
    AffineTransform truth =
        AffineTransform.of(new double[] {1.04, 0.03, -0.02, 0.97}, new double[2])
            .taking(PICTURE.centre(), Vectors.plus(PICTURE.centre(), new double[] {3, -2}));
    assertEquals(
        0,
        Trials.error(
            truth,
            assertInstanceOf(
                AffineTransform.class,
                found(Trials.request(TEXTURE, PICTURE, truth, 0.01, Model.AFFINE))),
            PICTURE),
        0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3})
  void lesionInOneScanDoesNotDragTheTissueAroundIt(double brightness) throws Exception {
    double[] centre = WAVE.apply(96, 96);
    Transform found =
        found(
            pair(
                new Phantom(
                    point ->
                        Vectors.distance(point, centre) < 12 ? brightness : TEXTURE.at(point))));
    double mean =
        IntStream.range(0, 24)
            .mapToObj(i -> new double[] {96 + 18 * Math.cos(i), 96 + 18 * Math.sin(i)})
            .mapToDouble(point -> Vectors.distance(WAVE.apply(point), found.apply(point)))
            .average()
            .orElseThrow();
    assertEquals(0, mean, 0.4);
  }

  @Test
  void maskHidesAPartThatMovesOtherwise() throws Exception {
    Phantom hole = new Phantom(point -> Math.hypot(point[0] - 96, point[1] - 96) < 14 ? 0 : 1);
    ScalarImage moving =
        new Phantom(point -> TEXTURE.at(point[0] + 2 - 2 * hole.at(point), point[1])).on(PICTURE);
    var request = Trials.request(TEXTURE.on(PICTURE), moving, Model.DEFORMABLE);
    assertTrue(Vectors.distance(found(request).apply(96, 96), new double[] {96, 96}) > 1);
    Transform masked =
        found(
            request.withScans(
                request.fixed(), Scan.of(moving, Mask.nonZero(hole.on(PICTURE)), Workers.SERIAL)));
    assertArrayEquals(new double[] {96, 96}, masked.apply(96, 96), 0.5);
  }

  @Test
  void shiftedSubbandsAreThoseOfTheShiftedImage() {
    List<ComplexTensor> still =
        DualTree.of(TEXTURE.on(PICTURE).tensor(), 3, Workers.SERIAL).subbands(3);
    List<ComplexTensor> moved =
        DualTree.of(
                TEXTURE.moved(AffineTransform.translation(-3, 2)).on(PICTURE).tensor(),
                3,
                Workers.SERIAL)
            .subbands(3);
    List<ComplexTensor> shifted =
        SubbandShift.of(
            still,
            Grid.of(24, 24).moved(AffineTransform.scaling(8, 8)),
            AffineTransform.translation(3, -2),
            Workers.SERIAL);
    for (int subband = 0; subband < 6; subband++) {
      assertTrue(
          Similarity.of(moved.get(subband).values(), shifted.get(subband).values()).correlation()
              > 0.75,
          "subband " + subband);
    }
  }

  @Property(tries = 300, seed = "1")
  void quickPhaseIsAtan2(
      @ForAll @DoubleRange(min = -9, max = 9) double re,
      @ForAll @DoubleRange(min = -9, max = 9) double im) {
    assertEquals(Math.atan2(im, re), Phase.of((float) re, (float) im), 2e-5);
  }

  @Test
  void thinSlabIsRefused() {
    ScalarImage slab = Phantom.blobs(3, 50, 0, 64, 3, 1).on(Grid.of(64, 64, 3));
    assertThrows(
        RegistrationException.class, () -> found(Trials.request(slab, slab, Model.DEFORMABLE)));
  }
}
