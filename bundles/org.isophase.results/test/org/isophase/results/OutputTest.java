package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.results.job.JobContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  private final JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
  @TempDir Path root;

  private void result(String name, List<Path> inputs, boolean replacing) throws InputException {
    try (Output output =
        Output.folder(root.resolve("out"), List.of(name), inputs, context.replacing(replacing))) {
      output.write(
          name.endsWith("/") ? name + "part" : name, file -> Files.writeString(file, name));
      output.commit(Summary.of("test", Verdict.ALIGNED, context));
    }
  }

  private static List<String> names(Path folder) {
    return Stream.of(folder.toFile().list()).sorted().toList();
  }

  @Test
  void withoutACommitNothingIsLeft() throws Exception {
    try (Output output = Output.folder(root.resolve("out"), List.of("a.txt"), List.of(), context)) {
      output.write("a.txt", file -> Files.writeString(file, "a"));
    }
    assertEquals(List.of(), names(root));
  }

  @Test
  void anotherJobsFilesAreReplacedAndTheUsersStay() throws Exception {
    result("store/", List.of(), false);
    Files.writeString(root.resolve("out/notes.txt"), "mine");
    InputException refusal =
        assertThrows(InputException.class, () -> result("b.txt", List.of(), false));
    assertEquals("force", refusal.remedy().options().getFirst().key());
    result("b.txt", List.of(), true);
    assertEquals(List.of("b.txt", "notes.txt", "result.json"), names(root.resolve("out")));
  }

  @Test
  void anInputIsNeverReplacedNotEvenWithinAFolder() throws Exception {
    result("store/", List.of(), false);
    for (String input : List.of("out/store", "out/store/part")) {
      assertThrows(InputException.class, () -> result("b.txt", List.of(root.resolve(input)), true));
    }
    assertEquals("store/", Files.readString(root.resolve("out/store/part")));
  }

  @Test
  void anEditedSummaryCannotNameFilesOutsideItsFolder() throws Exception {
    Files.writeString(root.resolve("keep.txt"), "mine");
    Files.writeString(
        Files.createDirectory(root.resolve("out")).resolve("result.json"),
        "{\"files\": [\"../keep.txt\", \"..\", \"../\"]}");
    result("b.txt", List.of(), true);
    assertEquals(List.of("keep.txt", "out"), names(root));
  }
}
