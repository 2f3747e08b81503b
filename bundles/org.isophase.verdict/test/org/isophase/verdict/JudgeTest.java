package org.isophase.verdict;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class JudgeTest {
  private static final Grid VOLUME = Grid.of(56, 56, 56);
  private static final AffineTransform TRUTH = Trials.motion(VOLUME, 30, 3, 1);
  private static final Phantom HEAD = Phantom.head(3, 56, 1);
  private static final RegistrationRequest PAIR =
      Trials.request(HEAD, VOLUME, TRUTH, 0.005, Model.RIGID);

  private static List<String> reasons(RegistrationRequest pair, Transform transform) {
    return judge(pair, transform, Evidence.NONE).reasons(Wording.PLAIN);
  }

  private static Verdict judge(RegistrationRequest pair, Transform transform, Evidence evidence) {
    return Judge.judge(pair, RegistrationResult.of(transform, evidence), "mm", Workers.SERIAL);
  }

  @Test
  void truthIsAlignedInAnyContrast() {
    assertEquals(List.of(), reasons(PAIR, TRUTH));
    ScalarImage other = HEAD.mapped(value -> Math.cos(4 * value)).moved(TRUTH).on(VOLUME, 0.01, 3);
    assertEquals(
        List.of(), reasons(Trials.request(HEAD.on(VOLUME, 0.005, 1), other, Model.RIGID), TRUTH));
  }

  @Property(tries = 10, seed = "1")
  void missOfMoreThanAVoxelIsDoubtful(
      @ForAll @DoubleRange(min = 1.2, max = 12) double voxels, @ForAll long seed) {
    assertEquals(1, reasons(PAIR, Trials.motion(VOLUME, 0, voxels, seed).then(TRUTH)).size());
  }

  @Test
  void nearMissIsMeasuredAndAWiderModelNamed() {
    Verdict verdict =
        judge(
            PAIR.withModel(Model.TRANSLATION),
            AffineTransform.translation(1.2, 0, 0).then(TRUTH),
            Evidence.NONE);
    assertEquals(1.2, verdict.evidence().figure("misfit").orElseThrow(), 0.25);
    assertTrue(verdict.toString().contains("model=rigid"));
  }

  @Test
  void halfTurnOfASymmetricOutlineIsDoubtful() {
    assertFalse(
        reasons(
                PAIR,
                Rotations.of(0, 0, Math.PI).taking(VOLUME.centre(), VOLUME.centre()).then(TRUTH))
            .isEmpty());
  }

  /** Every block of a rod matches however its length is squashed. */
  @Test
  void squashedRodIsDoubtful() {
    Phantom section = Phantom.blobs(2, 120, 0, 56, 2, 1);
    ScalarImage rod = new Phantom(point -> section.at(point[0], point[1])).on(VOLUME);
    List<String> found =
        reasons(Trials.request(rod, rod, Model.AFFINE), AffineTransform.scaling(1, 1, 0.3));
    assertEquals(1, found.size(), found::toString);
    assertTrue(found.getFirst().contains("stretches one direction"), found::toString);
  }

  @Test
  void halfTurnOfABlurredEggIsNamed() {
    Phantom inside = Phantom.blobs(3, 150, 5, 51, 2.5, 1);
    Phantom egg =
        new Phantom(
            point -> {
              double[] p = Vectors.minus(point, VOLUME.centre());
              double radius = Vectors.length(new double[] {p[0] / 24, p[1] / 19, p[2] / 16});
              return (1 + 0.35 * inside.at(point)) / (1 + Math.exp(10 * (radius - 1)));
            });
    RegistrationRequest pair = Trials.request(egg, VOLUME, TRUTH, 0.03, Model.RIGID);
    double[] centre = egg.on(VOLUME).centreOfMass();
    assertEquals(List.of(), reasons(pair, TRUTH));
    String turned =
        reasons(pair, Rotations.of(0, 0, Math.PI).taking(centre, centre).then(TRUTH)).toString();
    assertTrue(turned.contains("half turn"), turned);
  }

  @Test
  void noOverlapIsNamed() {
    assertTrue(
        reasons(PAIR, AffineTransform.translation(500, 0, 0)).getFirst().contains("too little"));
  }

  @Test
  void methodsOwnDoubtIsKept() {
    assertEquals(
        List.of("A rival."),
        judge(PAIR, TRUTH, Evidence.NONE.withDoubt("A rival.")).reasons(Wording.PLAIN));
  }

  @Test
  void flatFacesAndSmallMasksStillConfirm() {
    ScalarImage box =
        new Phantom(
                point ->
                    Math.abs(point[0] - 28) < 18
                            && Math.abs(point[1] - 28) < 12
                            && Math.abs(point[2] - 28) < 7
                        ? 1
                        : 0)
            .on(VOLUME);
    assertEquals(
        List.of(), reasons(Trials.request(box, box, Model.RIGID), AffineTransform.identity(3)));
    ScalarImage spots =
        Phantom.blobs(3, 5, 15, 41, 3, 1)
            .mapped(value -> value > 0.1 ? value : Double.NaN)
            .on(VOLUME);
    assertEquals(
        List.of(), reasons(Trials.request(spots, spots, Model.RIGID), AffineTransform.identity(3)));
  }
}
