package org.isophase.jobs.project;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Evidence;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Interpolation;
import org.isophase.image.Transform;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.RegisterJob;
import org.isophase.jobs.Registration;
import org.isophase.jobs.ResultFolder;
import org.isophase.jobs.Session;
import org.isophase.jobs.Verdict;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.ReportPage;
import org.isophase.jobs.internal.ResultJson;
import org.isophase.jobs.internal.Staging;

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
  public static Run of(Recipe recipe, ImageFile fixed, ImageFile moving, Session session)
      throws InputException {
    long begun = System.nanoTime();
    try (Staging scratch = Staging.scratch()) {
      Optional<Path> initial =
          recipe.hasStart() ? Optional.of(recipe.writeStart(scratch, session)) : Optional.empty();
      Registration result =
          RegisterJob.register(
              recipe.options(fixed.path(), moving.path(), initial), fixed, moving, session);
      double seconds = (System.nanoTime() - begun) / 1e9;
      List<Finding> findings =
          new ArrayList<>(List.of(new Finding("The check", result.verdict().check())));
      collect(result.stages(), findings);
      return new Run(
          recipe,
          result.fixedToMoving(),
          result.verdict().reasons(),
          result.after().normalisedMutualInformation(),
          seconds,
          List.copyOf(findings),
          ResultJson.of(result, session.formats()),
          ReportPage.of(result, session.workers()));
    }
  }

  /** The verdict's word. */
  public String verdict() {
    return Verdict.wordFor(reasons);
  }

  /** The transform; of a deformation, its linear part. */
  public AffineTransform linear() {
    return fixedToMoving instanceof DisplacementField field
        ? field.linear()
        : (AffineTransform) fixedToMoving;
  }

  /** Writes the result folder, with the start beside it if there was one. */
  public void export(ImageFile fixed, ImageFile moving, Path folder, boolean force, Session session)
      throws InputException {
    Destination destination =
        ResultFolder.destination(
            folder,
            List.of(Recipe.START),
            session.formats().knownParts(List.of(fixed.path(), moving.path())),
            force,
            session);
    try (Staging staging = Staging.open(destination)) {
      if (recipe.hasStart()) {
        recipe.writeStart(staging, session);
      }
      Optional<DisplacementField> inverse =
          fixedToMoving instanceof DisplacementField field
              ? Optional.of(field.inverse(session.workers()))
              : Optional.empty();
      ResultFolder.write(
          new ResultFolder.Content(
              fixed,
              moving,
              fixedToMoving,
              inverse,
              Interpolation.LINEAR,
              () -> summary,
              () -> report),
          staging,
          session);
      staging.commit();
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
