package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.Wording;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Something that the user gave us cannot be used. The message is one line: what, why, and what to
 * do. A front end shows {@link #text} instead, which names options in its own way.
 */
public final class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Function<Wording, String> subject;
  private final String problem;
  private final transient Remedy remedy;

  /** Blames a file; cause and remedy are lower-case clauses. */
  public InputException(Path file, String cause, String remedy) {
    this(file.toString(), cause, remedy);
  }

  /** Blames something other than a file. */
  public InputException(String subject, String cause, String remedy) {
    this(subject, cause, Remedy.of(remedy));
  }

  /** Blames a file, with a remedy that names options. */
  public InputException(Path file, String cause, Remedy remedy) {
    this(file.toString(), cause, remedy);
  }

  /** Blames something other than a file, with a remedy that names options. */
  public InputException(String subject, String cause, Remedy remedy) {
    this((Wording _) -> subject, cause, remedy);
  }

  /** Blames an option. */
  public InputException(OptionValue option, String cause, Remedy remedy) {
    this((Wording wording) -> wording.name(option), cause, remedy);
  }

  private InputException(Function<Wording, String> subject, String cause, Remedy remedy) {
    super(subject.apply(Wording.PLAIN) + ": " + cause + "; " + remedy);
    this.subject = subject;
    this.problem = cause;
    this.remedy = remedy;
  }

  /** The failure to read a file, in words for the user. A refusal that it carries is passed on. */
  public static InputException reading(Path file, IOException e) {
    if (e.getCause() instanceof InputException refusal) {
      return refusal;
    }
    return switch (e) {
      case NoSuchFileException _ ->
          new InputException(file, "there is no such file", "check the path");
      case AccessDeniedException _ ->
          new InputException(file, "you may not read it", "check its permissions");
      default ->
          new InputException(
              file, "it cannot be read (" + reason(e) + ")", "check the path and the disk");
    };
  }

  /** Work that reads a file, and makes something of it. */
  @FunctionalInterface
  @ConsumerType
  public interface Reading<T> {
    /** Does the work. */
    T read() throws IOException, InputException;
  }

  /** Does some reading, and turns its failure into the refusal of a file. */
  public static <T> T whileReading(Path file, Reading<T> work) throws InputException {
    try {
      return work.read();
    } catch (IOException e) {
      throw reading(file, e);
    }
  }

  /** The failure to write an output, likewise. */
  public static InputException writing(Path output, IOException e) {
    if (e.getCause() instanceof InputException refusal) {
      return refusal;
    }
    return new InputException(
        output,
        "it cannot be written (" + reason(e) + ")",
        "choose a place that you may write to and that has room");
  }

  private static String reason(IOException e) {
    return switch (e) {
      case AccessDeniedException _ -> "permission denied";
      case FileAlreadyExistsException _ -> "a file is in the way";
      case NoSuchFileException _ -> "no such file or folder";
      case FileSystemException system -> String.valueOf(system.getReason());
      default -> String.valueOf(e.getMessage());
    };
  }

  /** What is wrong, as a lower-case clause. */
  public String problem() {
    return problem;
  }

  /** What to do. */
  public Remedy remedy() {
    return remedy;
  }

  /** The one line, in a front end's words. */
  public String text(Wording wording) {
    return subject.apply(wording) + ": " + problem + "; " + remedy.text(wording);
  }
}
