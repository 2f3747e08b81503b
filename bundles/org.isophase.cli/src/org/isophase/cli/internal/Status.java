package org.isophase.cli.internal;

/** The exit statuses. */
final class Status {
  static final int DONE = 0;
  static final int OUR_FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int DOUBTFUL = 3;

  private Status() {}
}
