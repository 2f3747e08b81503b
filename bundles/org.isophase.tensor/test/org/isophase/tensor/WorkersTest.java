package org.isophase.tensor;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.ref.WeakReference;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void sumHasTheSameBitsAtAnyThreadCount() {
    double expected = 0;
    for (int i = 0; i < 5000; i++) {
      expected += Math.exp(i % 37) * Math.sin(i);
    }
    for (int threads : new int[] {1, 2, 7}) {
      try (Workers workers = Workers.of(threads)) {
        assertEquals(
            expected, workers.sum(5000, 1, i -> new double[] {Math.exp(i % 37) * Math.sin(i)})[0]);
      }
    }
  }

  @Test
  void nestedLoopsVisitEveryIndexOnce() {
    var visits = new AtomicIntegerArray(8000);
    try (Workers workers = Workers.of(3)) {
      workers.forEach(
          8,
          outer ->
              workers.forRanges(
                  1000,
                  999,
                  (from, to) ->
                      IntStream.range(from, to)
                          .forEach(i -> visits.incrementAndGet(1000 * outer + i))));
    }
    assertTrue(IntStream.range(0, 8000).allMatch(i -> visits.get(i) == 1));
  }

  @Test
  void firstFailureReachesTheCaller() {
    try (Workers workers = Workers.of(4)) {
      var thrown =
          assertThrows(
              IllegalStateException.class,
              () ->
                  workers.forEach(
                      100,
                      i -> {
                        if (i >= 10) {
                          throw new IllegalStateException("at " + i);
                        }
                      }));
      assertEquals("at 10", thrown.getMessage());
    }
  }

  @Test
  void cancellingStopsTheLoop() {
    var done = new AtomicInteger();
    try (Workers workers = Workers.of(2).cancelledWhen(() -> done.get() >= 5)) {
      assertThrows(
          CancellationException.class, () -> workers.forEach(1000, _ -> done.incrementAndGet()));
    }
    assertTrue(done.get() <= 6);
  }

  @Test
  void aFinishedLoopIsNotKeptForABusyHelper() {
    try (Workers workers = Workers.of(2)) {
      var started = new CyclicBarrier(2);
      var checked = new CompletableFuture<Boolean>();
      workers.forEach(
          2,
          index -> {
            assertDoesNotThrow(() -> started.await());
            if (index == 0) {
              WeakReference<int[]> used = usedByALoop(workers);
              System.gc();
              checked.complete(used.refersTo(null));
            }
            assertTrue(checked.join());
          });
    }
  }

  private static WeakReference<int[]> usedByALoop(Workers workers) {
    int[] array = new int[2];
    workers.forEach(2, i -> array[i]++);
    return new WeakReference<>(array);
  }
}
