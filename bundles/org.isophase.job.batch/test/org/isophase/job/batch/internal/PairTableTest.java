package org.isophase.job.batch.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.PairFiles;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairTableTest {
  @TempDir Path folder;

  private List<Row> read(String text) throws Exception {
    return PairTable.read(
        Files.writeString(folder.resolve("pairs.csv"), text),
        Procedure.DEFAULT.withModel(Model.AFFINE),
        new FormatContext(Workers.SERIAL));
  }

  @Test
  void aRowsOwnChoicesComeBeforeTheDefaults() throws Exception {
    List<Row> rows = read("Fixed,Moving,Model,Fixed mask\na,b\na,c,rigid,m\n");
    assertEquals("0001", rows.get(0).name());
    assertEquals(Optional.of(Model.AFFINE), rows.get(0).files().procedure().model());
    assertEquals(Optional.of(Model.RIGID), rows.get(1).files().procedure().model());
    assertEquals(
        Optional.of(folder.resolve("m")), rows.get(1).files().file(PairFiles.Role.FIXED_MASK));
  }

  @ParameterizedTest
  @ValueSource(strings = {"../up,a,b", "ONE,a,b", "summary.csv,a,b", "two,a", "two,a,b,c"})
  void aBadRowIsRefusedAlone(String line) throws Exception {
    List<Row> rows = read("name,fixed,moving\none,a,b\n" + line + "\n");
    assertEquals(2, rows.get(0).files().inputs().size());
    assertTrue(
        assertThrows(InputException.class, rows.get(1)::files).getMessage().startsWith("line 3: "));
  }

  @Test
  void columnsGiveGuidanceAndMeasuresAndStrayFilesAreNamed() throws Exception {
    Files.writeString(folder.resolve("seg.nii"), "");
    List<String> warnings = new ArrayList<>();
    List<Row> rows =
        PairTable.read(
            Files.writeString(
                folder.resolve("pairs.csv"),
                """
                fixed,moving,fixed_labels,moving_labels,Fixed landmarks,Moving landmarks,fixed-also,moving-also,along,channel,seg,age
                a,b,la,lb,p,q,c,d,J,0 2,seg.nii,41
                a,b,la
                """),
            Procedure.DEFAULT,
            new FormatContext(Workers.SERIAL, warnings::add));
    PairFiles files = rows.getFirst().files();
    assertEquals(Optional.of(folder.resolve("lb")), files.file(PairFiles.Role.MOVING_CHECK_LABELS));
    assertEquals(Optional.of(folder.resolve("p")), files.file(PairFiles.Role.FIXED_CHECK_POINTS));
    assertEquals(List.of(List.of(folder.resolve("c"), folder.resolve("d"))), files.furtherPairs());
    assertEquals(Optional.of(1), files.axis());
    assertEquals(List.of("0", "2"), files.channels(PairFiles.Role.MOVING));
    assertTrue(
        assertThrows(InputException.class, rows.getLast()::files)
            .getMessage()
            .contains("no moving-labels file"));
    assertEquals(1, warnings.size());
    assertTrue(warnings.getFirst().contains("'seg'"));
  }

  @Test
  void measuredRowsAreSortedWorstFirstWhateverTheirSimilarity() throws Exception {
    List<RowState> states =
        Stream.of("good 0.9 1.1", "plain  1.0", "failed 0.2 1.9")
            .map(line -> line.split(" "))
            .map(
                cells ->
                    new RowState(
                        Map.of(
                            "name",
                            cells[0],
                            "dice",
                            cells[1],
                            "similarity",
                            cells[2],
                            "verdict",
                            "aligned"),
                        "",
                        false))
            .toList();
    Path file = folder.resolve("summary.csv");
    new CohortSummary(file, states).writeSummary(file);
    assertEquals(
        List.of("name dice", "failed 0.2", "good 0.9", "plain "),
        Files.readAllLines(file).stream().map(line -> line.replaceFirst(",.*,", " ")).toList());
  }
}
