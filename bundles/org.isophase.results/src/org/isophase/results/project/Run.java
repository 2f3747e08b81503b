package org.isophase.results.project;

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
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.Registration;
import org.isophase.results.RegistrationFiles;
import org.isophase.results.job.JobContext;

/**
 * A finished registration, complete without the method that made it.
 *
 * @param similarity the normalised mutual information after it
 * @param findings the verdict's evidence, then that of each stage
 * @param summary the text of {@code result.json}
 * @param report the text of {@code report.html}
 */
public record Run(
    Recipe recipe,
    Transform fixedToMoving,
    List<String> reasons,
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
      PairFiles files =
          PairFiles.of(fixed.path(), moving.path(), recipe.procedure())
              .with(
                  PairFiles.Role.INITIAL,
                  recipe.hasStart()
                      ? Optional.of(scratch.write(Recipe.START, recipe.start()))
                      : Optional.empty());
      Registration registration = Registration.of(files, fixed, moving, context);
      Alignment found = registration.alignment();
      double seconds = (System.nanoTime() - begun) / 1e9;
      List<Finding> findings =
          new ArrayList<>(List.of(new Finding("The check", found.verdict().evidence())));
      collect(found.stages(), findings);
      return new Run(
          recipe,
          found.fixedToMoving(),
          found.verdict().reasons(context.wording()),
          found.after().normalisedMutualInformation(),
          seconds,
          List.copyOf(findings),
          registration.summary(context),
          registration.report(context));
    }
  }

  /** The verdict's word. */
  public String verdict() {
    return Verdict.of(reasons.stream().map(Doubt::of).toList(), Evidence.NONE).word();
  }

  /** The transform; of a deformation, its linear part. */
  public AffineTransform linear() {
    return fixedToMoving instanceof DisplacementField field
        ? field.linear()
        : (AffineTransform) fixedToMoving;
  }

  /** Writes the result folder, with the start beside it if there was one. */
  public void export(ImageFile fixed, ImageFile moving, Path folder, JobContext context)
      throws InputException {
    List<Path> inputs = context.formats().knownParts(List.of(fixed.path(), moving.path()));
    try (Output output = Output.folder(folder, List.of(Recipe.START), inputs, context)) {
      if (recipe.hasStart()) {
        output.write(Recipe.START, recipe.start());
      }
      RegistrationFiles.of(fixed, moving, fixedToMoving)
          .write(output, () -> summary, () -> report, context);
      output.commit();
    }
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
