package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class UnreadFormatTest {
  private static String refusal(String name, String head) {
    return UnreadFormat.of(Path.of(name), head.getBytes(StandardCharsets.ISO_8859_1))
        .map(format -> format.refusal(Path.of(name)).getMessage())
        .orElse("");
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
