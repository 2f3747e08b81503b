package org.isophase.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.isophase.api.Remedy;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.api.format.InputException.Reading;

/** A file breaks its format's rules. Parsers throw it from any depth; {@link #guard} words it. */
public final class Damage extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;
  private static final String AGAIN = "copy or export the file again";
  private static final int MOST_LETTERS = 200;

  private final transient Remedy remedy;

  /** Names the cause in a lower-case clause. */
  public Damage(String cause) {
    this(cause, AGAIN);
  }

  /** Names the cause and the remedy in lower-case clauses. */
  public Damage(String cause, String remedy) {
    this(cause, Remedy.of(remedy));
  }

  /** Names the cause in a lower-case clause, with a remedy that names options. */
  public Damage(String cause, Remedy remedy) {
    super(cause);
    this.remedy = remedy;
  }

  /** Throws unless a rule holds. */
  public static void unless(boolean holds, String cause) {
    if (!holds) {
      throw new Damage(cause);
    }
  }

  /**
   * Runs a parser, which may leave it to its buffers and to the image classes to check offsets and
   * sizes.
   */
  public static <T> T guard(Path file, Reading<T> parser) throws InputException, IOException {
    try {
      return parser.read();
    } catch (Damage e) {
      throw new InputException(file, shortened(e), e.remedy);
    } catch (EOFException | BufferUnderflowException _) {
      throw new InputException(file, "the file is cut off", AGAIN);
    } catch (ZipException e) {
      throw new InputException(
          file, "the compressed data is damaged (" + e.getMessage() + ")", AGAIN);
    } catch (IndexOutOfBoundsException _) {
      throw new InputException(
          file, "it is damaged or cut off: an offset or a count is out of range", AGAIN);
    } catch (IOException e) {
      if (e.getCause() instanceof InputException refusal) {
        throw refusal;
      }
      throw e;
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new InputException(file, "its header is not valid (" + shortened(e) + ")", AGAIN);
    }
  }

  /** As {@link #guard}, for a {@link FrameSource}: the refusal becomes a cause. */
  public static <T> T carried(Path file, Reading<T> parser) throws IOException {
    try {
      return guard(file, parser);
    } catch (InputException e) {
      throw new IOException(e);
    }
  }

  private static String shortened(Exception e) {
    String text = String.valueOf(e.getMessage());
    return text.length() <= MOST_LETTERS
        ? text
        : text.substring(0, MOST_LETTERS / 2)
            + "…"
            + text.substring(text.length() - MOST_LETTERS / 2);
  }
}
