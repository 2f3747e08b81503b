package org.isophase.workbench.internal.stored;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.isophase.api.Verdict;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;
import org.isophase.results.Checksum;
import org.isophase.results.Output;
import org.isophase.results.StoredResult;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.CohortRow;

/**
 * The results of a batch or a template, those that need a look first, and what the user has decided
 * about each. Immutable.
 */
public record Review(Path folder, List<Row> rows) {
  /** The table of decisions, beside the summary. */
  public static final String FILE = "review.csv";

  /** The folder, inside a row's own, for the result that takes its place. */
  public static final String REDONE = "redone";

  private static final String BATCH = "summary.csv";
  private static final String MEMBERS = "images";
  private static final List<String> ORDER = List.of("doubtful", "error", "pending", "aligned");
  private static final List<String> COLUMNS =
      List.of("name", "verdict", "decision", "result", "reviewed");

  /** What the user says of a result. */
  public enum Decision {
    OPEN,
    ACCEPTED,
    REJECTED,
    REDONE;

    @Override
    public String toString() {
      return this == OPEN ? "" : name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One result.
   *
   * @param digest of the result that the job wrote; empty if there is none
   * @param inputs the paths of its images as the batch's table has them
   */
  public record Row(
      String name,
      Path folder,
      String verdict,
      double similarity,
      String remark,
      String digest,
      List<String> inputs,
      Decision choice)
      implements CohortRow {
    @Override
    public String decision() {
      return choice.toString();
    }

    @Override
    public Path result() {
      return choice == Decision.REDONE ? folder.resolve(REDONE) : folder;
    }

    private Row with(Decision other) {
      return new Row(name, folder, verdict, similarity, remark, digest, inputs, other);
    }
  }

  /** Whether a folder holds many results. */
  public static boolean isIn(Path folder) {
    return StoredResult.isIn(folder)
        ? !members(folder).isEmpty()
        : Files.isRegularFile(folder.resolve(BATCH));
  }

  /**
   * Reads the results and any earlier decisions. A decision lapses when its result is made anew.
   */
  public static Review read(Path place, FormatContext context) throws InputException {
    Path folder = place.toAbsolutePath().normalize();
    List<Row> rows = new ArrayList<>();
    boolean measured = false;
    if (StoredResult.isIn(folder)) {
      members(folder).forEach(member -> rows.add(row(member, "", List.of())));
    } else {
      Table table =
          Table.read(folder.resolve(BATCH), List.of("name", "verdict"), List.of(), context);
      for (int i = 0; i < table.size(); i++) {
        rows.add(row(folder, table, i));
      }
      measured = table.columns().contains("dice") || table.columns().contains("landmarkerror");
    }
    if (Files.exists(folder.resolve(FILE))) {
      Table table = Table.read(folder.resolve(FILE), COLUMNS, List.of(), context);
      Map<List<String>, Decision> earlier = new HashMap<>();
      for (int i = 0; i < table.size(); i++) {
        for (Decision decision : Decision.values()) {
          if (decision.toString().equalsIgnoreCase(table.text(i, "decision"))) {
            earlier.put(List.of(table.text(i, "name"), table.text(i, "reviewed")), decision);
          }
        }
      }
      rows.replaceAll(
          row -> row.with(earlier.getOrDefault(List.of(row.name, mark(row)), Decision.OPEN)));
    }
    // A batch with labels or landmarks has sorted its rows by them.
    if (!measured) {
      rows.sort(
          Comparator.<Row>comparingInt(row -> ORDER.indexOf(row.verdict))
              .thenComparingDouble(Row::similarity));
    }
    return new Review(folder, List.copyOf(rows));
  }

  /** This review with a decision on one row. */
  public Review with(int index, Decision decision) {
    List<Row> changed = new ArrayList<>(rows);
    changed.set(index, rows.get(index).with(decision));
    return new Review(folder, List.copyOf(changed));
  }

  /** Writes the decisions, whole or not at all. */
  public void save(JobContext context) throws InputException {
    List<List<String>> lines =
        rows.stream()
            .sorted(Comparator.comparing(Row::name))
            .map(
                row ->
                    List.of(
                        row.name,
                        row.verdict,
                        row.decision(),
                        row.digest.isEmpty()
                            ? ""
                            : folder
                                .relativize(row.result())
                                .toString()
                                .replace(File.separatorChar, '/'),
                        mark(row)))
            .toList();
    Output.replace(
        folder.resolve(FILE), List.of(), context, file -> Table.write(file, COLUMNS, lines));
  }

  /**
   * The folders in which a row's images may lie. Its paths start from a table that may be anywhere.
   */
  public List<Path> hints(Row row) {
    List<Path> hints = new ArrayList<>(List.of(folder));
    try {
      for (Path base : List.of(folder.resolveSibling(""), Path.of("").toAbsolutePath())) {
        row.inputs.forEach(
            input -> hints.add(base.resolve(input.replace('\\', '/')).resolveSibling("")));
      }
      if (StoredResult.isIn(folder)) {
        hints.addAll(StoredResult.read(folder).inputFolders());
      }
    } catch (InvalidPathException | InputException _) {
      // The user is asked for what is not found.
    }
    return hints;
  }

  private static Row row(Path folder, Table table, int i) {
    String verdict = table.text(i, "verdict");
    String name = table.text(i, "name");
    if (verdict.equals("error")
        || verdict.equals("pending")
        || name.matches("(?s)\\..*|.*[/\\\\\0].*")) {
      return new Row(
          name, folder, verdict, Double.NaN, table.text(i, "error"), "", List.of(), Decision.OPEN);
    }
    Path own = folder.resolve(name);
    return row(
        own, table.text(i, "error"), List.of(table.text(i, "fixed"), table.text(i, "moving")));
  }

  private static Row row(Path own, String remark, List<String> inputs) {
    String name = String.valueOf(own.getFileName());
    try {
      StoredResult result = StoredResult.read(own);
      return new Row(
          name,
          own,
          result.verdict().map(Verdict::word).orElse("pending"),
          result.similarity(),
          remark,
          Checksum.of(result.text()).substring(0, 12),
          inputs,
          Decision.OPEN);
    } catch (InputException e) {
      return new Row(
          name,
          own,
          "error",
          Double.NaN,
          String.valueOf(e.getMessage()),
          "",
          inputs,
          Decision.OPEN);
    }
  }

  /** The letters in front keep a spreadsheet from taking the digest for a number. */
  private static String mark(Row row) {
    return row.digest.isEmpty() ? "" : "sha-" + row.digest;
  }

  private static List<Path> members(Path folder) {
    return FileTree.paths(folder.resolve(MEMBERS)).filter(StoredResult::isIn).toList();
  }
}
