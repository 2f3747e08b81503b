package org.isophase.job.batch.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.Checksum;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.RealPaths;
import org.isophase.results.Registration;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Failure;
import org.isophase.results.job.JobContext;

/**
 * The output folder of a batch. Shards may work in it at once: they share only the summary, under a
 * lock.
 *
 * @param inputsWithin the files in the folder that some row reads, and so no row may replace
 */
record Cohort(
    Path table, Path folder, List<Row> rows, Ownership ownership, List<Path> inputsWithin) {
  /** The table of results. */
  static final String SUMMARY = "summary.csv";

  /** Holds the lock, and the errors that other shards must know of. */
  private static final String SHARED = ".shards";

  /** Checks the defaults, reads the table, checks the folder, and makes it. */
  static Cohort open(Path table, Path folder, Procedure defaults, JobContext context)
      throws InputException {
    // A row may name another model, so only the ids and the settings can be checked now.
    for (String id : defaults.methods()) {
      context
          .engine()
          .plan(Procedure.DEFAULT.withMethods(List.of(id)).withSettings(defaults.settings()));
    }
    List<Row> rows = PairTable.read(table, defaults, context.formatContext());
    boolean ours = CohortSummary.isSummary(folder.resolve(SUMMARY));
    // The summary is written first, so another shard's page is never there without it.
    boolean foreign =
        !ours
            && Stream.of(SUMMARY, ResultFolder.REPORT)
                .anyMatch(name -> Files.exists(folder.resolve(name)))
            && !CohortSummary.isSummary(folder.resolve(SUMMARY));
    Output.files(
            folder,
            List.of(ResultFolder.REPORT, SUMMARY),
            List.of(table),
            context.replacing(context.isReplacing() || !foreign))
        .close();
    Map<Row, PairFiles> sound = new LinkedHashMap<>();
    for (Row row : rows) {
      try {
        sound.put(row, row.files());
      } catch (InputException _) {
        // A bad row writes nothing, and is reported in its turn.
      }
    }
    var ownership = new Ownership(table, folder, List.copyOf(sound.values()));
    for (var row : sound.entrySet()) {
      if (!context.isReplacing()
          && row.getKey().paths().stream().allMatch(Files::exists)
          && ownership.isAnothers(row.getKey(), row.getValue(), context.formats())) {
        throw new InputException(
            folder.resolve(row.getKey().name()),
            "it holds the result of other images",
            Remedy.of("replace it")
                .with("force")
                .or("choose another output, or give the rows other names"));
      }
    }
    Path real = RealPaths.of(folder);
    List<Path> within =
        context
            .formats()
            .knownParts(
                Stream.concat(
                        rows.stream()
                            .flatMap(row -> row.paths().stream())
                            .map(ResultFolder::transformFile),
                        Stream.of(table))
                    .distinct()
                    .filter(file -> RealPaths.of(file).startsWith(real))
                    .toList());
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw InputException.writing(folder, e);
    }
    return new Cohort(table, folder, rows, ownership, within);
  }

  /**
   * Registers a row unless its result is current. Whatever goes wrong is the row's alone, but for a
   * lack of memory.
   */
  RowState finish(Row row, Monitor monitor, JobContext outer) {
    JobContext context = outer.withMonitor(monitor.withWarnings(outer.monitor()::warn));
    try {
      PairFiles files = row.files();
      Path own = folder.resolve(row.name());
      if (Files.isSymbolicLink(own)) {
        throw new InputException(
            own,
            "it is a link, and may lead out of the output folder",
            "remove it, or rename the row");
      }
      Stamp now = Stamp.of(files, ownership, context.formats());
      Optional<RowState> earlier =
          Stamp.read(own)
              .filter(stamp -> !context.isReplacing() && stamp.holds(now, own))
              .flatMap(_ -> RowState.read(row, own))
              .map(RowState::asSkipped);
      if (earlier.isPresent()) {
        return earlier.get();
      }
      List<Path> inputs = new ArrayList<>(context.formats().knownParts(files.paths()));
      inputs.addAll(inputsWithin);
      try (Output output =
          Files.exists(own.resolve(Stamp.FILE))
              ? Output.renewing(own, inputs, context)
              : Output.folder(own, List.of(Stamp.FILE), inputs, context)) {
        Registration.of(files, context).write(output, context);
        output.write(Stamp.FILE, now::write);
        output.commit();
      }
      return RowState.read(row, own)
          .orElse(RowState.failed(row, folder, own + ": its result has gone; run the batch again"));
    } catch (CancellationException e) {
      throw e;
    } catch (InputException | RuntimeException e) {
      return RowState.failed(row, folder, Failure.describe(e, context.wording()));
    }
  }

  /**
   * Writes the summary and the page, from the rows that this process did and from what others have
   * left.
   */
  List<RowState> summarise(Map<Integer, RowState> own, boolean shared, JobContext context)
      throws InputException {
    if (!shared) {
      return write(own, context);
    }
    Path common = folder.resolve(SHARED);
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(common).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      try {
        lock.lock().isValid();
      } catch (IOException _) {
        context.warn(
            common,
            "its file system has no locks; when all shards have ended, run the batch once more"
                + " to complete the summary");
      }
      for (var state : own.entrySet()) {
        Path file = errorFile(rows.get(state.getKey()));
        if (state.getValue().error().isEmpty()) {
          Files.deleteIfExists(file);
        } else {
          Files.writeString(file, state.getValue().cell("error"));
        }
      }
      return write(own, context);
    } catch (IOException e) {
      throw InputException.writing(folder, e);
    }
  }

  private List<RowState> write(Map<Integer, RowState> own, JobContext context)
      throws InputException {
    List<RowState> states =
        context
            .workers()
            .map(
                rows.size(),
                i -> Optional.ofNullable(own.get(i)).orElseGet(() -> lookUp(rows.get(i), context)));
    CohortSummary overview =
        new CohortSummary(
            table, Stream.concat(ownership.others(rows).stream(), states.stream()).toList());
    // Each replaces its predecessor in one move, so that another shard never finds it missing.
    try (Output summary =
            Output.files(folder, List.of(SUMMARY), List.of(table), context.replacing(true));
        Output page =
            Output.files(
                folder, List.of(ResultFolder.REPORT), List.of(table), context.replacing(true))) {
      summary.write(SUMMARY, overview::writeSummary);
      summary.commit();
      page.writeReport(overview.page());
      page.commit();
    }
    return states;
  }

  private RowState lookUp(Row row, JobContext context) {
    try {
      PairFiles files = row.files();
      Path own = folder.resolve(row.name());
      Optional<Stamp> stamp = Stamp.read(own);
      if (stamp.isPresent() && stamp.get().seemsToHold(files, context.formats(), own)) {
        return RowState.read(row, own).orElse(RowState.pending(row));
      }
      return RowState.failed(row, folder, Files.readString(errorFile(row)));
    } catch (InputException e) {
      return RowState.failed(row, folder, e.text(context.wording()));
    } catch (IOException _) {
      return RowState.pending(row);
    }
  }

  private Path errorFile(Row row) {
    return folder
        .resolve(SHARED)
        .resolve(
            Checksum.of(
                row.name()
                    + PairTable.COLUMNS.stream().map(row::cell).toList()
                    + Stamp.spelled(row.defaults())));
  }
}
