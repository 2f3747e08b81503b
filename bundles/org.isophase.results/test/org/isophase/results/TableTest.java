package org.isophase.results;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  private Table read(String text) throws Exception {
    return Table.read(
        Files.writeString(folder.resolve("t.csv"), text),
        List.of("name", "x-pos"),
        List.of("file"),
        new FormatContext(Workers.SERIAL));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,x-pos,file\na b,1.5,d/f\n",
        "\ufeffTiles\r\n\r\nName;X Pos;FILE\r\na b;1,5;d\\f\r\n;;\r\n"
      })
  void readsTheSameHoweverItWasSaved(String text) throws Exception {
    Table table = read(text);
    assertEquals(1, table.size());
    assertEquals("a b", table.text(0, "name"));
    assertEquals(1.5, table.number(0, "x-pos"));
    assertEquals(Optional.of(folder.resolve("d/f")), table.path(0, "file"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "name,y\na,1\n", "name,xpos,file,File\n", "PK\3\4"})
  void refusesWhatItWouldHaveToGuess(String text) {
    assertThrows(InputException.class, () -> read(text));
  }
}
