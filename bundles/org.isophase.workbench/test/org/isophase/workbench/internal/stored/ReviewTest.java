package org.isophase.workbench.internal.stored;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.results.Checksum;
import org.isophase.results.StoredResult;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReviewTest {
  private static final JobContext CONTEXT =
      JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);

  @TempDir Path folder;

  private void result(String name, String verdict, double similarity) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve(name)).resolve("result.json"),
        "{\"format\": 1, version: 1, \"verdict\": \""
            + verdict
            + "\", \"similarity\": {\"after\": "
            + similarity
            + "}}");
  }

  private List<String> rows() throws InputException {
    return Review.read(folder, CONTEXT.formatContext()).rows().stream()
        .map(row -> (row.name() + " " + row.verdict() + " " + row.decision()).strip())
        .toList();
  }

  @Test
  void doubtfulRowsComeFirstAndADecisionLapsesWithItsResult() throws Exception {
    result("good", "aligned", 1.8);
    result("-poor", "aligned", 1.2);
    result("bad", "doubtful", 1.5);
    Table.write(
        folder.resolve("summary.csv"),
        List.of("name", "verdict"),
        List.of(
            List.of("good", "aligned"),
            List.of("-poor", "aligned"),
            List.of("gone", "aligned"),
            List.of("bad", "doubtful")));
    assertEquals(List.of("bad doubtful", "gone error", "-poor aligned", "good aligned"), rows());

    Review.read(folder, CONTEXT.formatContext())
        .with(0, Review.Decision.REJECTED)
        .with(2, Review.Decision.ACCEPTED)
        .save(CONTEXT);
    assertEquals(
        List.of("bad doubtful rejected", "gone error", "-poor aligned accepted", "good aligned"),
        rows());
    result("bad", "doubtful", 1.6);
    assertEquals(
        List.of("bad doubtful", "gone error", "-poor aligned accepted", "good aligned"), rows());
  }

  @Test
  void aTemplatesImagesAreItsRows() throws Exception {
    result("", "doubtful", 0);
    assertFalse(Review.isIn(folder));
    result("images/a", "aligned", 1.5);
    result("images/b", "doubtful", 1.6);
    assertTrue(Review.isIn(folder));
    assertEquals(List.of("b doubtful", "a aligned"), rows());
  }

  @Test
  void anotherSubjectsScanOfTheSameNameIsNotTaken() throws Exception {
    Path own =
        Files.writeString(
            Files.createDirectories(folder.resolve("sub-2")).resolve("T1.nii"), "two");
    Files.writeString(Files.createDirectories(folder.resolve("sub-1")).resolve("T1.nii"), "one");
    result("out", "aligned", 1.5);
    var finder =
        new InputFinder(StoredResult.read(folder.resolve("out")), List.of(), CONTEXT.formats());
    var input = new StoredResult.Input("fixed", "T1.nii", Checksum.of("two"), Optional.empty());
    assertEquals(Optional.of(own), finder.find(input));
    Files.delete(own);
    assertEquals(Optional.empty(), finder.find(input));
  }

  @Test
  void aDamagedOrLaterSummaryIsRefused() throws Exception {
    for (var spoilt :
        Map.of(
                "{\"format\": 1, ",
                "damaged",
                "[]",
                "damaged",
                "{\"format\": 2, version: 1}",
                "later")
            .entrySet()) {
      Files.writeString(folder.resolve("result.json"), spoilt.getKey());
      String message =
          assertThrows(InputException.class, () -> StoredResult.read(folder)).getMessage();
      assertTrue(message.contains(spoilt.getValue()), message);
    }
  }

  @Test
  void theReleasesMosaicHasItsTilesAndItsSeam() throws Exception {
    Assembly mosaic =
        Assembly.of(
                StoredResult.read(Path.of("../../tests/fixtures/9420d0e/stitch")),
                new FormatContext(Workers.SERIAL))
            .orElseThrow();
    Assembly.Piece right = mosaic.pieces().getLast();
    assertEquals("right.tif: aligned", right.title());
    assertArrayEquals(new double[] {38, 2, 0}, right.pose().offset(), 0.01);
    assertArrayEquals(new double[] {64, 64, 1}, right.size(), 0.01);
    assertEquals(1, mosaic.seams().size());
  }

  @Test
  void theReleasesReviewsKeepTheirDecisions() throws Exception {
    Map<String, String> decisions = new TreeMap<>();
    for (String job : List.of("batch", "template")) {
      Review.read(Path.of("../../tests/fixtures/9420d0e", job), new FormatContext(Workers.SERIAL))
          .rows()
          .forEach(row -> decisions.put(row.name(), row.decision()));
    }
    assertEquals(
        Map.of("back", "accepted", "forth", "rejected", "fixed", "accepted", "moving", ""),
        decisions);
  }
}
