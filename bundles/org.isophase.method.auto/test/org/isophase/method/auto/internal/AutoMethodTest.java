package org.isophase.method.auto.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Scan;
import org.isophase.api.Settings;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;

class AutoMethodTest {
  private static final Grid GRID = Grid.of(128, 128);
  private static final AffineTransform TRUTH = Trials.motion(GRID, 100, 5, 1);

  /** A method with one answer, by which the tests steer the search. */
  private static RegistrationService answering(String id, UnaryOperator<AffineTransform> answer) {
    return fitting(id, request -> answer.apply(request.initial()));
  }

  private static RegistrationService fitting(
      String id, Function<RegistrationRequest, AffineTransform> answer) {
    return new RegistrationService() {
      @Override
      public MethodDescription description() {
        return MethodDescription.builder(id, id)
            .parameters(
                Stream.concat(
                        Stream.of(Parameter.choice("measure", Toolbox.Measure.CORRELATION, "")),
                        Stream.of("samples", "coarsest", "finest", "starts", "restarts", "size")
                            .map(key -> Parameter.integer(key, 0, 0, 1_000_000, "")))
                    .toArray(Parameter<?>[]::new))
            .build();
      }

      @Override
      public RegistrationResult register(RegistrationRequest request, Monitor monitor) {
        return RegistrationResult.of(answer.apply(request), Evidence.NONE);
      }
    };
  }

  private static RegistrationResult run(RegistrationRequest request, AffineTransform byAxes)
      throws RegistrationException {
    return new AutoMethod(
            answering("intensity", start -> start),
            answering("hosvd", start -> start),
            answering("axes", _ -> byAxes),
            answering("cpcm", start -> start))
        .register(request, Monitor.NONE);
  }

  private static List<String> methods(RegistrationResult result) {
    return result.stages().stream().map(stage -> stage.method().id()).distinct().toList();
  }

  private static RegistrationRequest pair() {
    return Trials.request(Phantom.blobs(2, 300, -30, 160, 3, 1), GRID, TRUTH, 0.01, Model.RIGID);
  }

  @Test
  void unknownParameterFailsLoudly() {
    RegistrationService method = answering("intensity", start -> start);
    assertThrows(IllegalStateException.class, () -> Knob.integer(method, "sample"));
    assertThrows(IllegalStateException.class, () -> Knob.number(method, "samples"));
    assertThrows(IllegalStateException.class, () -> Knob.choice(method, "measure", Model.class));
  }

  @Test
  void easyPairGetsNoSearch() throws Exception {
    RegistrationResult result = run(pair().withInitial(TRUTH), TRUTH);
    assertEquals(List.of("intensity"), methods(result));
    assertEquals(1, result.evidence().figure("starts").orElseThrow());
  }

  /** The other methods change nothing here, so the edges alone find the pose. */
  @Test
  void edgesFindATurnedPicture() throws Exception {
    RegistrationResult result = run(pair(), AffineTransform.identity(2));
    assertEquals(0, Trials.error(TRUTH, result.affine(), GRID), 3);
    assertFalse(methods(result).contains("cpcm"));
  }

  @Test
  void answerDoesNotDependOnWhichScanIsFixed() throws Exception {
    AffineTransform there = run(pair(), AffineTransform.identity(2)).affine();
    AffineTransform back = run(pair().reversed(), AffineTransform.identity(2)).affine();
    assertEquals(0, Trials.error(there, back.inverse(), GRID), 1e-9);
  }

  /** Each half is told from the other by the square in the corner. */
  @Test
  void halvesThatDisagreeCastDoubt() throws Exception {
    for (double shift : new double[] {1, 5}) {
      RegistrationService method =
          fitting(
              "intensity",
              half ->
                  AffineTransform.translation(
                      Float.isNaN(half.fixed().image().values()[0]) ? shift : 0, 0));
      Evidence evidence =
          Halves.examine(
              pair(),
              Toolbox.Measure.CORRELATION,
              Evidence.NONE,
              new Runs(Toolbox.of(method, method, method, method)),
              Monitor.NONE);
      assertEquals(shift, evidence.figure("halves apart").orElseThrow(), 1e-9);
      assertEquals(shift > 3 ? 1 : 0, evidence.doubtValues().size());
    }
  }

