package org.isophase.verdict;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Uncertainty;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;

class LocalFailureTest {
  private static final Grid PICTURE = Grid.of(256, 256);
  private static final Phantom TEXTURE = Phantom.blobs(2, 2200, -20, 276, 2, 1);
  private static final double[] SPOT = {170, 90};

  /** The texture on an even ground, fading out within a distance of the spot. */
  private static Phantom blankWithin(double radius) {
    return new Phantom(
        point ->
            Vectors.length(point) < 40
                ? 0
                : 1
                    + TEXTURE.at(point)
                        * Math.clamp((Vectors.distance(point, SPOT) - radius) / 8, 0, 1));
  }

  /** The identity, but for a smooth step near the spot. */
  private static Transform stepAtTheSpot(double length) {
    return new Transform() {
      @Override
      public int dimension() {
        return 2;
      }

      @Override
      public void apply(double[] point, double[] result) {
        double weight = Math.exp(-Math.pow(Vectors.distance(point, SPOT) / 30, 4));
        result[0] = point[0] + length * weight;
        result[1] = point[1];
      }
    };
  }

  private static Evidence rival(Transform other) {
    return Evidence.NONE.withRival(DisplacementField.sampled(other, PICTURE, Workers.SERIAL));
  }

  private static Verdict judge(Phantom scene, Transform truth, Transform found) {
    return judge(scene, truth, found, Evidence.NONE);
  }

  private static Verdict judge(Phantom scene, Transform truth, Transform found, Evidence known) {
    var pair =
        Trials.request(
            scene.seenThrough(truth).on(PICTURE, 0.02, 1),
            scene.on(PICTURE, 0.02, 2),
            Model.DEFORMABLE);
    DisplacementField field = DisplacementField.sampled(found, PICTURE, Workers.SERIAL);
    return Judge.judge(pair, RegistrationResult.of(field, known), "px", Workers.SERIAL);
  }

  private static Doubt only(Verdict verdict, String words) {
    assertEquals(1, verdict.doubts().size(), verdict.toString());
    assertTrue(verdict.toString().contains(words), verdict.toString());
    return verdict.doubts().getFirst();
  }

  @Test
  void uncertaintyIsGreatestWhereTheScansShowNothing() {
    var wave = new Wave(2, 3, 110);
    Verdict verdict = judge(blankWithin(25), wave, wave);
    assertTrue(verdict.isAligned(), verdict.toString());
    Uncertainty uncertainty = verdict.uncertainty().orElseThrow();
    assertTrue(uncertainty.quantile(0.5) < 0.7, "median " + uncertainty.quantile(0.5));
    float[] map = uncertainty.on(PICTURE, Workers.SERIAL).values();
    assertTrue(map[PICTURE.shape().offset(170, 90)] > 1.3 * uncertainty.quantile(0.5));
  }

  @Test
  void wideBlankUnderLargeMotionIsNamedWithItsPlace() {
    var wave = new Wave(2, 12, 130);
    Doubt doubt = only(judge(blankWithin(90), wave, wave), "share too little in");
    assertArrayEquals(SPOT, doubt.place().orElseThrow(), 25);
  }

  @Test
  void motionThatOnlyTheRivalFollowedIsCoveredAndNamed() {
    Transform truth = stepAtTheSpot(9);
    Verdict verdict = judge(blankWithin(0), truth, stepAtTheSpot(0), rival(truth));
    assertTrue(claimAtTheSpot(verdict) > 9, "claim " + claimAtTheSpot(verdict));
    assertFalse(verdict.isAligned());
    assertArrayEquals(SPOT, verdict.doubts().getFirst().place().orElseThrow(), 15);
  }

  @Test
  void rivalThatTheScansRefuteCountsLittle() {
    Transform truth = stepAtTheSpot(9);
    Verdict verdict = judge(blankWithin(0), truth, truth, rival(stepAtTheSpot(0)));
    assertTrue(verdict.isAligned(), verdict::toString);
    assertTrue(claimAtTheSpot(verdict) < 3, "claim " + claimAtTheSpot(verdict));
    assertTrue(verdict.uncertainty().orElseThrow().isBound());
  }

  /** As those of two people do, which leaves open what corresponds. */
  @Test
  void picturesThatMatchOnlyThroughWrinklesGetNoBound() {
    var wrinkles = new Wave(2, 2.5, 24);
    Verdict verdict = judge(blankWithin(0), wrinkles, wrinkles, rival(wrinkles));
    assertTrue(verdict.isAligned(), verdict::toString);
    assertTrue(verdict.evidence().figure("shared edges").orElseThrow() > 85);
    assertFalse(verdict.uncertainty().orElseThrow().isBound());
  }

  @Test
  void rivalThatFollowsTheNoiseRoundASpecimenIsNoDoubt() {
    double[] centre = {75, 170};
    var specimen =
        new Phantom(
            point -> Vectors.distance(point, centre) < 70 ? 0.2 + 0.2 * TEXTURE.at(point) : 0);
    Transform still = stepAtTheSpot(0);
    Verdict verdict = judge(specimen, still, still, rival(stepAtTheSpot(12)));
    assertTrue(verdict.isAligned(), verdict::toString);
    assertTrue(Vectors.distance(verdict.uncertainty().orElseThrow().worstPlace(), centre) < 76);
  }

  @Test
  void mapIsNoBoundWithoutARivalOrForAWrongPose() {
    Transform still = stepAtTheSpot(0);
    assertFalse(judge(blankWithin(0), still, still).uncertainty().orElseThrow().isBound());
    Verdict wrong = judge(blankWithin(0), AffineTransform.translation(20, 9), still, rival(still));
    assertFalse(wrong.uncertainty().orElseThrow().isBound());
  }

  private static float claimAtTheSpot(Verdict verdict) {
    ScalarImage map = verdict.uncertainty().orElseThrow().on(PICTURE, Workers.SERIAL);
    return map.values()[PICTURE.shape().offset(170, 90)];
  }

  @Test
  void crushedRegionIsNamedWithItsPlace() {
    Transform crush =
        new Transform() {
          @Override
          public int dimension() {
            return 2;
          }

          @Override
          public void apply(double[] point, double[] result) {
            double[] away = Vectors.minus(point, SPOT);
            double shrinking = 0.9 * Math.exp(-Vectors.dot(away, away) / 4000);
            System.arraycopy(Vectors.minus(point, Vectors.times(away, shrinking)), 0, result, 0, 2);
          }
        };
    Doubt doubt = only(judge(blankWithin(0), AffineTransform.identity(2), crush), "crushes");
    assertArrayEquals(SPOT, doubt.place().orElseThrow(), 12);
  }

  @Test
  void linearResultHasNoMap() {
    var pair = Trials.request(TEXTURE.on(PICTURE), TEXTURE.on(PICTURE), Model.RIGID);
    var result = RegistrationResult.of(AffineTransform.identity(2), Evidence.NONE);
    assertTrue(Judge.judge(pair, result, "px", Workers.SERIAL).uncertainty().isEmpty());
  }
}
