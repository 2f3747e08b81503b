package org.isophase.cli.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobCommandTest {
  private static final Option<Path> IMAGES =
      Option.input("images", "IMAGE", "Scans.").operand().repeated();
  private static final Option<Path> ATLAS =
      Option.input("atlas", "IMAGE LABELS", "An atlas.").repeated();
  private static final Option<Boolean> LOUD = Option.flag("loud", "Shout.");
  private static final JobDescription DESCRIPTION =
      JobDescription.of("try", "Try", "Tries.")
          .with(IMAGES, Options.RESULT_FOLDER, ATLAS, LOUD)
          .with(Options.procedure());
  private static final JobCommand COMMAND =
      new JobCommand(
          new Job() {
            @Override
            public JobDescription description() {
              return DESCRIPTION;
            }

            @Override
            public Outcome run(Arguments arguments, JobContext context) {
              return Outcome.DONE;
            }
          });

  private static Arguments parse(List<String> words) throws InputException {
    return COMMAND.arguments(COMMAND.syntax().parse(words));
  }

  @Test
  void wordsBecomeTypedValuesAndBack() throws Exception {
    Arguments typed =
        parse(
            List.of(
                "/a --atlas /i /l /b -o /out --loud --model AFFINE --method x,y --atlas /j /m"
                    .split(" ")));
    for (Arguments arguments :
        List.of(typed, parse(JobCommand.words(DESCRIPTION, typed, _ -> true)))) {
      assertEquals(List.of(Path.of("/a"), Path.of("/b")), arguments.all(IMAGES));
      assertEquals(List.of("/i", "/l", "/j", "/m"), arguments.texts(ATLAS));
      assertTrue(arguments.isOn(LOUD));
      Procedure procedure = Options.procedure(arguments, Procedure.DEFAULT);
      assertEquals(Optional.of(Model.AFFINE), procedure.model());
      assertEquals(List.of("x", "y"), procedure.methods());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-o out, try: IMAGE is missing",
    "a, --output: it is required",
    "a -o out --model bent, --model bent: the value is not allowed",
    "a -o out --atlas i, --atlas: its value is missing",
    "a -o out --lou, --lou: there is no such option"
  })
  void refusalsNameTheFlag(String line, String start) {
    String text =
        assertThrows(InputException.class, () -> parse(List.of(line.split(" "))))
            .text(Flags.WORDING);
    assertTrue(text.startsWith(start), text);
  }

  @Test
  void helpComesFromTheDescription() {
    String help = COMMAND.syntax().help();
    assertTrue(help.startsWith("Usage: isophase try IMAGE... [OPTIONS]\nTries."), help);
    assertTrue(help.contains("--atlas IMAGE LABELS    An atlas."), help);
  }

  @Test
  void remediesAreSpelledAsFlags() {
    assertEquals(
        "choose with --initial and --set auto.search=none, or allow more with"
            + " ISOPHASE_JAVA_OPTS=-Xmx9m",
        Remedy.of("choose")
            .with("initial")
            .with("auto.search", "none")
            .or(Remedy.moreMemory(9))
            .text(Flags.WORDING));
  }
}
