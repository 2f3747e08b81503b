package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.prepare.Preparation;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.verdict.Judge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick, seeded part of the calibration: the automatic method and its verdict on each kind. */
class KindsOfPairTest {
  private static final Grid PICTURE = Grid.of(128, 128);
  private static final Grid VOLUME = Grid.of(44, 44, 44);
  private static final Phantom CELLS = Phantom.blobs(2, 260, -30, 160, 2.5, 1);
  private static final RegistrationService AUTO =
      ServiceLoader.load(RegistrationService.class).stream()
          .map(ServiceLoader.Provider::get)
          .filter(method -> method.description().id().equals("auto"))
          .findFirst()
          .orElseThrow();

  private record Judged(AffineTransform found, Verdict verdict) {}

  private static Judged register(ScalarImage fixed, ScalarImage moving, Model model)
      throws RegistrationException {
    RegistrationRequest pair = Trials.request(fixed, moving, model);
    RegistrationResult result = AUTO.register(pair, Monitor.NONE);
    return new Judged(result.affine(), Judge.judge(pair, result, "mm", Workers.SERIAL));
  }

  private static void assertSolved(
      ScalarImage fixed, ScalarImage moving, Model model, AffineTransform truth)
      throws RegistrationException {
    Judged judged = register(fixed, moving, model);
    assertEquals(
        0, Trials.error(truth, judged.found, fixed.grid()) / moving.grid().meanSpacing(), 0.7);
    assertTrue(judged.verdict.isAligned(), judged.verdict::toString);
  }

  private static void assertDoubted(
      ScalarImage fixed, ScalarImage moving, Model model, String reason)
      throws RegistrationException {
    Verdict verdict = register(fixed, moving, model).verdict;
    assertFalse(verdict.isAligned());
    assertTrue(verdict.toString().contains(reason), verdict::toString);
    assertFalse(verdict.toString().contains("method=auto"), verdict::toString);
  }

  /** Faint structure in a bright round field that darkens towards its rim. */
  private static ScalarImage throughAperture(Phantom scene, long seed) {
    return new Phantom(
            point -> {
              double radius = Vectors.distance(point, PICTURE.centre()) / 66;
              return radius < 1 ? (1 + 0.1 * scene.at(point)) * (1 - 0.4 * radius * radius) : 0;
            })
        .on(PICTURE, 0.002, seed);
  }

