package org.isophase.tensor.internal;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;

/**
 * A queue whose takers stay awake for a moment. Loops often follow each other more quickly than a
 * sleeping thread wakes.
 */
public final class SpinWaitQueue extends LinkedBlockingQueue<Runnable> {
  private static final long serialVersionUID = 1;
  private static final long NANOS = 150_000;

  @Override
  public Runnable take() throws InterruptedException {
    until(() -> !isEmpty());
    return super.take();
  }

  /** Spins until a condition holds, or the moment has passed. */
  static void until(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < NANOS) {
      // Early in a run, Java's compilers have a better use for the core.
      Thread.yield();
    }
  }
}
