package org.isophase.jobs.internal.cohort;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.jobs.BatchJob;
import org.isophase.jobs.MethodFailure;
import org.isophase.jobs.RegisterJob;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.Registration;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.internal.Checksum;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.Litter;
import org.isophase.jobs.internal.Staging;

/**
 * The output folder of a batch. Shards may work in it at once: they share only the summary, under a
 * lock.
 */
public record Cohort(BatchJob job, List<Row> rows) {
  /** Holds the lock, and the errors that other shards must know of. */
  private static final String SHARED = ".shards";

  /** Checks the folder, and makes it. */
  public static Cohort open(BatchJob job, List<Row> rows) throws InputException {
    Path folder = job.folder().toAbsolutePath();
    boolean ours = Overview.isSummary(folder.resolve(BatchJob.SUMMARY));
    // The summary is written first, so another shard's page is never there without it.
    boolean foreign =
        !ours
            && Stream.of(BatchJob.SUMMARY, ResultFolder.REPORT)
                .anyMatch(name -> Files.exists(folder.resolve(name)))
            && !Overview.isSummary(folder.resolve(BatchJob.SUMMARY));
    new Destination(
            job.folder(),
            folder,
            List.of(ResultFolder.REPORT, BatchJob.SUMMARY),
            List.of(job.table()),
            job.force() || !foreign)
        .check();
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Failures.writing(job.folder(), e);
    }
    Litter.sweep(folder);
    return new Cohort(job, rows);
  }

  /** Registers a row unless its result is current. Whatever goes wrong is the row's alone. */
  public RowState finish(Row row, boolean force, Session session) {
    try {
      RegisterOptions options = row.options();
      Path folder = job.folder().resolve(row.name());
      if (Files.isSymbolicLink(folder)) {
        throw new InputException(
            folder,
            "it is a link, and may lead out of the output folder",
            "remove it, or rename the row");
      }
      Stamp now = Stamp.of(options, session.formats());
      Optional<RowState> earlier =
          Stamp.read(folder)
              .filter(stamp -> !force && stamp.holds(now, folder))
              .flatMap(_ -> RowState.read(row, folder, true));
      if (earlier.isPresent()) {
        return earlier.get();
      }
      Destination destination =
          ResultFolder.destination(
              folder,
              List.of(),
              List.copyOf(options.inputs().values()),
              force || Files.exists(folder.resolve(ResultFolder.STAMP)),
              session);
      Registration registration = RegisterJob.register(options, session);
      try (Staging staging = Staging.open(destination)) {
        ResultFolder.write(registration, staging, session);
        staging.write(ResultFolder.STAMP, now::write);
        staging.commit();
      }
      return RowState.read(row, folder, false)
          .orElse(RowState.failed(row, folder + ": its result has gone; run the batch again"));
    } catch (CancellationException e) {
      throw e;
    } catch (InputException | MethodFailure e) {
      return RowState.failed(row, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError _) {
      return RowState.failed(row, Session.lackOfMemory());
    } catch (RuntimeException e) {
      return RowState.failed(row, "internal fault (" + e + "); please report it");
    }
  }

  /**
   * Writes the summary and the page, from the rows that this process did and from what others have
   * left.
   */
  public List<RowState> summarise(Map<Integer, RowState> own, boolean shared, Session session)
      throws InputException {
    if (!shared) {
      return write(own, session);
    }
    Path folder = job.folder().resolve(SHARED);
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(folder).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      try {
        lock.lock().isValid();
      } catch (IOException _) {
        session
            .formatContext()
            .warn(
                folder,
                "its file system has no locks; when all shards have ended, run the batch once more"
                    + " to complete the summary");
      }
      for (RowState state : own.values()) {
        if (state.error().isEmpty()) {
          Files.deleteIfExists(errorFile(state.row()));
        } else {
          Files.writeString(errorFile(state.row()), state.error());
        }
      }
      return write(own, session);
    } catch (IOException e) {
      throw Failures.writing(job.folder(), e);
    }
  }

  private List<RowState> write(Map<Integer, RowState> own, Session session) throws InputException {
    List<RowState> states =
        session
            .workers()
            .map(
                rows.size(),
                i -> Optional.ofNullable(own.get(i)).orElseGet(() -> lookUp(rows.get(i), session)));
    Overview overview = new Overview(job.table(), states);
    Staging.writeFile(destination(BatchJob.SUMMARY), overview::writeSummary);
    Staging.writeFile(
        destination(ResultFolder.REPORT), file -> Files.writeString(file, overview.page()));
    return states;
  }

  private Destination destination(String name) throws InputException {
    Path file = job.folder().resolve(name);
    return Destination.ofFile(file, List.of(file), List.of(job.table()), true);
  }

  private RowState lookUp(Row row, Session session) {
    try {
      RegisterOptions options = row.options();
      Path folder = job.folder().resolve(row.name());
      Optional<Stamp> stamp = Stamp.read(folder);
      if (stamp.isPresent() && stamp.get().seemsToHold(options, session.formats(), folder)) {
        return RowState.read(row, folder, false).orElse(RowState.pending(row));
      }
      return RowState.failed(row, Files.readString(errorFile(row)));
    } catch (InputException e) {
      return RowState.failed(row, String.valueOf(e.getMessage()));
    } catch (IOException _) {
      return RowState.pending(row);
    }
  }

  private Path errorFile(Row row) {
    return job.folder()
        .resolve(SHARED)
        .resolve(Checksum.of(row.name() + row.cells() + row.defaults().arguments()));
  }
}
