package org.isophase.api;

/** A method cannot work on the scans that it was given. */
public final class RegistrationException extends Exception {
  private static final long serialVersionUID = 1L;

  /** Says, as two lower-case clauses for the user, what is wrong and what to do. */
  public RegistrationException(String cause, String remedy) {
    super(cause + "; " + remedy);
  }
}
