package org.isophase.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColourTableTest {
  @TempDir Path folder;

  private ColourTable read(String text, Charset charset) throws Exception {
    Path file = Files.writeString(folder.resolve("names.txt"), text, charset);
    return ColourTable.read(file, new FormatContext(Workers.SERIAL));
  }

  @Test
  void readsBothKindsHoweverTheyWereSaved() throws Exception {
    String snap =
        "####\n"
            + "# IDX -R- -G- -B-\n"
            + "  0 0 0 0 0 0 0 \"Clear Label\"\n"
            + " 17 255 0 16 0.5 1 1 \"Área 4 #2\"\n";
    String freeSurfer =
        "#No. Label Name: R G B A\n\n0 Unknown 0 0 0 0\n17\tÁrea-4\t255 0 16 0 # x\n";
    BigInteger label = BigInteger.valueOf(17);
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
      for (String end : List.of("\n", "\r\n", " \r")) {
        assertEquals(
            new Report.Structure("Área 4 #2", 0xff0010),
            read(snap.replace("\n", end), charset).structure(label));
        assertEquals(
            new Report.Structure("Área-4", 0xff0010),
            read(freeSurfer.replace("\n", end), charset).structure(label));
      }
    }
  }

  @Test
  void namesTheLineThatItCannotRead() {
    var refusal =
        assertThrows(
            InputException.class, () -> read("1 a 1 2 3 0\n2 b\n", StandardCharsets.UTF_8));
    assertTrue(refusal.getMessage().contains("line 2"));
  }
}
