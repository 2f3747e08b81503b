package org.isophase.verdict;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;

class DeformationTest {
  private static final Grid PICTURE = Grid.of(160, 160);
  private static final Phantom TEXTURE = Phantom.blobs(2, 900, -10, 170, 2, 1);
  private static final DisplacementField STILL =
      DisplacementField.zero(PICTURE, AffineTransform.identity(2));

  /** The texture with a bright disc in it. */
  private static Phantom withDisc(double... centre) {
    return new Phantom(
        point -> 0.5 + 0.3 * TEXTURE.at(point) + (Vectors.distance(point, centre) < 9 ? 0.6 : 0));
  }

  private static Verdict judge(ScalarImage fixed, ScalarImage moving, DisplacementField field) {
    return Judge.judge(
        Trials.request(fixed, moving, Model.DEFORMABLE).asPrepared(),
        RegistrationResult.of(field, Evidence.NONE),
        "px",
        Workers.SERIAL);
  }

  @Test
  void structureLeftBehindIsNamedWithItsPlace() {
    Verdict verdict =
        judge(
            withDisc(110, 50).on(PICTURE, 0.005, 1),
            withDisc(110, 64).on(PICTURE, 0.005, 2),
            STILL);
    assertEquals(1, verdict.doubts().size(), verdict::toString);
    assertTrue(verdict.toString().contains("left behind"), verdict::toString);
    assertArrayEquals(
        new double[] {110, 57}, verdict.doubts().getFirst().place().orElseThrow(), 12);
  }

  @Test
  void structureElsewhereInAnotherBodyGetsANote() {
    Verdict verdict =
        Judge.judge(
            Trials.request(
                    withDisc(110, 50).on(PICTURE, 0.005, 1),
                    withDisc(110, 64).on(PICTURE, 0.005, 2),
                    Model.DEFORMABLE)
                .asPrepared(),
            RegistrationResult.of(STILL, Evidence.NONE),
            true,
            "px",
            Workers.SERIAL);
    assertTrue(verdict.isAligned(), verdict::toString);
    assertTrue(verdict.evidence().notes().getFirst().contains("still differs"));
  }

  @Test
  void structureThatOnlyOneScanShowsGetsANote() {
    Verdict verdict =
        judge(
            withDisc(110, 50).on(PICTURE, 0.005, 1), withDisc(-99, 0).on(PICTURE, 0.005, 2), STILL);
    assertTrue(verdict.isAligned(), verdict::toString);
    assertTrue(verdict.evidence().notes().getFirst().contains("still differs"));
  }

  /** The fixed picture is the moving one under a rough field, which so fits it perfectly. */
  @Test
  void matchThroughSmallDetailsAloneIsDoubtful() {
    DisplacementField rough =
        DisplacementField.sampled(new Wave(2, 9, 22), PICTURE, Workers.SERIAL);
    Verdict verdict =
        judge(TEXTURE.seenThrough(rough).on(PICTURE, 0.01, 1), TEXTURE.on(PICTURE, 0.01, 2), rough);
    assertTrue(verdict.toString().contains("small details"), verdict::toString);
  }

  /** Wide shapes under a speckle of the frame's own, as in an ultrasound. */
  private static ScalarImage speckled(int shapes, int speckle) {
    Phantom wide = Phantom.blobs(2, 70, 0, 160, 7, shapes);
    Phantom fine = Phantom.blobs(2, 2500, 0, 160, 1.5, speckle);
    return new Phantom(point -> wide.at(point) + 0.35 * fine.at(point)).on(PICTURE);
  }

  @Test
  void framesThatShareOnlyWideShapesUnderSpeckleAreAligned() {
    Verdict verdict = judge(speckled(1, 2), speckled(1, 3), STILL);
    assertTrue(verdict.isAligned(), verdict::toString);
  }

  @Test
  void speckledFramesOfOtherShapesAreDoubtful() {
    assertFalse(judge(speckled(1, 2), speckled(4, 3), STILL).isAligned());
  }
}
