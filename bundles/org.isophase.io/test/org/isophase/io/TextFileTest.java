package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFileTest {
  @TempDir Path folder;

  @Test
  void everyPromisedEncodingGivesTheSameText() {
    List<String> words =
        List.of(
            "µm", "François", "größe", "é", "5°", "“a”", "€", "x,y\n", "1,2", "the left liver ");
    var random = new SplittableRandom(1);
    for (int i = 0; i < 500; i++) {
      String text =
          random
              .ints(1 + random.nextInt(5), 0, words.size())
              .mapToObj(words::get)
              .collect(Collectors.joining(" "));
      assertEquals(text, TextFile.decode(text.getBytes(Charset.forName("windows-1252"))));
      assertEquals(text, TextFile.decode(text.getBytes(StandardCharsets.UTF_8)));
      for (String marked : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
        assertEquals(text, TextFile.decode(("\ufeff" + text).getBytes(Charset.forName(marked))));
      }
    }
  }

  @Test
  void whatCannotBeToldIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "x,y\n1,2\n", StandardCharsets.UTF_16LE);
    assertTrue(
        assertThrows(
                InputException.class, () -> TextFile.read(file, new FormatContext(Workers.SERIAL)))
            .getMessage()
            .endsWith("save it as UTF-8"));
  }
}
