package org.isophase.job.register.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.results.ResultFolder;
import org.isophase.results.StoredResult;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegisterJobTest {
  private static final Grid GRID = Grid.of(96, 96);
  private final JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
  private final Job job = new RegisterJob();
  @TempDir Path folder;

  private Arguments files(String... keys) throws InputException {
    Arguments arguments = Arguments.NONE;
    for (String key : keys) {
      arguments =
          arguments.with(
              job.description().option(key).orElseThrow(), folder.resolve(key + ".nii").toString());
    }
    return arguments.with(Options.RESULT_FOLDER, folder.resolve("out").toString());
  }

  @Test
  void storesTheTransformThatWasApplied() throws Exception {
    Phantom head = Phantom.head(2, 96, 1);
    AffineTransform truth = Trials.motion(GRID, 25, 4, 2);
    context
        .engine()
        .write(
            Image.of(head.on(GRID), PixelType.FLOAT32, Workers.SERIAL),
            folder.resolve("fixed.nii"));
    context
        .engine()
        .write(
            Image.of(head.moved(truth).on(GRID), PixelType.FLOAT32, Workers.SERIAL),
            folder.resolve("moving.nii"));
    Outcome outcome = job.run(files("fixed", "moving"), context);
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    Path stored = ResultFolder.transformFile(outcome.folder().orElseThrow());
    assertEquals(0, Trials.error(truth, context.readTransform(stored), GRID), 0.05);
  }

  @Test
  void landmarksNeedPartnersAndExcludeAnotherStart() {
    assertTrue(
        refusal("fixed", "moving", "fixed-points").startsWith("moving-points: it is required"));
    assertTrue(
        refusal("fixed", "moving", "fixed-points", "moving-points", "initial")
            .startsWith("initial: "));
    assertFalse(Files.exists(folder.resolve("out")));
  }

  private String refusal(String... keys) {
    return assertThrows(InputException.class, () -> job.run(files(keys), context)).getMessage();
  }

  @Test
  void aFurtherPairGuidesAndCheckLabelsMeasure() throws Exception {
    AffineTransform truth = AffineTransform.translation(4, -3);
    Map<String, Phantom> scenes =
        Map.of(
            "",
            Phantom.head(2, 96, 1),
            "-also",
            Phantom.head(2, 96, 2),
            "-labels",
            new Phantom(point -> Math.hypot(point[0] - 48, point[1] - 48) < 9.3 ? 3 : 0));
    for (var scene : scenes.entrySet()) {
      for (String side : List.of("fixed", "moving")) {
        Phantom seen = side.equals("fixed") ? scene.getValue() : scene.getValue().moved(truth);
        context
            .engine()
            .write(
                Image.of(seen.on(GRID), PixelType.FLOAT32, Workers.SERIAL),
                folder.resolve(side + scene.getKey() + ".nii"));
      }
    }
    Arguments arguments = files("fixed", "moving");
    for (String key : List.of("also", "check-labels")) {
      String ending = "-" + key.replace("check-", "") + ".nii";
      arguments =
          arguments.with(
              job.description().option(key).orElseThrow(),
              List.of(
                  folder.resolve("fixed" + ending).toString(),
                  folder.resolve("moving" + ending).toString()));
    }
    assertTrue(job.run(arguments, context).verdict().orElseThrow().isAligned());
    StoredResult result = StoredResult.read(folder.resolve("out"));
    assertEquals("moving-also.nii", result.input("movingAlso1").orElseThrow().name());
    assertEquals(1, result.summary().object("dice").number("mean"));
    // Two discs of radius 9.3 whose centres are 5 apart share 66 % of their area.
    assertEquals(0.66, result.summary().object("dice").number("before"), 0.02);
    assertTrue(Files.readString(folder.resolve("out/report.html")).contains("For a paper"));
  }

  @Test
  void channelsAreChosenByNameInAnyOrder() throws Exception {
    AffineTransform truth = AffineTransform.translation(4, -3);
    Phantom head = Phantom.head(2, 96, 1);
    write("fixed.ome.tif", List.of("DAPI", "CD3"), List.of(head, head));
    write(
        "moving.ome.tif",
        List.of("CD8", "DAPI"),
        List.of(head.moved(truth.inverse()), head.moved(truth)));
    Arguments arguments = files();
    for (String side : List.of("fixed", "moving")) {
      arguments =
          arguments.with(
              job.description().option(side).orElseThrow(),
              folder.resolve(side + ".ome.tif").toString());
    }
    Option<?> channel = job.description().option("channel").orElseThrow();
    Arguments absent = arguments.with(channel, "CD3");
    String refusal =
        assertThrows(InputException.class, () -> job.run(absent, context)).getMessage();
    assertTrue(refusal.contains("no channel CD3; give CD8, DAPI, or a number"), refusal);
    Outcome outcome = job.run(arguments.with(channel, "dapi"), context);
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    Path stored = ResultFolder.transformFile(outcome.folder().orElseThrow());
    Transform found = context.readTransform(stored);
    assertEquals(0, Trials.error(truth, found, GRID), 0.05);
  }

  private void write(String name, List<String> dyes, List<Phantom> scenes) throws InputException {
    List<Samples> planes =
        scenes.stream()
            .map(scene -> Samples.of(PixelType.FLOAT32, scene.on(GRID).values(), Workers.SERIAL))
            .toList();
    List<ChannelLook> looks =
        dyes.stream()
            .map(dye -> new ChannelLook(dye, OptionalInt.empty(), Optional.empty()))
            .toList();
    context
        .engine()
        .write(Image.of(GRID, Channels.MULTIPLE, 1, planes).withLooks(looks), folder.resolve(name));
  }
}
