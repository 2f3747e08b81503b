package org.isophase.jobs;

/** The product's version. */
public final class Version {
  /** As {@code --version} and {@code result.json} give it. */
  public static final String CURRENT = "0.1.0";

  private Version() {}
}
