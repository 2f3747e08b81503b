package org.isophase.cli.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.jobs.BatchJob;
import org.isophase.jobs.Methods;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.Shard;
import org.isophase.jobs.Tally;

/** {@code isophase batch}. */
final class BatchCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax(
            "batch", "Register the pairs of a table. Run again, it does only what is missing.")
        .operand(
            "PAIRS",
            "CSV with the columns fixed and moving, and perhaps name, model, method, initial,"
                + " fixed-mask and moving-mask. Paths start from its folder.")
        .option(
            "o|output",
            "DIR",
            "Gets a folder for each row, summary.csv and report.html (required).")
        .withProcedure("the row's, or the method's own", "the row's, or auto")
        .option(
            "shard",
            "I/N",
            "Do only every Nth row, from row I on. Shards may share the output folder.")
        .option("spark", "MASTER", "Run the shards on Apache Spark.")
        .option(
            "tethered",
            "",
            "Stop when standard input closes, as it does when a parent process dies.");
  }

  @Override
  public int run(Arguments arguments, Session session, Terminal terminal) throws InputException {
    Path output = arguments.requiredPath("output");
    var job =
        new BatchJob(
            arguments.operand(0),
            output,
            arguments.procedure(Methods.DEFAULT),
            arguments.has("force"));
    Optional<String> master = arguments.text("spark");
    if (master.isPresent() && arguments.has("shard")) {
      throw new InputException(
          "--shard", "Spark makes shards of its own", "leave out one of --shard and --spark");
    }
    if (arguments.has("tethered")) {
      Thread.ofPlatform().daemon().start(BatchCommand::exitWithInput);
    }
    Tally tally =
        master.isPresent()
            ? job.runOnSpark(master.get(), session)
            : job.run(shard(arguments), session);
    terminal.summarise("pairs", tally.describe());
    terminal.summarise("summary", output.resolve(BatchJob.SUMMARY).toString());
    terminal.summarise("report", output.resolve(ResultFolder.REPORT).toString());
    tally.errors().forEach(terminal::error);
    return !tally.errors().isEmpty()
        ? Status.BAD_INPUT
        : tally.doubtful() > 0 ? Status.DOUBTFUL : Status.DONE;
  }

  private static Shard shard(Arguments arguments) throws InputException {
    String text = arguments.text("shard").orElse("1/1");
    int[] numbers =
        text.matches("\\d{1,9}/\\d{1,9}")
            ? Stream.of(text.split("/")).mapToInt(Integer::parseInt).toArray()
            : new int[2];
    if (numbers[0] < 1 || numbers[0] > numbers[1]) {
      throw arguments.refusal("shard", "give I/N with I from 1 to N");
    }
    return new Shard(numbers[0], numbers[1]);
  }

  private static void exitWithInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException _) {
      System.exit(Status.OUR_FAULT);
    }
    System.exit(Status.OUR_FAULT);
  }
}
