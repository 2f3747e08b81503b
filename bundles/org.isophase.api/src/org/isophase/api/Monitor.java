package org.isophase.api;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Lends a method its threads, takes its progress and warnings, and tells it when to stop.
 *
 * @param workers the threads for parallel loops. Each loop checks for cancellation.
 */
public record Monitor(Workers workers, Listener listener, Consumer<String> warnings) {
  /** One thread, no progress, never cancelled. */
  public static final Monitor NONE = of(Workers.SERIAL);

  /** Hears of progress, on any thread. */
  @FunctionalInterface
  @ConsumerType
  public interface Listener {
    /** Reports the share of the work that is done, from 0 to 1, and what happens now. */
    void progress(double done, String activity);
  }

  /** Makes a monitor. To cancel, pass workers made by {@link Workers#cancelledWhen}. */
  public Monitor(Workers workers, Listener listener) {
    this(workers, listener, _ -> {});
  }

  /** A monitor that drops all progress. */
  public static Monitor of(Workers workers) {
    return new Monitor(workers, (_, _) -> {});
  }

  /**
   * Reports the share of the work that is done, from 0 to 1.
   *
   * @throws CancellationException if the work has been cancelled
   */
  public void progress(double done, String activity) {
    workers.checkCancelled();
    listener.progress(Math.clamp(done, 0, 1), activity);
  }

  /** A monitor for a step whose own 0 to 1 covers a stretch of this one's. */
  public Monitor part(double from, double to) {
    return new Monitor(
        workers,
        (done, activity) -> listener.progress(from + done * (to - from), activity),
        warnings);
  }

  /** Tells the user, in one line, of a guess or an oddity that does not stop the work. */
  public void warn(String message) {
    warnings.accept(message);
  }

  /**
   * This monitor with its warnings going to a consumer, on any thread. At first they are dropped.
   */
  public Monitor withWarnings(Consumer<String> consumer) {
    return new Monitor(workers, listener, consumer);
  }
}
