package org.isophase.workbench.internal.project;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointFormat;
import org.isophase.api.format.PointTable;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Procedure;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PointPairs;
import org.isophase.registration.model.ThinPlateSpline;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.Role;

/**
 * What was asked of a run, beside its two images.
 *
 * @param method the id of a method, or of several with commas between them
 * @param settings of the form {@code ID.KEY=VALUE}
 * @param start in the images' dimension
 * @param guides the landmarks that guide it, likewise
 */
public record Recipe(
    String method,
    Model model,
    List<String> settings,
    AffineTransform start,
    Map<PairFiles.Role, DrawnMask> masks,
    PointPairs guides) {
  /** The name of the file that holds the spline of {@link #startsBent}. */
  public static final String BENT_START = "initial.nii.gz";

  /** The roles of the masks that can be drawn. */
  public static final List<PairFiles.Role> MASKS =
      List.of(
          PairFiles.Role.FIXED_MASK,
          PairFiles.Role.MOVING_MASK,
          PairFiles.Role.FIXED_EXCLUDE,
          PairFiles.Role.MOVING_EXCLUDE,
          PairFiles.Role.KEEP_RIGID);

  /** The names of the files that hold the guides in the fixed and the moving image. */
  public static final List<String> GUIDES = List.of("fixed-landmarks.csv", "moving-landmarks.csv");

  /** The name of the file that holds the start. */
  public static final String START = "initial.tfm";

  /** The name of the file that holds a mask. */
  public static String maskName(PairFiles.Role role) {
    return role.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".nii.gz";
  }

  /** The image on which a mask is drawn. */
  public static Role imageOf(PairFiles.Role mask) {
    return mask == PairFiles.Role.MOVING_MASK || mask == PairFiles.Role.MOVING_EXCLUDE
        ? Role.MOVING
        : Role.FIXED;
  }

  /** Whether the run does not begin where the headers place the images. */
  public boolean hasStart() {
    return !start.equals(AffineTransform.identity(start.dimension()));
  }

  /** Images beyond memory cannot be guided, so their run starts from the guides' spline instead. */
  public boolean startsBent(ImageFile fixed, ImageFile moving) {
    return guides.size() > 0 && (fixed.full().isPresent() || moving.full().isPresent());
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
    return Stream.of(
            Stream.of(START),
            masks.keySet().stream().map(Recipe::maskName),
            GUIDES.stream().filter(_ -> guides.size() > 0))
        .flatMap(names -> names)
        .toList();
  }

  /** Writes the start, the masks and the guides, and returns all that the run reads. */
  PairFiles write(Output output, ImageFile fixed, ImageFile moving, JobContext context)
      throws InputException {
    PairFiles files = PairFiles.of(fixed.path(), moving.path(), procedure());
    if (startsBent(fixed, moving)) {
      Grid grid = fixed.image().grid().withDimension(start.dimension());
      DisplacementField field = ThinPlateSpline.of(guides, start).sampled(grid, context.workers());
      files =
          files.with(
              PairFiles.Role.INITIAL,
              Optional.of(output.write(BENT_START, field, Target.like(fixed.image()))));
    } else if (hasStart()) {
      files = files.with(PairFiles.Role.INITIAL, Optional.of(output.write(START, start)));
    }
    for (var mask : masks.entrySet()) {
      Image masked = (imageOf(mask.getKey()) == Role.FIXED ? fixed : moving).image();
      Path file = output.write(maskName(mask.getKey()), mask.getValue().imageLike(masked));
      files = files.with(mask.getKey(), Optional.of(file));
    }
    if (guides.size() > 0) {
      Path inFixed = write(GUIDES.getFirst(), guides.fixed(), output, context);
      Path inMoving = write(GUIDES.getLast(), guides.moving(), output, context);
      if (!startsBent(fixed, moving)) {
        files =
            files
                .with(PairFiles.Role.FIXED_GUIDE_POINTS, Optional.of(inFixed))
                .with(PairFiles.Role.MOVING_GUIDE_POINTS, Optional.of(inMoving));
      }
    }
    return files;
  }

  private static Path write(String name, List<double[]> points, Output output, JobContext context)
      throws InputException {
    PointFormat format = context.formats().pointWriter(Path.of(name), Optional.empty());
    return output.write(
        name, file -> format.write(PointTable.of(points), file, context.formatContext()));
  }
}
