package org.isophase.engine;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.tensor.Workers;

/** Runs a few steps side by side, and carries their refusals out of the parallel loop. */
public final class ForkJoin {
  private ForkJoin() {}

  /** A step that may meet bad input. */
  @FunctionalInterface
  public interface Step {
    /** Does the work. */
    void run() throws InputException;
  }

  /**
   * A step that makes something.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  public interface Maker<T> {
    /** Does the work. */
    T make() throws InputException;
  }

  /**
   * One step of a loop.
   *
   * @param <T> what it makes
   */
  @FunctionalInterface
  public interface Indexed<T> {
    /** Does the work for one index. */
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

  /** Makes two things side by side. */
  public static <T> List<T> both(Workers workers, Maker<T> first, Maker<T> second)
      throws InputException {
    return map(2, workers, i -> i == 0 ? first.make() : second.make());
  }

  /** Runs steps side by side, and throws the failure of the first that had one. */
  public static void run(Workers workers, Step... steps) throws InputException {
    map(
        steps.length,
        workers,
        i -> {
          steps[i].run();
          return i;
        });
  }

  /** The results in the order of their indices, or the refusal of the lowest index. */
  public static <T> List<T> map(int count, Workers workers, Indexed<T> step) throws InputException {
    try {
      return workers.map(
          count,
          index -> {
            try {
              return step.make(index);
            } catch (InputException e) {
              throw new Refused(e);
            }
          });
    } catch (Refused e) {
      throw e.refusal;
    }
  }

  /** The same, telling a monitor how many steps have begun. */
  public static <T> List<T> map(int count, Monitor monitor, String activity, Indexed<T> step)
      throws InputException {
    var begun = new AtomicInteger();
    return map(
        count,
        monitor.workers(),
        index -> {
          monitor.progress((double) begun.getAndIncrement() / count, activity);
          return step.make(index);
        });
  }
}
