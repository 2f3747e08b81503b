package org.isophase.cli.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.jobs.Formats;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Session;
import org.isophase.jobs.Version;
import org.isophase.tensor.Workers;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * The top command: the options that hold everywhere, and the turning of failures into one line and
 * a status.
 */
@Command(
    name = "isophase",
    synopsisSubcommandLabel = "COMMAND",
    description = "Aligns one scan to another, and says when it has failed.",
    footer =
        "%nExit status: 0 aligned or done; 3 written, but doubtful; 2 bad usage or input; 1 a fault"
            + " of ours.")
final class Isophase {
  private static final int MAX_THREADS = 1024;

  private final Methods methods;
  private final Formats formats;

  @Option(
      names = "--threads",
      paramLabel = "N",
      scope = ScopeType.INHERIT,
      order = 100,
      description = "Use this many threads (default: all cores). Results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--force",
      scope = ScopeType.INHERIT,
      order = 101,
      description = "Replace an existing output.")
  private boolean force;

  @Option(
      names = {"-q", "--quiet"},
      scope = ScopeType.INHERIT,
      order = 102,
      description = "Print no progress, warnings or summary.")
  private boolean quiet;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      order = 103,
      description = "Print stack traces.")
  private boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 104,
      description = "Show this help.")
  private boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  private boolean version;

  Isophase(Methods methods, Formats formats) {
    this.methods = methods;
    this.formats = formats;
  }

  int execute(String[] arguments) {
    Terminal terminal = new Terminal();
    try {
      return dispatch(commandLine(arguments).parseArgs(arguments), terminal);
    } catch (ParameterException e) {
      terminal.error(
          e.getMessage()
              + "; see '"
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help'");
      return Status.BAD_INPUT;
    } catch (InputException e) {
      return fail(terminal, e, String.valueOf(e.getMessage()), Status.BAD_INPUT);
    } catch (OutOfMemoryError e) {
      return fail(
          terminal,
          e,
          "the images need more than the "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB that Java may use; allow more with ISOPHASE_JAVA_OPTS=-Xmx<size>",
          Status.BAD_INPUT);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return fail(
          terminal,
          e,
          "internal fault (" + e + "); please report it, with the output of --debug",
          Status.OUR_FAULT);
    }
  }

  private CommandLine commandLine(String[] arguments) {
    Map<String, Subcommand> all = new LinkedHashMap<>();
    all.put("demo", new DemoCommand());
    all.put("register", new RegisterCommand());
    all.put("apply", new ApplyCommand());
    all.put("info", new InfoCommand());
    all.put("methods", new MethodsCommand());
    // Reading a command's annotations is slow, so only the one that is asked for is read.
    if (arguments.length > 0 && all.containsKey(arguments[0])) {
      all.keySet().retainAll(Set.of(arguments[0]));
    }
    CommandLine line = new CommandLine(this);
    all.forEach(line::addSubcommand);
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100);
  }

  private int dispatch(ParseResult parsed, Terminal terminal) throws InputException {
    if (version) {
      terminal.print("isophase " + Version.CURRENT);
      return Status.DONE;
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return Status.DONE;
    }
    if (!parsed.hasSubcommand()) {
      throw new ParameterException(
          parsed.commandSpec().commandLine(), "no command is given; try 'isophase demo'");
    }
    if (threads < 1 || threads > MAX_THREADS) {
      throw new InputException(
          "--threads " + threads, "the value is not allowed", "give 1 to " + MAX_THREADS);
    }
    terminal.setQuiet(quiet);
    try (Workers workers = Workers.of(threads)) {
      Session session =
          new Session(methods, formats, new Monitor(workers, terminal::progress), terminal::warn);
      int status =
          ((Subcommand) parsed.subcommand().commandSpec().userObject())
              .run(session, terminal, force);
      terminal.finish();
      return status;
    }
  }

  private int fail(Terminal terminal, Throwable cause, String message, int status) {
    terminal.error(message);
    if (debug) {
      cause.printStackTrace();
    }
    return status;
  }
}
