package org.isophase.cli.internal;

/**
 * Collects garbage between the steps of a large job. Left alone, Java would rather grow the heap,
 * to twice what the job needs, and touching fresh memory takes longer than collecting.
 */
final class HeapKeeper {
  private static final long SMALL = 80L << 20;
  private static final long SLACK = 45L << 20;

  /** An activity that lasts so long leaves its working arrays behind, and dwarfs a collection. */
  private static final long LONG_NANOS = 700_000_000;

  private long limit = SMALL + SLACK;
  private String activity = "";
  private long since = System.nanoTime();
  private long pause;

  /** Hears what the job is doing now. */
  synchronized void check(String now) {
    boolean finished = false;
    if (!now.equals(activity)) {
      finished = System.nanoTime() - since > Math.max(LONG_NANOS, 10 * pause);
      activity = now;
      since = System.nanoTime();
    }
    if (used() > (finished ? SMALL : limit)) {
      long start = System.nanoTime();
      System.gc();
      pause = System.nanoTime() - start;
      limit = Math.max(SMALL, used()) + Math.max(SLACK, used() / 4);
    }
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
