package org.isophase.cli.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.isophase.api.Verdict;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Outcome;

/** Results go to standard output; progress, warnings and errors go to standard error. */
final class Terminal {
  private static final int WIDTH = 100;
  private static final int BAR_WIDTH = 30;
  private static final long BAR_DELAY_NANOS = 300_000_000;

  /** Java cannot tell whether standard error is a terminal; the start script can. */
  private final boolean interactive = Boolean.getBoolean("isophase.terminal");

  private final long started = System.nanoTime();

  /** Held until the job has succeeded, so that a refusal is one line. */
  private final Set<String> warnings = new LinkedHashSet<>();

  private boolean quiet;
  private String bar = "";
  private double furthest;

  void setQuiet(boolean silent) {
    quiet = silent;
  }

  /** Prints what the user asked to see. */
  synchronized void print(String text) {
    finish();
    System.out.println(text.stripTrailing());
  }

  /** Prints a line of a summary, which {@code --quiet} drops. */
  void summarise(String label, String text) {
    if (!quiet) {
      field(label, text);
    }
  }

  /** Prints what a job has to tell, and returns the status. */
  int conclude(Outcome outcome) {
    outcome.facts().forEach((label, text) -> summarise(label.toLowerCase(Locale.ROOT), text));
    outcome
        .verdict()
        .ifPresent(
            verdict -> {
              summarise("verdict", verdict.word());
              verdict.reasons(Flags.WORDING).forEach(reason -> summarise("reason", reason));
            });
    outcome
        .folder()
        .ifPresent(folder -> summarise("report", folder.resolve(ResultFolder.REPORT).toString()));
    outcome.errors().forEach(this::error);
    return !outcome.errors().isEmpty()
        ? Status.BAD_INPUT
        : outcome.verdict().orElse(Verdict.ALIGNED).isAligned() ? Status.DONE : Status.DOUBTFUL;
  }

  /** Prints a labelled line. */
  void field(String label, String text) {
    print(label + " ".repeat(Math.max(1, 12 - label.length())) + oneLine(text));
  }

  synchronized void warn(String message) {
    warnings.add(message);
  }

  synchronized void error(String message) {
    draw("");
    System.err.println("isophase: " + oneLine(message));
  }

  synchronized void progress(double done, String activity) {
    furthest = Math.max(furthest, done);
    if (interactive && !quiet && System.nanoTime() - started > BAR_DELAY_NANOS) {
      int filled = (int) (furthest * BAR_WIDTH);
      String line =
          "["
              + "#".repeat(filled)
              + "-".repeat(BAR_WIDTH - filled)
              + "] "
              + (int) (100 * furthest)
              + "% "
              + oneLine(activity);
      draw(line.substring(0, Math.min(line.length(), 79)));
    }
  }

  /** Removes the bar and prints the warnings. */
  synchronized void finish() {
    draw("");
    if (!quiet) {
      warnings.forEach(message -> System.err.println("isophase: warning: " + oneLine(message)));
    }
    warnings.clear();
  }

  private void draw(String line) {
    if (!line.equals(bar)) {
      System.err.print("\r\033[K" + line);
      System.err.flush();
      bar = line;
    }
  }

  static String commas(List<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  static String wrapped(int indent, String paragraph) {
    return paragraph.isBlank()
        ? ""
        : paragraph.replaceAll("(.{1," + (WIDTH - indent) + "})(?: |$)", "$1\n").indent(indent);
  }

  /** File names may hold line breaks and terminal escapes. */
  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
