package org.isophase.tensor.internal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One parallel loop: each thread that runs it takes indices until none is left. */
public final class Loop implements Runnable {
  /** The counters lie this far apart, so that no two share a cache line. */
  private static final int APART = 32;

  private final int count;
  private final int lanes;
  private final IntConsumer task;
  private final AtomicIntegerArray taken;
  private final AtomicInteger helpers = new AtomicInteger();
  private final CountDownLatch pending;
  private volatile int firstFailed = Integer.MAX_VALUE;
  private @Nullable Throwable failure;

  /**
   * The indices are cut into lanes. A thread begins with a lane of its own, where it finds its
   * cache as the last loop left it, and then helps with the others.
   */
  public Loop(int count, int lanes, IntConsumer task) {
    this.count = count;
    this.lanes = lanes;
    this.task = task;
    taken = new AtomicIntegerArray(APART * lanes);
    pending = new CountDownLatch(count);
  }

  /** A helper's part. */
  @Override
  public void run() {
    work(helpers.incrementAndGet());
  }

  /**
   * The caller's part, which ends with the loop. It waits even when interrupted: tasks must not
   * outlive the call that lent them their arrays.
   */
  public void complete() {
    work(0);
    SpinWaitQueue.until(() -> pending.getCount() == 0);
    boolean interrupted = false;
    while (pending.getCount() > 0) {
      try {
        pending.await();
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }

  private void work(int own) {
    for (int turn = 0; turn < lanes; turn++) {
      int lane = (own + turn) % lanes;
      int first = (int) ((long) lane * count / lanes);
      int length = (int) ((lane + 1L) * count / lanes) - first;
      for (int i = taken.getAndIncrement(APART * lane);
          i < length;
          i = taken.getAndIncrement(APART * lane)) {
        attempt(first + i);
      }
    }
  }

  private void attempt(int index) {
    try {
      if (index < firstFailed) {
        task.accept(index);
      }
    } catch (RuntimeException | Error e) {
      fail(index, e);
    } finally {
      pending.countDown();
    }
  }

  private synchronized void fail(int index, Throwable cause) {
    if (index < firstFailed) {
      failure = cause;
      firstFailed = index;
    }
  }
}
