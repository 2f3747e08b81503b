package org.isophase.tensor;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.isophase.tensor.internal.Loop;
import org.isophase.tensor.internal.SpinWaitQueue;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Threads for parallel loops, owned by the caller and lent to algorithms.
 *
 * <p>The calling thread takes part in every loop, so loops may nest. Sums are cut up by the data
 * alone and results are gathered in index order: no result depends on the number of threads. Every
 * loop throws {@link CancellationException} between two tasks once the work is cancelled.
 */
public final class Workers implements AutoCloseable {
  /** Runs everything on the calling thread. */
  public static final Workers SERIAL = new Workers(null, 1, () -> false);

  /**
   * Elements in one task: enough to hide the cost of handing it out, few enough to share evenly.
   */
  private static final int GRAIN = 1 << 15;

  private final @Nullable ThreadPoolExecutor helpers;
  private final int threads;
  private final BooleanSupplier cancelled;

  /** A task over a range of indices. */
  @FunctionalInterface
  @ConsumerType
  public interface RangeTask {
    /** Handles the indices from {@code from} up to, but not including, {@code to}. */
    void run(int from, int to);
  }

  private Workers(@Nullable ThreadPoolExecutor helpers, int threads, BooleanSupplier cancelled) {
    this.helpers = helpers;
    this.threads = threads;
    this.cancelled = cancelled;
  }

  /** Starts workers that use this many threads, the caller's included. Close them after use. */
  public static Workers of(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("At least one thread is needed, got " + threads);
    }
    if (threads == 1) {
      return SERIAL;
    }
    var factory = Thread.ofPlatform().daemon().name("isophase-worker").factory();
    return new Workers(
        new ThreadPoolExecutor(
            threads - 1, threads - 1, 0, TimeUnit.SECONDS, new SpinWaitQueue(), factory),
        threads,
        () -> false);
  }

  /** The same threads, with loops that also stop once the condition holds. */
  public Workers cancelledWhen(BooleanSupplier condition) {
    return new Workers(
        helpers, threads, () -> cancelled.getAsBoolean() || condition.getAsBoolean());
  }

  /** One thread, which is cancelled when these are. */
  public Workers serial() {
    return new Workers(null, 1, cancelled);
  }

  /** Whether the caller has asked to stop. */
  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  /** The number of threads, the caller's included. */
  public int threads() {
    return threads;
  }

  /** Throws {@link CancellationException} if the work has been cancelled. */
  public void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("cancelled");
    }
  }

  /**
   * Runs the task for each index below {@code count}. Of several failures, the lowest index's is
   * thrown.
   */
  public void forEach(int count, IntConsumer task) {
    run(count, 1, task);
  }

  private void run(int count, int lanes, IntConsumer task) {
    ThreadPoolExecutor pool = helpers;
    if (pool == null || count < 2) {
      for (int i = 0; i < count; i++) {
        checkCancelled();
        task.accept(i);
      }
      return;
    }
    Loop loop =
        new Loop(
            count,
            Math.min(lanes, count),
            i -> {
              checkCancelled();
              task.accept(i);
            });
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      pool.execute(loop);
    }
    try {
      loop.complete();
    } finally {
      // While the helpers are busy, finished loops would pile up with all the arrays that they use.
      pool.getQueue().removeIf(waiting -> waiting == loop);
    }
  }

  /**
   * Covers {@code count} items in ranges of a worthwhile size; an item costs about {@code
   * elementsPerItem} element visits.
   */
  public void forRanges(int count, int elementsPerItem, RangeTask task) {
    int step = Math.max(1, GRAIN / Math.max(1, elementsPerItem));
    run(
        Math.ceilDiv(count, step),
        threads,
        i -> task.run(i * step, Math.min(count, (i + 1) * step)));
  }

  /** Computes a value for each index below {@code count}, and lists them in index order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    return map(count, 1, task);
  }

  private <T> List<T> map(int count, int lanes, IntFunction<T> task) {
    List<T> results = new ArrayList<>(count);
    var slots = new AtomicReferenceArray<T>(count);
    run(count, lanes, i -> slots.set(i, task.apply(i)));
    for (int i = 0; i < count; i++) {
      results.add(slots.get(i));
    }
    return results;
  }

  /**
   * Adds up, in index order, one array of {@code length} partial sums for each index below {@code
   * count}.
   */
  public double[] sum(int count, int length, IntFunction<double[]> partialSums) {
    double[] total = new double[length];
    for (double[] part : map(count, threads, partialSums)) {
      for (int i = 0; i < length; i++) {
        total[i] += part[i];
      }
    }
    return total;
  }

  /** Ends the threads, also for the workers made by {@link #cancelledWhen}. */
  @Override
  public void close() {
    ThreadPoolExecutor pool = helpers;
    if (pool != null) {
      pool.shutdown();
    }
  }
}
