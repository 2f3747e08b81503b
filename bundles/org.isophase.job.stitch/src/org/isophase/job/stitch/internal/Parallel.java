package org.isophase.job.stitch.internal;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;

/** Parallel loops whose steps read tiles, and so may meet bad input. */
final class Parallel {
  private Parallel() {}

  /**
   * One step of a loop.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  interface Step<T> {
    T make(int index) throws InputException;
  }

  /** Carries a refusal out of a loop, and ends it. */
  private static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final InputException refusal;

    Refused(InputException refusal) {
      super(refusal);
      this.refusal = refusal;
    }
  }

  /** The results in the order of their indices, or the refusal of the lowest index. */
  static <T> List<T> map(int count, Monitor monitor, String activity, Step<T> step)
      throws InputException {
    var done = new AtomicInteger();
    try {
      return monitor
          .workers()
          .map(
              count,
              index -> {
                try {
                  monitor.progress((double) done.getAndIncrement() / count, activity);
                  return step.make(index);
                } catch (InputException e) {
                  throw new Refused(e);
                }
              });
    } catch (Refused e) {
      throw e.refusal;
    }
  }
}