  @Test
  void searchCanBeForbidden() throws Exception {
    assertEquals(
        AffineTransform.identity(2),
        run(
                pair()
                    .withSettings(
                        Settings.DEFAULTS.with(AutoMethod.SEARCH, AutoMethod.Effort.NONE)),
                TRUTH)
            .affine());
  }

  @Test
  void equallyGoodRivalCastsDoubtUnlessTheStartDecides() throws Exception {
    AffineTransform quarter = Rotations.of(Math.PI / 2).taking(GRID.centre(), GRID.centre());
    Phantom blobs = Phantom.blobs(2, 80, 0, 128, 3, 1);
    List<Phantom> turns =
        Stream.iterate(blobs, phantom -> phantom.moved(quarter)).limit(4).toList();
    Phantom symmetric =
        new Phantom(point -> turns.stream().mapToDouble(phantom -> phantom.at(point)).sum());
    var request =
        Trials.request(symmetric, GRID, AffineTransform.identity(2), 0.01, Model.RIGID)
            .withSettings(Settings.DEFAULTS.with(AutoMethod.SEARCH, AutoMethod.Effort.ALL));
    RegistrationResult result = run(request, quarter);
    assertEquals(AffineTransform.identity(2), result.affine());
    assertEquals(List.of(), result.evidence().doubtValues());
    AffineTransform eighth = Rotations.of(Math.PI / 4).taking(GRID.centre(), GRID.centre());
    RegistrationResult between =
        new AutoMethod(
                answering(
                    "intensity",
                    start -> start.equals(eighth) ? AffineTransform.identity(2) : start),
                answering("hosvd", start -> start),
                answering("axes", _ -> quarter),
                answering("cpcm", start -> start))
            .register(request.withInitial(eighth), Monitor.NONE);
    assertEquals(1, between.evidence().doubtValues().size());
  }

  @Test
  void roundedNoiseAndLabelsAreNoPadding() {
    Phantom vessels = Phantom.blobs(2, 12, 10, 118, 2, 1);
    float[] rounded = vessels.mapped(value -> 100 * value).on(GRID, 0.6, 1).values();
    for (int i = 0; i < rounded.length; i++) {
      rounded[i] = i == 0 ? 0 : Math.abs(Math.round(rounded[i]));
    }
    ScalarImage labels =
        Phantom.head(2, 128, 1).mapped(value -> value > 0.6 ? 50 : value > 0.1 ? 1 : 0).on(GRID);
    for (ScalarImage image : List.of(new ScalarImage(GRID, rounded), labels)) {
      assertTrue(Padding.removed(Scan.of(image, Workers.SERIAL), Workers.SERIAL).mask().isEmpty());
    }
  }

  @Test
  void paddingIsMaskedButAStrippedBackgroundIsNot() {
    ScalarImage stripped =
        Phantom.head(2, 128, 1).mapped(value -> value > 0.3 ? value : 0).on(GRID);
    assertTrue(Padding.removed(Scan.of(stripped, Workers.SERIAL), Workers.SERIAL).mask().isEmpty());
    ScalarImage padded = Phantom.head(2, 128, 1).mapped(value -> value + 0.05).on(GRID, 0.01, 1);
    Arrays.fill(padded.values(), 0, 128 * 50, 0);
    assertEquals(
        128 * 78,
        Padding.removed(Scan.of(padded, Workers.SERIAL), Workers.SERIAL)
            .mask()
            .orElseThrow()
            .count(),
        2 * 128);
  }
}
