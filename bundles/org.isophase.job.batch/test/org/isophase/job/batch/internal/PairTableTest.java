package org.isophase.job.batch.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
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
        new FormatContext(Workers.SERIAL, _ -> {}));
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
}
