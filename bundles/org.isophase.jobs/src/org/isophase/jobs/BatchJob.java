package org.isophase.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.jobs.internal.cohort.Cohort;
import org.isophase.jobs.internal.cohort.PairTable;
import org.isophase.jobs.internal.cohort.Row;
import org.isophase.jobs.internal.cohort.RowState;
import org.isophase.jobs.internal.cohort.SparkDriver;
import org.isophase.tensor.Workers;

/**
 * Registers the pairs of a table, each into a folder of its own.
 *
 * @param procedure for the rows that name no model or method
 * @param force redo finished rows too, and replace results that no batch has made
 */
public record BatchJob(Path table, Path folder, Procedure procedure, boolean force) {
  /** The table of results. */
  public static final String SUMMARY = "summary.csv";

  /**
   * Rows run side by side if each can have this much memory; a row alone keeps the cores less busy.
   */
  private static final long BYTES_PER_LANE = 1500L << 20;

  /** Does the rows of a shard that are missing or out of date. */
  public Tally run(Shard shard, Session session) throws InputException {
    Cohort cohort = open(session);
    List<Row> own = cohort.rows().stream().filter(row -> shard.holds(row.index())).toList();
    Map<Integer, RowState> states = new ConcurrentHashMap<>();
    int threads = session.workers().threads();
    int lanes =
        Math.clamp(
            Runtime.getRuntime().maxMemory() / BYTES_PER_LANE,
            1,
            Math.clamp(own.size(), 1, threads));
    var next = new AtomicInteger();
    Runnable progress =
        () ->
            session
                .monitor()
                .progress(
                    (double) states.size() / own.size(),
                    states.size() + " of " + own.size() + " pairs");
    session
        .workers()
        .forEach(
            lanes > 1 ? lanes : 0,
            _ -> {
              try (Workers pool = Workers.of(threads / lanes)) {
                Workers workers =
                    pool.cancelledWhen(
                        () -> {
                          session.workers().checkCancelled();
                          return false;
                        });
                for (int i = next.getAndIncrement(); i < own.size(); i = next.getAndIncrement()) {

                  // A row that lacks memory here gets its turn alone, below.
                  RowState state =
                      cohort.finish(
                          own.get(i),
                          force,
                          session.monitoredBy(new Monitor(workers, (_, _) -> progress.run())));
                  if (!state.error().endsWith(Session.lackOfMemory())) {
                    states.put(own.get(i).index(), state);
                  }
                }
              }
            });
    for (Row row : own) {
      if (!states.containsKey(row.index())) {
        progress.run();
        states.put(
            row.index(),
            cohort.finish(row, force, session.monitoredBy(Monitor.of(session.workers()))));
      }
    }
    cohort.summarise(states, shard.count() > 1, session);
    return RowState.tally(
        own.stream().map(row -> Objects.requireNonNull(states.get(row.index()))).toList());
  }

  /** Has Apache Spark run the shards, on machines that see the same files. */
  public Tally runOnSpark(String master, Session session) throws InputException {
    Cohort cohort = open(session);
    String complaint = SparkDriver.run(this, master, cohort.rows().size(), session.monitor());
    List<RowState> states = cohort.summarise(Map.of(), true, session);
    if (states.stream().anyMatch(RowState::isPending)) {
      throw new InputException(
          "--spark " + master,
          "some rows were not done (" + complaint + ")",
          "check that every worker sees the installation, the scans and the output under the same"
              + " paths");
    }
    return RowState.tally(states);
  }

  private Cohort open(Session session) throws InputException {
    session.methods().settings(procedure.settings());
    for (String id : procedure.methods()) {
      session.methods().get(id);
    }
    return Cohort.open(this, PairTable.read(table, procedure, session.formatContext()));
  }
}
