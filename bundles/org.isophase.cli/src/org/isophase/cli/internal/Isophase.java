package org.isophase.cli.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.MethodFailure;
import org.isophase.results.job.Desktop;
import org.isophase.results.job.Failure;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.osgi.framework.BundleContext;

/**
 * The top command: the choice of a subcommand, and the turning of failures into one line and a
 * status.
 */
final class Isophase {
  private static final int MAX_THREADS = 1024;

  private final List<Subcommand> commands = new ArrayList<>();
  private final Engine engine;
  private final Terminal terminal = new Terminal();
  private boolean debug;

  Isophase(Engine engine, List<Job> jobs, List<Desktop> desktops, BundleContext registry) {
    this.engine = engine;
    List<Subcommand> own =
        List.of(
            new InfoCommand(),
            new MethodsCommand(),
            new WorkbenchCommand(desktops),
            new PythonCommand(jobs, registry),
            new CompletionCommand(this::syntaxes, jobs));
    Set<String> taken =
        new HashSet<>(own.stream().map(command -> command.syntax().name()).toList());
    for (Job job : jobs) {
      if (taken.add(job.description().id())) {
        commands.add(new JobCommand(job));
      } else {
        terminal.warn(
            "the job '" + job.description().id() + "' is left out: a command has that name");
      }
    }
    commands.addAll(own);
  }

  int execute(String[] arguments) {
    try {
      int status = dispatch(new ArrayList<>(List.of(arguments)));
      if (System.out.checkError()) {
        throw new InputException(
            "standard output",
            "it cannot be written",
            "check the disk or the pipe that it leads to");
      }
      return status;
    } catch (InputException | OutOfMemoryError e) {
      return fail(e, "", Status.BAD_INPUT);
    } catch (CancellationException | MethodFailure e) {
      return fail(e, "", Status.OUR_FAULT);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return fail(e, ", with the output of --debug", Status.OUR_FAULT);
    }
  }

  private List<Syntax> syntaxes() {
    return commands.stream().map(Subcommand::syntax).toList();
  }

  private int dispatch(List<String> words) throws InputException {
    // The common options may stand before the command.
    int at = 0;
    while (at < words.size() && words.get(at).startsWith("-")) {
      at += words.get(at).equals("--threads") ? 2 : 1;
    }
    if (at >= words.size()) {
      return withoutCommand(words);
    }
    String name = words.remove(at);
    for (Subcommand command : commands) {
      Syntax syntax = command.syntax();
      if (syntax.name().equals(name)) {
        return run(command, syntax.withCommonOptions(), words);
      }
    }
    throw new InputException(name, "there is no such command", "see 'isophase --help'");
  }

  private int withoutCommand(List<String> words) throws InputException {
    if (words.contains("--version") || words.contains("-V")) {
      terminal.print("isophase " + Engine.version());
    } else if (words.contains("--help") || words.contains("-h")) {
      StringBuilder text =
          new StringBuilder(
              "Usage: isophase COMMAND [OPTIONS]\n"
                  + "Aligns one scan to another, and says when it has failed.\n\n");
      commands.forEach(
          command ->
              text.append(Syntax.entry(command.syntax().name(), command.syntax().summary())));
      text.append('\n')
          .append(
              new Syntax("", "")
                  .withCommonOptions()
                  .option("V|version", "", "Show the version.")
                  .optionHelp());
      terminal.print(
          text
              + "\n"
              + "Exit status: 0 aligned or done; 3 written, but doubtful; 2 bad usage or input; 1 a"
              + " fault of ours.");
    } else {
      throw new InputException(
          words.isEmpty() ? "usage" : words.getFirst(),
          "no command is given",
          "try 'isophase demo', or see 'isophase --help'");
    }
    return Status.DONE;
  }

  private int run(Subcommand command, Syntax syntax, List<String> words) throws InputException {
    TypedWords arguments = syntax.parse(words);
    if (arguments.has("help")) {
      terminal.print(syntax.help());
      return Status.DONE;
    }
    double threads =
        arguments
            .number("threads")
            .orElse(Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()));
    if (threads != Math.clamp((int) threads, 1, MAX_THREADS)) {
      throw arguments.refusal("threads", "give a whole number from 1 to " + MAX_THREADS);
    }
    debug = arguments.has("debug");
    terminal.setQuiet(arguments.has("quiet"));
    try (Workers workers = Workers.of((int) threads);
        SparkDriver spark = new SparkDriver()) {
      Monitor monitor = new Monitor(workers, terminal::progress);
      JobContext context =
          JobContext.of(engine, monitor.withWarnings(terminal::warn), Flags.WORDING)
              .replacing(arguments.has("force"))
              .withCluster(spark);
      int status = command.run(arguments, context, terminal);
      terminal.finish();
      return status;
    }
  }

  private int fail(Throwable cause, String addition, int status) {
    terminal.error(Failure.describe(cause, Flags.WORDING) + addition);
    if (debug) {
      cause.printStackTrace();
    }
    return status;
  }
}
