package org.isophase.results.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;

/**
 * What was asked of a run, beside its two images.
 *
 * @param settings of the form {@code ID.KEY=VALUE}
 * @param start in the images' dimension
 */
public record Recipe(String method, Model model, List<String> settings, AffineTransform start) {
  /** The name of the file that holds the start. */
  public static final String START = "initial.tfm";

  /** Whether the run does not begin where the headers place the images. */
  public boolean hasStart() {
    return !start.equals(AffineTransform.identity(start.dimension()));
  }

  /** How it registers. */
  public Procedure procedure() {
    return Procedure.DEFAULT.withModel(model).withMethods(List.of(method)).withSettings(settings);
  }

  /** The start as the text of its file. */
  public String startText(JobContext context) throws InputException {
    try (Output scratch = Output.scratch(context)) {
      return Files.readString(scratch.write(START, start));
    } catch (IOException e) {
      throw InputException.reading(Path.of(START), e);
    }
  }
}
