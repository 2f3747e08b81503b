package org.isophase.cli.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Shard;

/** The command of a job, made from its description. */
record JobCommand(Job job) implements Subcommand {
  private static final String TETHERED = "tethered";

  @Override
  public Syntax syntax() {
    JobDescription description = job.description();
    Syntax syntax = new Syntax(description.id(), description.summary());
    for (var option : description.options()) {
      if (option.isOperand()) {
        syntax.operand(option.label(), option.help(), option.isRequired(), option.isRepeated());
      } else {
        syntax.option(
            (option.key().equals("output") ? "o|" : "") + option.key(),
            option.label(),
            option.help()
                + (option.isRequired() ? " Required." : "")
                + (option.kind() == Option.Kind.SETTING ? " 'isophase methods' lists them." : ""));
      }
    }
    return description.option(Shard.OPTION.key()).isEmpty()
        ? syntax
        : syntax.option(
            TETHERED,
            "",
            "Stop when standard input closes, as it does when a parent process dies.");
  }

  @Override
  public int run(TypedWords words, JobContext context, Terminal terminal) throws InputException {
    Arguments arguments = arguments(words);
    if (words.has(TETHERED)) {
      Thread.ofPlatform().daemon().start(JobCommand::exitWithInput);
    }
    return terminal.conclude(job.run(arguments, context));
  }

  /** The typed values, checked. */
  Arguments arguments(TypedWords words) throws InputException {
    Arguments arguments = Arguments.NONE;
    List<String> operands = words.operands();
    for (var option : job.description().options()) {
      if (option.isOperand()) {
        int count =
            option.isRepeated() ? operands.size() : Math.min(option.arity(), operands.size());
        try {
          arguments = arguments.with(option, operands.subList(0, count));
        } catch (InputException e) {
          throw new InputException(option.label(), e.problem(), e.remedy());
        }
        operands = operands.subList(count, operands.size());
      } else if (words.has(option.key())) {
        arguments =
            arguments.with(
                option,
                option.kind() == Option.Kind.FLAG ? List.of("true") : words.all(option.key()));
      }
    }
    job.description().check(arguments);
    return arguments;
  }

  /** The words after a job's name that give it these arguments, in any working folder. */
  static List<String> words(JobDescription job, Arguments arguments, Predicate<Option<?>> wanted) {
    List<String> words = new ArrayList<>();
    for (var option : job.options().stream().filter(wanted).toList()) {
      List<String> texts = arguments.texts(option);
      for (int i = 0; i < texts.size(); i++) {
        if (!option.isOperand()
            && i % option.arity() == 0
            && (option.kind() != Option.Kind.FLAG || Boolean.parseBoolean(texts.get(i)))) {
          words.add("--" + option.key());
        }
        switch (option.kind()) {
          case FLAG -> {}
          case INPUT, OUTPUT_FILE, OUTPUT_FOLDER ->
              words.add(Path.of(texts.get(i)).toAbsolutePath().toString());
          default -> words.add(texts.get(i));
        }
      }
    }
    return words;
  }

  private static void exitWithInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException _) {
      // A broken pipe means the same as a closed one.
    }
    System.exit(Status.OUR_FAULT);
  }
}
