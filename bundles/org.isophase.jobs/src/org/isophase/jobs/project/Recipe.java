package org.isophase.jobs.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Interpolation;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.RegisterOptions;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.Staging;

/**
 * What was asked of a run, beside its two images.
 *
 * @param settings of the form {@code ID.KEY=VALUE}
 * @param start in the images' dimension
 */
public record Recipe(String method, Model model, List<String> settings, AffineTransform start) {
  /** The name of the file that holds the start. */
  static final String START = "initial.tfm";

  /** Whether the run does not begin where the headers place the images. */
  public boolean hasStart() {
    return !start.equals(AffineTransform.identity(start.dimension()));
  }

  /** Commands for a POSIX shell that repeat the run. */
  public String commandLine(Path fixed, Path moving, Session session) throws InputException {
    List<String> words =
        new ArrayList<>(
            List.of(
                "isophase",
                "register",
                fixed.toAbsolutePath().toString(),
                moving.toAbsolutePath().toString()));
    words.addAll(List.of("-o", "result"));
    words.addAll(procedure().arguments());
    String before = "";
    if (hasStart()) {
      words.addAll(List.of("--initial", START));
      before = "cat > " + START + " <<'END'\n" + startText(session).strip() + "\nEND\n";
    }
    return before + words.stream().map(Recipe::quoted).collect(Collectors.joining(" ")) + "\n";
  }

  RegisterOptions options(Path fixed, Path moving, Optional<Path> initial) {
    return new RegisterOptions(
        fixed,
        moving,
        procedure(),
        initial,
        Optional.empty(),
        Optional.empty(),
        Interpolation.LINEAR,
        Optional.empty(),
        Optional.empty());
  }

  Path writeStart(Staging staging, Session session) throws InputException {
    return ResultFolder.writeLinear(start, START, staging, session);
  }

  private Procedure procedure() {
    return new Procedure(Optional.of(model), List.of(method), settings);
  }

  private String startText(Session session) throws InputException {
    try (Staging scratch = Staging.scratch()) {
      return Files.readString(writeStart(scratch, session));
    } catch (IOException e) {
      throw Failures.reading(Path.of(START), e);
    }
  }

  private static String quoted(String word) {
    return word.matches("[\\w./=,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
