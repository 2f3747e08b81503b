package org.isophase.workbench.internal.project;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.Registration;
import org.isophase.results.RegistrationFiles;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;

/**
 * A finished registration, complete without the method that made it.
 *
 * @param uncertainty of a deformation, on the fixed grid
 * @param doubts each with its remedy put into words already
 * @param similarity the normalised mutual information after it
 * @param findings the verdict's evidence, then that of each stage
 * @param summary the text of {@code result.json}
 * @param report the text of {@code report.html}
 */
public record Run(
    Recipe recipe,
    Transform fixedToMoving,
    Optional<ScalarImage> uncertainty,
    List<Doubt> doubts,
    double similarity,
    double seconds,
    List<Finding> findings,
    String summary,
    String report) {
  /** Evidence, and what it came from. */
  public record Finding(String source, Evidence evidence) {}

  /** Registers two images that are open already, exactly as the command line would. */
  public static Run of(Recipe recipe, ImageFile fixed, ImageFile moving, JobContext context)
      throws InputException {
    long begun = System.nanoTime();
    try (Output scratch = Output.scratch(context)) {
      PairFiles files = recipe.write(scratch, fixed, moving, context);
      Registration registration = Registration.of(files, fixed, moving, context);
      Alignment found = registration.alignment();
      double seconds = (System.nanoTime() - begun) / 1e9;
      List<Finding> findings =
          new ArrayList<>(List.of(new Finding("The check", found.verdict().evidence())));
      collect(found.stages(), findings);
      return new Run(
          recipe,
          found.fixedToMoving(),
          found.uncertainty(context.workers()).map(map -> map.brightness(0, context.workers())),
          found.verdict().doubts().stream().map(doubt -> worded(doubt, context)).toList(),
          found.after().normalisedMutualInformation(),
          seconds,
          List.copyOf(findings),
          registration.summary(context),
          registration.report(context));
    }
  }

  /** The verdict's word. */
  public String verdict() {
    return Verdict.of(doubts).word();
  }

  /** The transform; of a deformation, its linear part. */
  public AffineTransform linear() {
    return DisplacementField.linearOf(fixedToMoving);
  }

  /** Writes the result folder, with any start, masks and guides beside it. */
  public void export(ImageFile fixed, ImageFile moving, Path folder, JobContext context)
      throws InputException {
    List<Path> inputs = context.formats().knownParts(List.of(fixed.path(), moving.path()));
    try (Output output = Output.folder(folder, recipe.names(), inputs, context)) {
      recipe.write(output, fixed, moving, context);
      if (uncertainty.isPresent()) {
        Image map = Image.of(uncertainty.get(), PixelType.FLOAT32, context.workers());
        output.write(ResultFolder.UNCERTAINTY, map.withPhysical(fixed.image().isPhysical()));
      }
      RegistrationFiles.of(fixed, moving, fixedToMoving)
          .write(output, () -> summary, () -> report, context);
      output.commit();
    }
  }

  private static Doubt worded(Doubt doubt, JobContext context) {
    Doubt plain = Doubt.of(doubt.text(context.wording()));
    return doubt.place().map(plain::at).orElse(plain);
  }

  /** The last stage comes first: it settled the result. */
  private static void collect(List<Stage> stages, List<Finding> findings) {
    for (Stage stage : stages.reversed()) {
      findings.add(
          new Finding(stage.method().id() + ", " + stage.model(), stage.result().evidence()));
      collect(stage.result().stages(), findings);
    }
  }
}
