package org.isophase.cli.internal;

/**
 * Collects garbage between the steps of a large job. Left alone, Java would rather grow the heap,
 * to twice what the job needs, and touching fresh memory takes longer than collecting.
 */
final class HeapKeeper {
  private static final long SMALL = 120L << 20;
  private static final long SLACK = 50L << 20;

  private long limit = SMALL;

  synchronized void check() {
    if (used() > limit) {
      System.gc();
      limit = Math.max(SMALL, used() + Math.max(SLACK, used() / 4));
    }
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
