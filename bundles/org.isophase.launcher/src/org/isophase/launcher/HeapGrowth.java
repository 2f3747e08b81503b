package org.isophase.launcher;

import java.lang.ref.WeakReference;

/**
 * Keeps the heap in proportion to what is alive. Java's serial collector clears its old generation
 * only when that has reached the largest heap, so a long run would fill the machine with garbage.
 */
final class HeapGrowth {
  /** Up to so many bytes no collection is worth its time. */
  private static final long SMALL = 160L << 20;

  private static final long LEAST_GROWTH = 64L << 20;
  private static final long MILLISECONDS = 50;

  private long limit = SMALL;
  private long before;

  /** Watches for as long as the process runs. */
  static void watch() {
    Thread.ofPlatform().daemon().name("heap growth").start(new HeapGrowth()::run);
  }

  private void run() {
    try {
      while (true) {
        var probe = new WeakReference<>(new Object());
        Thread.sleep(MILLISECONDS);
        long now = used();
        // Once the young generation has been cleared, the rest is old. While large arrays outlive
        // each collection, only the probe shows that there was one.
        if ((now < before || probe.get() == null) && now > limit) {
          System.gc();
          now = used();
          limit = Math.max(SMALL, now + Math.max(LEAST_GROWTH, now / 2));
        }
        before = now;
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
