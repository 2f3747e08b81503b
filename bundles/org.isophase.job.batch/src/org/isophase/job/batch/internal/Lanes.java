package org.isophase.job.batch.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Failure;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Shard;
import org.isophase.tensor.Workers;

/** Does a batch's rows on this machine, several at once where memory allows. */
final class Lanes {

  /**
   * Rows run side by side if each can have this much memory; a row alone keeps the cores less busy.
   */
  private static final long BYTES_PER_LANE = 1500L << 20;

  private Lanes() {}

  /** Does the rows of a shard that are missing or out of date. */
  static Tally run(Cohort cohort, Shard shard, JobContext context) throws InputException {
    List<Row> own = cohort.rows().stream().filter(row -> shard.holds(row.index())).toList();
    Map<Integer, RowState> states = new ConcurrentHashMap<>();
    int threads = context.workers().threads();
    int lanes =
        Math.clamp(
            Runtime.getRuntime().maxMemory() / BYTES_PER_LANE,
            1,
            Math.clamp(own.size(), 1, threads));
    var next = new AtomicInteger();
    Runnable progress =
        () ->
            context
                .monitor()
                .progress(
                    (double) states.size() / own.size(),
                    states.size() + " of " + own.size() + " pairs");
    context
        .workers()
        .forEach(
            lanes > 1 ? lanes : 0,
            _ -> {
              try (Workers pool = Workers.of(threads / lanes)) {
                Workers workers = pool.cancelledWhen(context.workers()::isCancelled);
                for (int i = next.getAndIncrement(); i < own.size(); i = next.getAndIncrement()) {

                  try {
                    Monitor monitor = new Monitor(workers, (_, _) -> progress.run());
                    states.put(own.get(i).index(), cohort.finish(own.get(i), monitor, context));
                  } catch (OutOfMemoryError _) {
                    // The row gets its turn alone, below.
                  }
                }
              }
            });
    for (Row row : own) {
      if (!states.containsKey(row.index())) {
        progress.run();
        try {
          states.put(row.index(), cohort.finish(row, Monitor.of(context.workers()), context));
        } catch (OutOfMemoryError e) {
          states.put(
              row.index(),
              RowState.failed(row, cohort.folder(), Failure.describe(e, context.wording())));
        }
      }
    }
    cohort.summarise(states, shard.count() > 1, context);
    return RowState.tally(
        own.stream().map(row -> Objects.requireNonNull(states.get(row.index()))).toList());
  }
}
