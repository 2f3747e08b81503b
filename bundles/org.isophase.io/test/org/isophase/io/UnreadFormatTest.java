package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnreadFormatTest {
  private static String refusal(String name, String head) {
    return UnreadFormat.of(Path.of(name), head.getBytes(StandardCharsets.ISO_8859_1))
        .map(format -> format.refusal(Path.of(name)).getMessage())
        .orElse("");
  }

  @Test
  void aFolderOfSuchFilesIsNamedByItsFirst(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("notes.txt"), "x");
    UnreadFormat.refuseAnyIn(folder);
    Files.writeString(folder.resolve("tile1.czi"), "x");
    String message =
        assertThrows(InputException.class, () -> UnreadFormat.refuseAnyIn(folder)).getMessage();
    assertTrue(message.matches(".*tile1.czi: .*Zeiss CZI.*bfconvert.*"), message);
  }

  @Test
  void aFileIsNamedByItsContentOrItsEndingWithAConverter() {
    assertTrue(refusal("scan", "ZISRAWFILE\0").matches(".*Zeiss CZI.*bfconvert.*"));
    assertTrue(refusal("a.ND2", "x").contains("Nikon"));
    assertTrue(refusal("a.vsi", "II*\0").contains("Olympus"));
    assertEquals("", refusal("motion.par", "0 0 0 0 0 0"));
    assertEquals("", refusal("a.h5", "\u0089HDF\r\nTransformGroup"));
  }
}
