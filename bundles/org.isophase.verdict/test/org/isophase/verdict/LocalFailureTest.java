package org.isophase.verdict;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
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

  private static Verdict judge(Phantom scene, Transform truth, Transform found) {
    var pair =
        Trials.request(
            scene.seenThrough(truth).on(PICTURE, 0.02, 1),
            scene.on(PICTURE, 0.02, 2),
            Model.DEFORMABLE);
    DisplacementField field = DisplacementField.sampled(found, PICTURE, Workers.SERIAL);
    return Judge.judge(pair, RegistrationResult.of(field, Evidence.NONE), "px", Workers.SERIAL);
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
            double shrinking = 0.75 * Math.exp(-Vectors.dot(away, away) / 2500);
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
