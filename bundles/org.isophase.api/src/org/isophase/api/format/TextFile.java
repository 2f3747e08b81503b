package org.isophase.api.format;

import com.glaforge.i18n.io.CharsetToolkit;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.isophase.api.Remedy;

/** Reads small text files however an editor or a spreadsheet saved them. */
public final class TextFile {
  private static final int MAX_BYTES = 512 << 20;

  /** Parsing holds a text several times over. */
  private static final int COPIES = 16;

  private static final Charset CODE_PAGE = Charset.forName("windows-1252");

  private TextFile() {}

  /** The text of a file, with a warning if its encoding is a guess. */
  public static String read(Path file, FormatContext context) throws InputException {
    if (file.toFile().length() > Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / COPIES)) {
      throw new InputException(
          file,
          "it is too large for a text file: the limit is 512 MB, or a 16th of the memory that Java"
              + " may use",
          Remedy.of("give the right file").or(Remedy.moreMemory(0)));
    }
    byte[] bytes = InputException.whileReading(file, () -> Files.readAllBytes(file));
    Charset charset = charsetOf(bytes);
    String text = plain(new String(bytes, charset));
    if (text.indexOf('\0') >= 0) {
      throw new InputException(
          file,
          "it holds zero bytes, as a binary file or UTF-16 without a byte order mark does",
          "save it as UTF-8");
    }
    if (charset.equals(CODE_PAGE)) {
      context.warn(
          file,
          "it is not Unicode and was read as Windows-1252; if letters come out wrong, save it as"
              + " UTF-8");
    }
    return text;
  }

  /** Decodes UTF-8, UTF-16 with a byte order mark, or else Windows-1252. */
  public static String decode(byte[] bytes) {
    return plain(new String(bytes, charsetOf(bytes)));
  }

  /** Byte order marks go, and typographic spaces and minus signs become plain ones. */
  private static String plain(String text) {
    return text.replace("\ufeff", "").replace('\u00a0', ' ').replace('\u2212', '-');
  }

  private static Charset charsetOf(byte[] bytes) {
    // The library does not look at the last six bytes.
    var toolkit = new CharsetToolkit(Arrays.copyOf(bytes, bytes.length + 6), CODE_PAGE);
    toolkit.setEnforce8Bit(false);
    return toolkit.guessEncoding();
  }
}
