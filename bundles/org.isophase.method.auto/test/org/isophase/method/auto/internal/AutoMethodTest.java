package org.isophase.method.auto.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Evidence;
import org.isophase.api.Guidance;
import org.isophase.api.Intent;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.registration.search.WideShapes;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;

class AutoMethodTest {
  private static final Grid GRID = Grid.of(96, 96);
  private static final AffineTransform STILL = AffineTransform.identity(2);
  private static final AffineTransform TRUTH = Trials.motion(GRID, 100, 5, 1);
  private static final Phantom CELLS = Phantom.blobs(2, 300, -60, 160, 3, 1);

  /** Stands in for the finish, and returns its start, so that the tests see what was chosen. */
  private static final RegistrationService NO_FINISH =
      new RegistrationService() {
        @Override
        public MethodDescription description() {
          return MethodDescription.builder("intensity", "No finish")
              .guidance(Guidance.Kind.values())
              .parameters(
                  Parameter.choice("measure", Measure.LOCAL_CORRELATION, ""),
                  Parameter.integer("samples", 0, 0, 1, ""),
                  Parameter.integer("coarsest", 0, 0, 1, ""))
              .build();
        }

        @Override
        public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
          return RegistrationResult.of(
              request.model() == Model.DEFORMABLE
                  ? DisplacementField.zero(GRID, request.initial())
                  : request.initial(),
              Evidence.NONE);
        }
      };

  private enum Measure {
    LOCAL_CORRELATION,
    DETAIL_CORRELATION,
    EDGE_CORRELATION,
    MUTUAL_INFORMATION
  }

  private static RegistrationResult run(RegistrationRequest request) throws RegistrationException {
    return new AutoMethod(NO_FINISH).register(request, Monitor.NONE);
  }

  private static RegistrationRequest pair() {
    return Trials.request(CELLS, GRID, TRUTH, 0.01, Model.RIGID);
  }

  @Test
  void easyPairGetsNoSearch() throws Exception {
    assertEquals(1, run(pair().withInitial(TRUTH)).evidence().figure("starts").orElseThrow());
  }

  @Test
  void turnedPictureIsFoundWhicheverScanIsFixed() throws Exception {
    RegistrationResult there = run(pair());
    assertEquals(0, Trials.error(TRUTH, there.affine(), GRID), 0.2);
    assertTrue(there.searched());
    assertEquals(
        0, Trials.error(there.affine(), run(pair().reversed()).affine().inverse(), GRID), 1e-9);
  }

  @Test
  void searchCanBeForbiddenBySettingOrByIntent() throws Exception {
    Settings none = Settings.DEFAULTS.with(AutoMethod.SEARCH, AutoMethod.Effort.NONE);
    for (var request : List.of(pair().withSettings(none), pair().withIntent(Intent.REFINE))) {
      RegistrationResult result = run(request);
      assertEquals(1, result.evidence().figure("starts").orElseThrow());
      assertFalse(result.searched());
    }
  }

  @Test
  void landmarksTakeThePlaceOfTheSearch() throws Exception {
    List<double[]> points =
        List.of(new double[] {20, 30}, new double[] {70, 25}, new double[] {50, 75});
    var marks = PointPairs.of(points, points.stream().map(TRUTH::apply).toList());
    RegistrationResult result = run(pair().withGuidance(Guidance.NONE.withLandmarks(marks)));
    assertEquals(0, Trials.error(TRUTH, result.affine(), GRID), 0.2);
    assertEquals(1, result.evidence().figure("starts").orElseThrow());
  }

  @Test
  void whereNothingIsConfirmedTheResultStaysNearTheStart() throws Exception {
    ScalarImage other = Phantom.blobs(2, 300, -60, 160, 3, 2).on(GRID, 0.01, 2);
    RegistrationResult result = run(Trials.request(CELLS.on(GRID, 0.01, 1), other, Model.RIGID));
    assertEquals(0, Trials.error(STILL, result.affine(), GRID), 15);
    assertTrue(result.evidence().notes().toString().contains("stays near"));
  }

  @Test
  void deformationStartsFromTheHeadersUnlessAPoseClearlyBeatsThem() throws Exception {
    var wave = new Wave(2, 1, 60);
    ScalarImage moving = CELLS.on(GRID, 0.01, 2);
    var bent = Trials.request(CELLS.seenThrough(wave).on(GRID, 0.01, 1), moving, Model.DEFORMABLE);
    assertEquals(STILL, run(bent).field().linear());
    assertEquals(
        0,
        Trials.error(TRUTH, run(pair().withModel(Model.DEFORMABLE)).field().linear(), GRID),
        0.3);
  }

  /** Wide shapes under a speckle of the frame's own, as in an ultrasound. */
  private static ScalarImage speckled(int seed) {
    Phantom shapes = Phantom.blobs(2, 14, 0, 96, 7, 3);
    Phantom speckle = Phantom.blobs(2, 2500, 0, 96, 1, seed);
    return new Phantom(point -> shapes.at(point) + 0.12 * speckle.at(point)).on(GRID);
  }

  @Test
  void picturesThatMatchAsGivenAreDeformedWithoutTheDearSearches() throws Exception {
    RegistrationResult result = run(Trials.request(speckled(4), speckled(5), Model.DEFORMABLE));
    assertEquals(0, Trials.error(STILL, result.field().linear(), GRID), 2);
    assertTrue(result.evidence().figure("starts").orElseThrow() <= 2);
  }

  @Test
  void halfTurnWithinAMatchingOutlineIsFoundBeforeDeforming() throws Exception {
    AffineTransform half = Rotations.of(Math.PI).taking(GRID.centre(), GRID.centre());
    var oval =
        new Phantom(
            point ->
                Math.hypot((point[0] - 47.5) / 40, (point[1] - 47.5) / 28) < 1
                    ? 1 + 0.15 * CELLS.at(point)
                    : 0);
    RegistrationRequest request =
        Trials.request(oval, GRID, half, 0.01, Model.DEFORMABLE).asPrepared();
    assertTrue(WideShapes.of(request, STILL, Workers.SERIAL).match());
    assertEquals(0, Trials.error(half, run(request).field().linear(), GRID), 0.3);
  }

  @Test
  void deformationThatCoarseLevelsMisledIsFoundAgainWithoutThem() throws Exception {
    var truth = new Wave(2, 1, 60);
    RegistrationRequest request =
        Trials.request(
            CELLS.seenThrough(truth).on(GRID, 0.01, 1), CELLS.on(GRID, 0.01, 2), Model.DEFORMABLE);
    var misled =
        new RegistrationService() {
          @Override
          public MethodDescription description() {
            return NO_FINISH.description();
          }

          @Override
          public RegistrationResult register(RegistrationRequest posed, Monitor monitor) {
            Wave found =
                posed.resolution().equals(request.resolution()) ? new Wave(2, 8, 70) : truth;
            return RegistrationResult.of(
                DisplacementField.sampled(found, GRID, Workers.SERIAL), Evidence.NONE);
          }
        };
    DisplacementField field = new AutoMethod(misled).register(request, Monitor.NONE).field();
    assertArrayEquals(truth.apply(40, 50), field.apply(40, 50), 0.01);
  }

  @Test
  void flawlessLatticeIsDoubtedWhicheverOfItsTurnsFitsBest() throws Exception {
    var lattice =
        new Phantom(
            point ->
                Math.cos(0.6 * point[0])
                    + Math.cos(0.3 * point[0] + 0.3 * Math.sqrt(3) * point[1])
                    + Math.cos(0.3 * point[0] - 0.3 * Math.sqrt(3) * point[1]));
    for (int seed = 0; seed < 3; seed++) {
      var request =
          Trials.request(lattice.on(GRID, 0.1, seed), lattice.on(GRID, 0.1, seed + 9), Model.RIGID);
      assertEquals(1, run(request).evidence().doubtValues().size());
    }
  }

  @Test
  void equallyGoodPoseCastsDoubtUnlessTheStartDecides() throws Exception {
    AffineTransform quarter = Rotations.of(Math.PI / 2).taking(GRID.centre(), GRID.centre());
    List<Phantom> turns =
        Stream.iterate(Phantom.blobs(2, 60, 0, 96, 3, 1), each -> each.moved(quarter))
            .limit(4)
            .toList();
    var symmetric = new Phantom(point -> turns.stream().mapToDouble(each -> each.at(point)).sum());
    var request =
        Trials.request(symmetric, GRID, STILL, 0.01, Model.RIGID)
            .withSettings(Settings.DEFAULTS.with(AutoMethod.SEARCH, AutoMethod.Effort.ALL));
    RegistrationResult result = run(request);
    assertEquals(0, Trials.error(STILL, result.affine(), GRID), 0.1);
    assertEquals(List.of(), result.evidence().doubtValues());
    AffineTransform eighth = Rotations.of(Math.PI / 4).taking(GRID.centre(), GRID.centre());
    assertEquals(1, run(request.withInitial(eighth)).evidence().doubtValues().size());
  }
}
