package org.isophase.jobs.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Registration;
import org.isophase.jobs.Verdict;
import org.isophase.jobs.Version;
import org.isophase.report.Report;
import org.isophase.tensor.Workers;

/** The file {@code report.html}. */
public final class ReportPage {
  private ReportPage() {}

  /** The page of a registration. */
  public static String of(Registration registration, Workers workers) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Fixed", describe(registration.fixed()));
    facts.put("Moving", describe(registration.moving()));
    facts.put("Model", registration.model().toString());
    facts.put("Motion of the centre", registration.motion().describe(registration.unit()));
    facts.put(
        "Normalised mutual information",
        change(
            registration.before().normalisedMutualInformation(),
            registration.after().normalisedMutualInformation()));
    facts.put(
        "Correlation",
        change(registration.before().correlation(), registration.after().correlation()));
    facts.put("Overlap", Math.round(100 * registration.overlap()) + " % of the fixed image");
    registration
        .deformation()
        .ifPresent(
            deformation -> {
              facts.put("Least Jacobian determinant", Report.number(deformation.leastJacobian()));
              facts.put(
                  "Residual of the inverse",
                  Report.number(deformation.meanResidual())
                      + " "
                      + registration.unit()
                      + " on average, "
                      + Report.number(deformation.greatestResidual())
                      + " at most");
            });
    registration
        .landmarkError()
        .ifPresent(error -> facts.put("Landmarks", error.describe(registration.unit())));
    Outcome outcome = registration.outcome();
    Verdict verdict = registration.verdict();
    String title =
        registration.moving().path().getFileName()
            + " onto "
            + registration.fixed().path().getFileName();
    return new Report(title)
        .verdict(verdict.word(), verdict.reasons(), registration.warnings())
        .facts(facts)
        .comparison(
            outcome.pair().fixed(), outcome.pair().moving(), outcome.fixedToMoving(), workers)
        .check(verdict.check())
        .stages(registration.stages())
        .finish("Isophase " + Version.CURRENT);
  }

  private static String describe(ImageFile file) {
    return file.path().getFileName() + ", " + file.describe();
  }

  private static String change(double before, double after) {
    return Report.number(before) + " before, " + Report.number(after) + " after";
  }
}
