package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.io.FileTree;
import org.isophase.report.Report;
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
        "{format: 1, version: '1', files: ['result.json', '../keep.txt', '..', '../',"
            + " 'up/keep.txt']}");
    Files.createSymbolicLink(root.resolve("out/up"), root);
    result("b.txt", List.of(), true);
    assertEquals(List.of("keep.txt", "out"), names(root));
  }

  private void plant(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.writeString(root.resolve(name), "mine");
    }
  }

  private List<String> all() {
    return FileTree.files(root.resolve("out"), "");
  }

  @Test
  void strangersWithTheUsualNamesStayAndAreNotRead() throws Exception {
    plant("out/displacement.nii.gz", "out/motion.csv", "out/transforms/0001.tfm");
    result("transform.tfm", List.of(), false);
    result("transform.tfm", List.of(), true);
    assertEquals(
        List.of(
            "displacement.nii.gz",
            "motion.csv",
            "result.json",
            "transform.tfm",
            "transforms/0001.tfm"),
        all());
    assertEquals(
        List.of(root.resolve("out/transform.tfm")),
        ResultFolder.transformFiles(root.resolve("out")));
  }

  @Test
  void usersFilesInAResultsFolderStay() throws Exception {
    result("images/", List.of(), false);
    plant("out/images/notes.txt");
    result("b.txt", List.of(), true);
    assertEquals(List.of("b.txt", "images/notes.txt", "result.json"), all());
  }

  @Test
  void renewingReplacesNoStranger() throws Exception {
    result("a.txt", List.of(), false);
    plant("out/b.txt");
    try (Output output = Output.renewing(root.resolve("out"), List.of(), context)) {
      output.write("b.txt", file -> Files.writeString(file, "new"));
      assertThrows(InputException.class, output::commit);
    }
    assertEquals(List.of("a.txt", "b.txt", "result.json"), all());
    assertEquals("mine", Files.readString(root.resolve("out/b.txt")));
  }

  @Test
  void resultWithNoListOwnsWhatItsJobAndModelWrote() throws Exception {
    plant(
        "out/registered.tif",
        "out/registered.png",
        "out/transform.tfm",
        "out/displacement.nii.gz",
        "out/motion.csv");
    Files.writeString(
        root.resolve("out/result.json"),
        "{format: 1, version: '0.1.0', model: 'rigid', inputs: {moving: {name: 'b.TIFF'}}}");
    result("b.txt", List.of(), true);
    assertEquals(
        List.of("b.txt", "displacement.nii.gz", "motion.csv", "registered.png", "result.json"),
        all());
  }

  @Test
  void anotherProgramsSummaryOwnsNothing() throws Exception {
    plant("out/thesis.tex");
    Files.writeString(root.resolve("out/result.json"), "{files: ['result.json', 'thesis.tex']}");
    result("b.txt", List.of(), true);
    assertEquals(List.of("b.txt", "result.json", "thesis.tex"), all());
  }

  @Test
  void storeWithOtherThingsInItIsRefused() throws Exception {
    plant("out/s.zarr/.zgroup", "out/s.zarr/day1/.zgroup");
    assertEquals(
        "s.zarr is a folder with other things in it",
        assertThrows(InputException.class, () -> result("s.zarr", List.of(), true)).problem());
  }

  @Test
  void sharedFilesNameNoFolderButThisMachineKnowsIt() throws Exception {
    Path scan = root.resolve("O'Doe & Jane/scan.nii");
    plant("O'Doe & Jane/scan.nii");
    context.warn(scan, "its header is odd");
    Path out = root.resolve("out");
    try (Output output = Output.folder(out, List.of(), List.of(scan), context)) {
      output.writeReport(new Report("t").verdict("aligned", List.of(), context.warnings()));
      output.commit(
          Summary.of("test", Verdict.ALIGNED, context)
              .put("input", Summary.input(scan, List.of(scan))));
    }
    for (String name : all()) {
      String text = Files.readString(out.resolve(name));
      assertTrue(text.contains("scan.nii: its header is odd") && !text.contains("Jane"), name);
    }
    Path moved = Files.move(out, Files.createDirectory(root.resolve("far")).resolve("away"));
    assertTrue(StoredResult.read(moved).inputFolders().contains(scan.getParent().toRealPath()));
  }

  @Test
  void hiddenFolderOfADeadProcessGoes() throws Exception {
    String ours;
    try (HiddenFolder live = new HiddenFolder(Files.createDirectory(root.resolve("other")))) {
      ours = String.valueOf(live.path().getFileName());
    }
    String dead = ours.replaceFirst("\\w+-\\d+$", "dead-1");
    plant(
        dead + "/half.nii",
        dead + ".lock",
        ".isophase-elsewhere-1-1/a",
        ".isophase-elsewhere-1-1.lock");
    result("a.txt", List.of(), false);
    assertEquals(
        List.of(".isophase-elsewhere-1-1", ".isophase-elsewhere-1-1.lock", "other", "out"),
        names(root));
  }

  @Test
  void eachJobsFolderOfTheReleaseOwnsAllThatItWrote() {
    Path release = Path.of("../../tests/fixtures/9420d0e");
    List<Path> results =
        FileTree.entries(release).stream()
            .map(release::resolve)
            .filter(StoredResult::isIn)
            .toList();
    assertTrue(results.size() > 5);
    for (Path result : results) {
      assertEquals(
          FileTree.files(result, "").stream()
              .filter(name -> !name.matches("review.csv|initial.tfm|.*mask.nii.gz"))
              .toList(),
          StoredResult.find(result).orElseThrow().files().stream().sorted().toList(),
          result.toString());
    }
  }
}