  private static ScalarImage plus(ScalarImage image, ScalarImage pattern) {
    float[] sum = image.values().clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += pattern.values()[i];
    }
    return new ScalarImage(image.grid(), sum);
  }

  private static List<String> patterns(RegistrationRequest pair) {
    List<String> notes = new ArrayList<>();
    Preparation.of(pair, notes::add, Workers.SERIAL);
    return notes;
  }

  private static Phantom lattice(double vacant) {
    return new Phantom(
        point -> {
          long i = Math.round(point[0] / 10);
          long j = Math.round(point[1] / 10);
          double square = Math.pow(point[0] - 10 * i, 2) + Math.pow(point[1] - 10 * j, 2);
          return new SplittableRandom(1000 * i + j).nextDouble() < vacant
              ? 0
              : Math.exp(-square / 6);
        });
  }

  private static AffineTransform mirror(Grid grid) {
    return AffineTransform.scaling(-1)
        .withDimension(grid.dimension())
        .taking(grid.centre(), grid.centre());
  }

  @Test
  void unlikeContrastsMatchThroughAnAperture() throws Exception {
    AffineTransform truth = Trials.motion(PICTURE, 7, 15, 1);
    assertSolved(
        throughAperture(CELLS, 1),
        throughAperture(CELLS.mapped(value -> -value).moved(truth), 2),
        Model.AFFINE,
        truth);
  }

  @Test
  void apertureAloneAlignsNothing() throws Exception {
    assertDoubted(
        throughAperture(CELLS, 1),
        throughAperture(Phantom.blobs(2, 260, -30, 160, 2.5, 2), 2),
        Model.RIGID,
        "");
  }

  @Test
  void sensorsPatternIsNotTakenForTheSpecimen() throws Exception {
    AffineTransform truth = AffineTransform.translation(9.3, -5.6);
    ScalarImage pattern = new Phantom(_ -> 0).on(PICTURE, 0.3, 7);
    assertSolved(
        plus(CELLS.on(PICTURE, 0.1, 1), pattern),
        plus(CELLS.moved(truth).on(PICTURE, 0.1, 2), pattern),
        Model.RIGID,
        truth);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 1.5, 2.4, 3.5})
  void slightMotionShowsBeneathASensorsPattern(double shift) throws Exception {
    AffineTransform truth = AffineTransform.translation(0.8 * shift, -0.6 * shift);
    ScalarImage pattern = new Phantom(_ -> 0).on(PICTURE, 0.4, 7);
    ScalarImage fixed = plus(CELLS.on(PICTURE, 0.02, 1), pattern);
    ScalarImage moving = plus(CELLS.moved(truth).on(PICTURE, 0.02, 2), pattern);
    assertSolved(fixed, moving, Model.RIGID, truth);
    var held = RegistrationResult.of(AffineTransform.identity(2), Evidence.NONE);
    Verdict verdict =
        Judge.judge(Trials.request(fixed, moving, Model.RIGID), held, "mm", Workers.SERIAL);
    assertTrue(shift < 1 || !verdict.isAligned(), verdict::toString);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 0.2, 0.5})
  void noiseIsNotTakenForASensorsPattern(double noise) {
    for (double shift : new double[] {0, 0.6, 1.5, 3}) {
      RegistrationRequest pair =
          Trials.request(CELLS, PICTURE, AffineTransform.translation(shift, 0), noise, Model.RIGID);
      assertEquals(List.of(), patterns(pair), "shift " + shift);
    }
  }

  @Test
  void changeOfLightIsNoMotionBeneathAPattern() {
    for (int seed = 0; seed < 8; seed++) {
      ScalarImage scene = CELLS.on(PICTURE, 0.3, 1);
      ScalarImage light = Phantom.blobs(2, 20, 0, 128, 4 + 2 * seed, seed).on(PICTURE);
      RegistrationRequest pair = Trials.request(scene, plus(scene, light), Model.RIGID);
      assertEquals(List.of(), patterns(pair), "seed " + seed);
    }
  }

  @Test
  void stillSceneStaysStill() throws Exception {
    assertSolved(
        CELLS.on(PICTURE, 0.1, 1),
        CELLS.on(PICTURE, 0.1, 2),
        Model.RIGID,
        AffineTransform.identity(2));
  }

  @Test
  void latticeIsPlacedByItsFlawsOrDoubted() throws Exception {
    AffineTransform truth = Trials.motion(PICTURE, 3, 23, 2);
    assertSolved(
        lattice(0.1).on(PICTURE, 0.04, 1),
        lattice(0.1).moved(truth).on(PICTURE, 0.04, 2),
        Model.RIGID,
        truth);
    assertDoubted(
        lattice(0).on(PICTURE, 0.04, 1),
        lattice(0).moved(truth).on(PICTURE, 0.04, 2),
        Model.RIGID,
        "repeats");
  }

  @Test
  void mirroredPictureNeedsTheAffineModel() throws Exception {
    AffineTransform truth = mirror(PICTURE).then(Trials.motion(PICTURE, 70, 8, 3));
    ScalarImage fixed = CELLS.on(PICTURE, 0.02, 1);
    ScalarImage moving = CELLS.moved(truth).on(PICTURE, 0.02, 2);
    assertSolved(fixed, moving, Model.AFFINE, truth);
    assertDoubted(fixed, moving, Model.RIGID, "mirrored");
  }

  @Test
  void otherObjectiveIsFound() throws Exception {
    AffineTransform truth =
        AffineTransform.scaling(0.4, 0.4).taking(PICTURE.centre(), new double[] {50, 75});
    assertSolved(
        CELLS.seenThrough(truth).on(PICTURE, 0.02, 1),
        CELLS.on(PICTURE, 0.02, 2),
        Model.SIMILARITY,
        truth);
  }

  @Test
  void smoothOutlineIsNotLeftHalfTurned() throws Exception {
    Phantom head = Phantom.head(3, 44, 1);
    AffineTransform truth = Trials.motion(VOLUME, 170, 4, 1);
    assertSolved(
        head.on(VOLUME, 0.01, 1), head.moved(truth).on(VOLUME, 0.01, 2), Model.RIGID, truth);
  }

  @Test
  void partIsPlacedAmongLikeParts() throws Exception {
    Phantom bone = Phantom.blobs(3, 40, 0, 20, 1.5, 1);
    Phantom rest = Phantom.blobs(3, 500, 0, 64, 1.5, 2);
    var spine = new Phantom(p -> bone.at(p[0] - 6, p[1] - 6, p[2] % 16) + 0.5 * rest.at(p));
    AffineTransform truth = AffineTransform.translation(-4.3, -3.6, -37.2);
    ScalarImage part = spine.moved(truth).on(Grid.of(24, 24, 24), 0.01, 2);
    assertSolved(part, spine.on(Grid.of(32, 32, 64), 0.01, 1), Model.RIGID, truth.inverse());
  }

  @Test
  void swappedLeftAndRightIsNamed() throws Exception {
    Phantom half = Phantom.head(3, 44, 1);
    Phantom other = half.moved(mirror(VOLUME));
    Phantom head = new Phantom(point -> half.at(point) + 0.5 * other.at(point));
    AffineTransform motion = Trials.motion(VOLUME, 8, 2, 4);
    ScalarImage fixed = head.on(VOLUME, 0.005, 1);
    assertSolved(fixed, head.moved(motion).on(VOLUME, 0.005, 2), Model.RIGID, motion);
    assertDoubted(
        fixed,
        head.moved(mirror(VOLUME).then(motion)).on(VOLUME, 0.005, 2),
        Model.RIGID,
        "left and right");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10})
  void voxelSizeInAnotherUnitIsFound(double factor) throws Exception {
    Phantom head = Phantom.head(3, 44, 1);
    AffineTransform motion = Trials.motion(VOLUME, 15, 3, 5);
    AffineTransform unit = AffineTransform.scaling(factor, factor, factor);
    assertSolved(
        head.on(VOLUME, 0.005, 1),
        head.moved(motion).on(VOLUME, 0.005, 2).on(VOLUME.moved(unit)),
        Model.SIMILARITY,
        motion.then(unit));
  }

  @Test
  void slabKeepsItsThickness() throws Exception {
    Grid slab = Grid.of(64, 64, 5);
    Phantom columns = new Phantom(point -> CELLS.at(point[0], point[1]));
    AffineTransform shift = AffineTransform.translation(2.4, -1.7, 0);
    Judged judged =
        register(columns.on(slab, 0.05, 1), columns.moved(shift).on(slab, 0.05, 2), Model.AFFINE);
    assertEquals(1, Vectors.length(judged.found.column(2)), 0.1);
  }
}
