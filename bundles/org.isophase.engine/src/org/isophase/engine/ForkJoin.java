package org.isophase.engine;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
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

  /** Makes two things side by side. */
  public static <T> List<T> both(Workers workers, Maker<T> first, Maker<T> second)
      throws InputException {
    var made = new AtomicReferenceArray<T>(2);
    run(workers, () -> made.set(0, first.make()), () -> made.set(1, second.make()));
    return List.of(made.get(0), made.get(1));
  }

  /** Runs steps side by side, and throws the failure of the first that had one. */
  public static void run(Workers workers, Step... steps) throws InputException {
    List<Optional<InputException>> failures =
        workers.map(
            steps.length,
            i -> {
              try {
                steps[i].run();
                return Optional.empty();
              } catch (InputException e) {
                return Optional.of(e);
              }
            });
    for (Optional<InputException> failure : failures) {
      if (failure.isPresent()) {
        throw failure.get();
      }
    }
  }
}
