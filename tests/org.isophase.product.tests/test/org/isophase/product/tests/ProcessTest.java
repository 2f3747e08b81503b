package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command does as a process: help, replacing results, signals and terminals. */
class ProcessTest {
  private static final String REGISTER = "register fixed.nii moving.nii -o out";
  private static final String SLOW = " --method intensity --set intensity.starts=";

  @TempDir Path folder;

  @BeforeEach
  void writePair() throws IOException {
    Grid grid = Grid.of(40, 40, 40);
    Scans.writePair(folder, Phantom.head(3, 40, 1), grid, Trials.motion(grid, 5, 2, 1));
  }

  @Test
  void helpMethodsAndInfoDescribeWhatIsThere() throws Exception {
    assertTrue(Run.of(folder, "--help").succeeds().out().contains("register"));
    assertTrue(Run.of(folder, "register --help").succeeds().out().contains("--fixed-mask"));
    assertTrue(
        Run.of(folder, "methods").succeeds().out().contains("--set cpcm.estimator=improved"));
    JsonArray methods =
        JsonParser.parseString(Run.of(folder, "methods --json").succeeds().out()).getAsJsonArray();
    assertTrue(
        methods.asList().stream()
            .map(method -> method.getAsJsonObject().get("id").getAsString())
            .toList()
            .containsAll(List.of("auto", "axes", "cpcm", "hosvd", "intensity")));
    assertTrue(Run.of(folder, "info fixed.nii").succeeds().out().contains("40 x 40 x 40"));
    assertEquals(
        "float32",
        JsonParser.parseString(Run.of(folder, "info fixed.nii --json").succeeds().out())
            .getAsJsonObject()
            .get("type")
            .getAsString());
  }

  @Test
  void forceReplacesTheResultAndNothingElse() throws Exception {
    Path out = Files.createDirectory(folder.resolve("out"));
    Files.writeString(out.resolve("result.json"), "old");
    Files.writeString(out.resolve("notes.txt"), "mine");
    assertEquals("", Run.of(folder, "--quiet " + REGISTER + " --force").succeeds().out());
    assertEquals("aligned", Scans.summary(out).get("verdict").getAsString());
    assertEquals("mine", Files.readString(out.resolve("notes.txt")));
  }

  @Test
  void terminalGetsABarAndAnInterruptLeavesNothing() throws Exception {
    ProcessBuilder command = Run.command(folder, List.of((REGISTER + SLOW + 100_000).split(" ")));
    command.environment().put("ISOPHASE_JAVA_OPTS", "-Disophase.terminal=true");
    command.environment().put("TMPDIR", folder.toString());
    Process process = command.start();
    try {
      assertTrue(
          new String(process.getErrorStream().readNBytes(60), StandardCharsets.UTF_8)
              .matches("(?s).*\\[[#-]{30}\\] \\d+%.*"));
      process.toHandle().destroy();
      assertFalse(
          new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8)
              .contains("Exception"));
      assertEquals(143, process.waitFor());
    } finally {
      process.destroyForcibly();
    }
    assertEquals(List.of("fixed.nii", "moving.nii"), Scans.names(folder));
  }

  @Test
  void interruptWhileOutputsAreStagedLeavesNothing() throws Exception {
    Path empty = Files.createDirectory(folder.resolve("empty"));
    Process process = Run.command(empty, List.of("demo", "-o", "out")).start();
    try {
      while (Scans.names(empty).isEmpty() && process.isAlive()) {
        Thread.sleep(5);
      }
      process.toHandle().destroy();
      assertEquals(143, process.waitFor());
    } finally {
      process.destroyForcibly();
    }
    assertEquals(List.of(), Scans.names(empty));
  }

  @Test
  void smallHeapIsNamed() throws Exception {
    Scans.write(
        folder.resolve("large.nii"), new Phantom(point -> point[0]).on(Grid.of(200, 200, 150)));
    ProcessBuilder command =
        Run.command(folder, List.of("register", "large.nii", "large.nii", "-o", "out"));
    command.environment().put("ISOPHASE_JAVA_OPTS", "-Xmx64m");
    Run.of(command).isRefused("-Xmx");
  }
}
