package org.isophase.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Uncertainty;
import org.isophase.api.Verdict;
import org.isophase.engine.Alignment;
import org.isophase.engine.Engine;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Task;
import org.isophase.report.Report;
import org.isophase.results.job.JobContext;

/** The file {@code report.html} of a registration. */
final class RegistrationPage {
  private RegistrationPage() {}

  static String of(RegistrationRecord registration, JobContext context) {
    Alignment found = registration.found();
    String unit = registration.fixed().unit();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Fixed", describe(registration.fixed()));
    facts.put("Moving", describe(registration.moving()));
    channels(found).ifPresent(text -> facts.put("Channels", text));
    facts.put("Model", found.model().toString());
    facts.put("Motion of the centre", found.motion().describe(unit));
    facts.put(
        "Normalised mutual information",
        change(
            found.before().normalisedMutualInformation(),
            found.after().normalisedMutualInformation()));
    facts.put("Correlation", change(found.before().correlation(), found.after().correlation()));
    facts.put("Overlap", Math.round(100 * found.overlap()) + " % of the fixed image");
    registration
        .deformation()
        .ifPresent(
            deformation -> {
              facts.put("Least Jacobian determinant", Report.number(deformation.leastJacobian()));
              facts.put(
                  "Residual of the inverse",
                  Report.number(deformation.meanResidual())
                      + " "
                      + unit
                      + " on average, "
                      + Report.number(deformation.greatestResidual())
                      + " at most");
            });
    registration.landmarkError().ifPresent(error -> facts.put("Landmarks", error.describe(unit)));
    registration.dice().ifPresent(dice -> facts.put("Labels", dice.describe()));
    Verdict verdict = found.verdict();
    verdict.uncertainty().ifPresent(map -> facts.put("Uncertainty", describe(map, unit)));
    String title =
        registration.moving().path().getFileName()
            + " onto "
            + registration.fixed().path().getFileName();
    return new Report(title)
        .verdict(verdict.word(), verdict.reasons(context.wording()), registration.warnings())
        .facts(facts)
        .comparison(
            found.judgedPair().fixed(),
            found.judgedPair().moving(),
            found.judgedTransform(),
            context.workers())
        .uncertainty(found.judgedPair().fixed(), verdict, unit, context.workers())
        .check(verdict.evidence())
        .stages(found.stages())
        .methods(found.stages(), found.model(), found.judgedPair().guidance(), Engine.version())
        .finish("Isophase " + Engine.version());
  }

  static String describe(Uncertainty map, String unit) {
    return "under "
        + Report.number(map.quantile(0.5))
        + " "
        + unit
        + " in half of the tissue, "
        + Report.number(map.quantile(1))
        + " at most";
  }

  private static String describe(ImageFile file) {
    return file.path().getFileName() + ", " + Summary.describe(file.image(), file.full());
  }

  /** Which channels were registered, unless it was the brightness of both images. */
  static Optional<String> channels(Alignment found) {
    List<String> words =
        Stream.of(Task.Role.FIXED, Task.Role.MOVING)
            .map(role -> found.channel(role).map(String::valueOf).orElse("all"))
            .toList();
    return Optional.of(
            words.get(0)
                + " of the fixed image and "
                + words.get(1)
                + " of the moving one, counted from 0")
        .filter(_ -> !words.equals(List.of("all", "all")));
  }

  private static String change(double before, double after) {
    return Report.number(before) + " before, " + Report.number(after) + " after";
  }
}
