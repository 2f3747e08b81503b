package org.isophase.cli.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Session;
import org.isophase.jobs.StabilizeJob;

/** {@code isophase completion}. */
record CompletionCommand(Supplier<List<Syntax>> commands) implements Subcommand {
  private static final String SCRIPT =
      """
      if [ -n "${ZSH_VERSION-}" ]; then autoload -U +X compinit bashcompinit && compinit && bashcompinit; fi
      _isophase() {
        local current=${COMP_WORDS[COMP_CWORD]} words=
        if [ "$COMP_CWORD" -eq 1 ]; then words='@commands@'; fi
        case ${COMP_WORDS[1]}:$current in
      @options@  esac
        case ${COMP_WORDS[COMP_CWORD - 1]} in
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
  public int run(Arguments arguments, Session session, Terminal terminal) {
    List<MethodDescription> methods = session.methods().descriptions();
    String values =
        choice("--model", Stream.of(Model.values()))
            + choice("--interpolation", Stream.of(Interpolation.values()))
            + choice("--reference", Stream.of("first", "middle", StabilizeJob.PREVIOUS))
            + choice("--method", methods.stream().map(MethodDescription::id))
            + choice(
                "--set",
                methods.stream()
                    .flatMap(
                        method ->
                            method.parameters().stream()
                                .map(parameter -> method.id() + "." + parameter.key() + "=")));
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

  /** Ids and keys have only letters, digits and hyphens, so they need no quoting. */
  private static String choice(String pattern, Stream<?> words) {
    return "    "
        + pattern
        + ") words='"
        + words.map(String::valueOf).collect(Collectors.joining(" "))
        + "' ;;\n";
  }
}
