package org.isophase.api.format;

import java.nio.file.Path;

/**
 * Something that the user gave us cannot be used. The message is one line: what, why, and what to
 * do.
 */
public final class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  /** Blames a file; cause and remedy are lower-case clauses. */
  public InputException(Path file, String cause, String remedy) {
    this(file.toString(), cause, remedy);
  }

  /** Blames something other than a file, such as an option. */
  public InputException(String subject, String cause, String remedy) {
    super(subject + ": " + cause + "; " + remedy);
  }
}
