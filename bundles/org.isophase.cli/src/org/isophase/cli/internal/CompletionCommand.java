package org.isophase.cli.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.MethodDescription;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;

/** {@code isophase completion}. */
record CompletionCommand(Supplier<List<Syntax>> commands, List<Job> jobs) implements Subcommand {
  private static final String SCRIPT =
      """
      if [ -n "${ZSH_VERSION-}" ]; then autoload -U +X compinit bashcompinit && compinit && bashcompinit; fi
      _isophase() {
        local current=${COMP_WORDS[COMP_CWORD]} words=
        if [ "$COMP_CWORD" -eq 1 ]; then words='@commands@'; fi
        case ${COMP_WORDS[1]}:$current in
      @options@  esac
        case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]} in
      @values@  esac
        COMPREPLY=($(compgen -W "$words" -- "$current"))
      }
      complete -o default -F _isophase isophase ./isophase
      """;

  @Override
  public Syntax syntax() {
    return new Syntax(
        "completion", "Print completion for bash and zsh: eval \"$(isophase completion)\".");
  }

  @Override
  public int run(TypedWords arguments, JobContext context, Terminal terminal) {
    List<MethodDescription> methods = context.engine().methods();
    StringBuilder values = new StringBuilder();
    for (Job job : jobs) {
      for (var option : job.description().options()) {
        List<String> usual = usualValues(option, methods);
        if (!usual.isEmpty()) {
          values.append(choice(job.description().id() + ":--" + option.key(), usual.stream()));
        }
      }
    }
    terminal.print(
        SCRIPT
            .replace(
                "@commands@",
                commands.get().stream().map(Syntax::name).collect(Collectors.joining(" ")))
            .replace(
                "@options@",
                commands.get().stream()
                    .map(
                        command ->
                            choice(
                                command.name() + ":-*", command.withCommonOptions().optionNames()))
                    .collect(Collectors.joining()))
            .replace("@values@", values));
    return Status.DONE;
  }

  private static List<String> usualValues(Option<?> option, List<MethodDescription> methods) {
    return switch (option.kind()) {
      case FLAG -> List.of();
      case METHODS -> methods.stream().map(MethodDescription::id).toList();
      case SETTING ->
          methods.stream()
              .flatMap(
                  method ->
                      method.parameters().stream()
                          .map(parameter -> method.id() + "." + parameter.key() + "="))
              .toList();
      // The shell would run what stands in any other word.
      default -> option.choices().stream().filter(word -> word.matches("[\\w.+-]+")).toList();
    };
  }

  /** Ids and keys have only letters, digits and hyphens, so they need no quoting. */
  private static String choice(String pattern, Stream<?> words) {
    return "    "
        + pattern
        + ") words='"
        + words.map(String::valueOf).collect(Collectors.joining(" "))
        + "' ;;\n";
  }
}
