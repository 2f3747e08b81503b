package org.isophase.api;

/** A method cannot work on the scans that it was given. */
public final class RegistrationException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final transient Remedy remedy;

  /** Says, as two lower-case clauses for the user, what is wrong and what to do. */
  public RegistrationException(String cause, String remedy) {
    this(cause, Remedy.of(remedy));
  }

  /** Says what is wrong, as a lower-case clause, and what to do. */
  public RegistrationException(String cause, Remedy remedy) {
    super(cause + "; " + remedy);
    this.problem = cause;
    this.remedy = remedy;
  }

  /** What is wrong. */
  public String problem() {
    return problem;
  }

  /** What to do. */
  public Remedy remedy() {
    return remedy;
  }
}
