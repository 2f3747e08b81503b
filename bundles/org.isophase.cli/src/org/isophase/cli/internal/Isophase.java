package org.isophase.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.jobs.Desktop;
import org.isophase.jobs.Formats;
import org.isophase.jobs.MethodFailure;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Session;
import org.isophase.jobs.Version;
import org.isophase.tensor.Workers;

/**
 * The top command: the choice of a subcommand, and the turning of failures into one line and a
 * status.
 */
final class Isophase {
  private static final int MAX_THREADS = 1024;

  private final List<Subcommand> commands;
  private final Methods methods;
  private final Formats formats;
  private final Terminal terminal = new Terminal();
  private boolean debug;

  Isophase(Methods methods, Formats formats, List<Desktop> desktops) {
    this.commands =
        List.of(
            new DemoCommand(),
            new RegisterCommand(),
            new ApplyCommand(),
            new ConvertCommand(),
            new StabilizeCommand(),
            new FuseCommand(),
            new BatchCommand(),
            new InfoCommand(),
            new MethodsCommand(),
            new WorkbenchCommand(desktops),
            new CompletionCommand(this::syntaxes));
    this.methods = methods;
    this.formats = formats;
  }

  int execute(String[] arguments) {
    try {
      return dispatch(new ArrayList<>(List.of(arguments)));
    } catch (InputException e) {
      return fail(e, e.text(Flags.WORDING), Status.BAD_INPUT);
    } catch (CancellationException e) {
      return fail(e, "interrupted", Status.OUR_FAULT);
    } catch (MethodFailure e) {
      return fail(e, String.valueOf(e.getMessage()), Status.OUR_FAULT);
    } catch (OutOfMemoryError e) {
      return fail(e, Session.lackOfMemory(), Status.BAD_INPUT);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return fail(
          e,
          "internal fault (" + e + "); please report it, with the output of --debug",
          Status.OUR_FAULT);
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
      terminal.print("isophase " + Version.CURRENT);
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
    Arguments arguments = syntax.parse(words);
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
    try (Workers workers = Workers.of((int) threads)) {
      HeapKeeper heap = new HeapKeeper();
      Monitor monitor =
          new Monitor(
              workers,
              (done, activity) -> {
                heap.check();
                terminal.progress(done, activity);
              });
      int status =
          command.run(arguments, new Session(methods, formats, monitor, terminal::warn), terminal);
      terminal.finish();
      return status;
    }
  }

  private int fail(Throwable cause, String message, int status) {
    terminal.error(message);
    if (debug) {
      cause.printStackTrace();
    }
    return status;
  }
}
