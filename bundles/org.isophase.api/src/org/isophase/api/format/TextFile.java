package org.isophase.api.format;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isophase.api.Remedy;

/** Reads small text files however an editor or a spreadsheet saved them. */
public final class TextFile {
  private static final int MAX_BYTES = 512 << 20;

  /** Parsing holds a text several times over. */
  private static final int COPIES = 16;

  private static final Charset CODE_PAGE = Charset.forName("windows-1252");

  private TextFile() {}

  /** The text of a file, with a warning if its encoding is a guess. */
  public static String read(Path file, FormatContext context) throws IOException, InputException {
    if (Files.size(file) > Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / COPIES)) {
      throw new InputException(
          file,
          "it is too large for a text file: the limit is 512 MB, or a 16th of the memory that Java"
              + " may use",
          Remedy.of("give the right file").or(Remedy.moreMemory(0)));
    }
    byte[] bytes = Files.readAllBytes(file);
    if (charsetOf(bytes).equals(CODE_PAGE)) {
      context.warn(
          file,
          "it is not Unicode and was read as Windows-1252; if letters come out wrong, save it as"
              + " UTF-8");
    }
    return decode(bytes);
  }

  /**
   * Decodes UTF-8, UTF-16 or else Windows-1252. Byte order marks go, and typographic spaces and
   * minus signs become plain ones.
   */
  public static String decode(byte[] bytes) {
    return new String(bytes, charsetOf(bytes))
        .replace("\ufeff", "")
        .replace('\u00a0', ' ')
        .replace('\u2212', '-');
  }

  private static Charset charsetOf(byte[] bytes) {
    // Keys and numbers are ASCII, so zero bytes give away UTF-16.
    int[] zeros = new int[2];
    for (int i = 0; i < Math.min(bytes.length, 256); i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] > 0) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return new String(bytes, StandardCharsets.UTF_8).indexOf('\ufffd') < 0
        ? StandardCharsets.UTF_8
        : CODE_PAGE;
  }
}
