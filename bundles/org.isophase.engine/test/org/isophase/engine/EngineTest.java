package org.isophase.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
  private static final Grid GRID = Grid.of(96, 96);
  private static final Phantom HEAD = Phantom.head(2, 96, 1);
  private static final AffineTransform TRUTH = Trials.motion(GRID, 140, 4, 1);
  private static final Task TASK = Task.of(image(HEAD, 1), image(HEAD.moved(TRUTH), 2));
  private final Engine engine = Engine.load();
  @TempDir Path folder;

  private static Image image(Phantom scene, long seed) {
    return Image.of(scene.on(GRID, 0.005, seed), PixelType.FLOAT32, Workers.SERIAL);
  }

  @Test
  void anyPoseIsFoundJudgedAndResampled() throws Exception {
    Alignment found = engine.register(TASK);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(0, Trials.error(TRUTH, found.fixedToMoving(), GRID), 0.05);
    ScalarImage back = found.registered().brightness(0, Workers.SERIAL);
    assertEquals(
        1,
        Similarity.of(HEAD.on(GRID), back, AffineTransform.identity(2), Workers.SERIAL)
            .correlation(),
        0.01);
  }

  @Test
  void anotherObjectIsDoubtfulAndNoReasonNamesAFlag() throws Exception {
    Verdict verdict =
        engine
            .register(Task.of(TASK.fixed(), image(Phantom.blobs(2, 80, 0, 96, 3, 5), 3)))
            .verdict();
    assertFalse(verdict.isAligned());
    assertFalse(verdict.toString().contains("--"), verdict.toString());
  }

  @Test
  void progressIsReportedAndCancellingStopsTheWork() {
    var heard = new AtomicInteger();
    Monitor monitor =
        new Monitor(
            Workers.SERIAL.cancelledWhen(() -> heard.get() > 1), (_, _) -> heard.incrementAndGet());
    assertThrows(CancellationException.class, () -> engine.register(TASK, monitor));
    assertEquals(2, heard.get());
  }

  @Test
  void refusalsNameTheInput() {
    Task blank =
        Task.of(
            TASK.fixed(), Image.of(new Phantom(_ -> 1).on(GRID), PixelType.UINT8, Workers.SERIAL));
    assertTrue(refusal(blank).startsWith("the moving image: it has no structure"));
    assertTrue(refusal(blank.named(Task.Role.MOVING, "b.nii")).startsWith("b.nii: "));
    assertTrue(
        refusal(TASK.initial(AffineTransform.scaling(1, 0)))
            .startsWith("the initial transform: it is not an invertible"));
  }

  @ParameterizedTest
  @CsvSource({
    "auto.serch=all, no such parameter",
    "auto.search=some, not allowed",
    "nope.a=1, not installed",
    "search, no setting"
  })
  void noSettingIsDroppedInSilence(String setting, String words) {
    String refusal = refusal(TASK.procedure(Procedure.DEFAULT.withSettings(List.of(setting))));
    assertTrue(refusal.contains(words), refusal);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.nii.gz", "a.nrrd", "a.mhd", "a.tif"})
  void whatIsWrittenIsReadAndNothingElseStays(String name) throws Exception {
    engine.write(TASK.moving(), folder.resolve(name));
    engine.write(TASK.fixed(), folder.resolve(name));
    assertArrayEquals(
        TASK.fixed().plane(0, 0).bytes(), engine.read(folder.resolve(name)).plane(0, 0).bytes());
    assertTrue(Stream.of(folder.toFile().list()).allMatch(left -> left.startsWith("a.")));
  }

  @Test
  void transformsAreWritten() throws Exception {
    FormatContext context = new FormatContext(Workers.SERIAL);
    engine.write(TRUTH, folder.resolve("t.tfm"));
    engine.write(DisplacementField.zero(GRID, TRUTH), folder.resolve("t.nii"));
    for (String name : List.of("t.tfm", "t.nii")) {
      assertEquals(
          0,
          Trials.fieldError(
              TRUTH, engine.formats().readTransform(folder.resolve(name), context), GRID),
          1e-3);
    }
    assertThrows(
        InputException.class,
        () -> engine.write(DisplacementField.zero(GRID, TRUTH), folder.resolve("f.tfm")));
  }

  private String refusal(Task task) {
    return assertThrows(InputException.class, () -> engine.register(task, Monitor.NONE))
        .getMessage();
  }
}
