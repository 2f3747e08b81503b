package org.isophase.workbench.internal.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.job.JobContext;

/**
 * What was asked of a run, beside its two images.
 *
 * @param method the id of a method, or of several with commas between them
 * @param settings of the form {@code ID.KEY=VALUE}
 * @param start in the images' dimension
 */
public record Recipe(
    String method,
    Model model,
    List<String> settings,
    AffineTransform start,
    Map<PairFiles.Role, DrawnMask> masks) {
  /** The name of the file that holds the start. */
  public static final String START = "initial.tfm";

  /** The name of the file that holds a mask. */
  public static String maskName(PairFiles.Role role) {
    return (role == PairFiles.Role.FIXED_MASK ? "fixed" : "moving") + "-mask.nii.gz";
  }

  /** Whether the run does not begin where the headers place the images. */
  public boolean hasStart() {
    return !start.equals(AffineTransform.identity(start.dimension()));
  }

  /** How it registers. */
  public Procedure procedure() {
    return Procedure.DEFAULT
        .withModel(model)
        .withMethods(List.of(method.split(",")))
        .withSettings(settings);
  }

  /** The start as the text of its file. */
  public String startText(JobContext context) throws InputException {
    try (Output scratch = Output.scratch(context)) {
      return Files.readString(scratch.write(START, start));
    } catch (IOException e) {
      throw InputException.reading(Path.of(START), e);
    }
  }

  /** The names of the files that {@link #write} writes, and of a start in any case. */
  List<String> names() {
    return Stream.concat(Stream.of(START), masks.keySet().stream().map(Recipe::maskName)).toList();
  }

  /** Writes the start and the masks, and returns all that the run reads. */
  PairFiles write(Output output, ImageFile fixed, ImageFile moving) throws InputException {
    PairFiles files = PairFiles.of(fixed.path(), moving.path(), procedure());
    if (hasStart()) {
      files = files.with(PairFiles.Role.INITIAL, Optional.of(output.write(START, start)));
    }
    for (var mask : masks.entrySet()) {
      Image masked = (mask.getKey() == PairFiles.Role.FIXED_MASK ? fixed : moving).image();
      Path file = output.write(maskName(mask.getKey()), mask.getValue().imageLike(masked));
      files = files.with(mask.getKey(), Optional.of(file));
    }
    return files;
  }
}
