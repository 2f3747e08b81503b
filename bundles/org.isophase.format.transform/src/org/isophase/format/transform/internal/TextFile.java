package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.InputException;

/** Reads small text files however an editor saved them. */
final class TextFile {
  private static final int MAX_BYTES = 64 << 20;

  private TextFile() {}

  static List<String> lines(Path file) throws IOException, InputException {
    if (Files.size(file) > MAX_BYTES) {
      throw new InputException(file, "it is too large for a text transform", "give the right file");
    }
    return decode(Files.readAllBytes(file)).lines().toList();
  }

  /**
   * Keys and numbers are ASCII, so zero bytes give away UTF-16, and a code page can only garble
   * comments.
   */
  static String decode(byte[] bytes) {
    int[] zeros = new int[2];
    for (int i = 0; i < Math.min(bytes.length, 64); i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    Charset charset =
        zeros[0] > zeros[1]
            ? StandardCharsets.UTF_16BE
            : zeros[1] > 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    return new String(bytes, charset)
        .replace("\ufeff", "")
        .replace('\u00a0', ' ')
        .replace('\u2212', '-');
  }
}
