package org.isophase.job.template.internal;

import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Pyramid;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.ResultFolder;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * What a template tells of itself: a few lines, {@code result.json} and the report.
 *
 * @param fits of each subject, with the doubts of its result folder
 */
record TemplateSummary(Study study, Rounds.History history, List<Fit> fits, Image template) {
  /** The report shows the slices of so many subjects; each has a report of its own besides. */
  private static final int MOST_SHOWN = 6;

  /** The rounds are shown on at most this many voxels. */
  private static final double SHOWN_VOXELS = 2e6;

  Verdict verdict() {
    List<Doubt> doubts = new ArrayList<>();
    if (!history.confirmed()) {
      doubts.add(
          Doubt.of(
              "No two images could be confirmed to align, so the template may be wrong.",
              Remedy.of("look at the report, and check that they show the same thing")));
    }
    for (Subject subject : worstFirst()) {
      if (!isUsed(subject) || history.confirmed() && !fit(subject).isConfirmed()) {
        doubts.add(
            Doubt.of(
                subject.name()
                    + (isUsed(subject) ? " is in the template, but doubtful. " : " is left out. ")
                    + fit(subject).reasons().getFirst()));
      }
    }
    if (!history.settled()) {
      doubts.add(
          Doubt.of(
              "The template has not settled in " + history.rounds().size() + " rounds.",
              Remedy.of("look at the rounds in the report, and leave out the worst images")));
    }
    return Verdict.of(doubts);
  }

  Map<String, String> facts() {
    Rounds.Round last = history.rounds().getLast();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Images", last.membership().members().size() + " of " + fits.size() + " averaged");
    facts.put("Template", Summary.describe(template));
    facts.put(
        "Rounds",
        history.rounds().size()
            + "; the last moved it by "
            + Report.number(last.shift())
            + " voxel");
    return facts;
  }

  Json json() throws InputException {
    JobContext context = study.context();
    List<Json> images = new ArrayList<>();
    for (Subject subject : study.subjects()) {
      images.add(
          new Json()
              .put("name", subject.name())
              .put("folder", WorkFolder.IMAGES + subject.name())
              .put("used", isUsed(subject))
              .put("verdict", fit(subject).isConfirmed() ? "aligned" : "doubtful")
              .putTexts("reasons", fit(subject).reasons())
              .put("likeness", fit(subject).match().correlation())
              .put(
                  "input", Summary.input(subject.path(), context.formats().parts(subject.path()))));
    }
    return Summary.of("template", verdict(), context)
        .put("model", study.plan().model().toString())
        .put("template", Summary.geometry(template))
        .put("seed", history.seed().name())
        .putObjects(
            "rounds",
            history.rounds().stream()
                .map(
                    round ->
                        new Json()
                            .put("images", round.membership().members().size())
                            .put("shift", round.shift())
                            .put(
                                "likeness", round.membership().median(IntensityMatch::correlation)))
                .toList())
        .putObjects("images", images);
  }

  Report page() throws InputException {
    JobContext context = study.context();
    Workers workers = context.workers();
    Verdict verdict = verdict();
    Grid grid = template.grid();
    AffineTransform same = AffineTransform.identity(grid.dimension());
    List<Report.Exhibit> rounds = new ArrayList<>();
    for (Rounds.Round round : history.rounds()) {
      String label =
          "Round "
              + (rounds.size() + 1)
              + ": "
              + round.membership().members().size()
              + " images, moved by "
              + Report.number(round.shift())
              + " voxels";
      rounds.add(new Report.Exhibit(label, shown(round.made().image(), workers), same));
    }
    List<Report.Exhibit> worst = new ArrayList<>();
    for (Subject subject : worstFirst().stream().limit(MOST_SHOWN).toList()) {
      Transform transform =
          history.rounds().getLast().made().placed(subject).orElseThrow().transform();
      ScalarImage warped =
          new Resampler(grid, transform, Interpolation.LINEAR)
              .resample(study.load(subject).values(), Float.NaN, workers);
      worst.add(
          new Report.Exhibit(
              subject.name() + ": " + standing(subject), shown(warped, workers), same));
    }
    return context
        .report("The template of " + fits.size() + " images", verdict, facts())
        .gallery("Round by round", grid, rounds, workers)
        .section(
            "The images, worst first",
            Evidence.NONE.withNote(
                "The correlation is that of an image's edges with the template's, 1 at best."))
        .table(
            List.of("Image", "Verdict", "Correlation", "Remarks"),
            worstFirst().stream().map(this::row).toList(),
            row -> Optional.of(link(row.getFirst())))
        .gallery("The worst, in the template's space", grid, worst, workers);
  }

  private static Scan shown(ScalarImage image, Workers workers) {
    Grid grid = image.grid();
    double spacing = Math.pow(grid.volume() / SHOWN_VOXELS, 1.0 / grid.dimension());
    return Scan.of(new Pyramid(image).nearest(spacing, workers), workers);
  }

  private List<Subject> worstFirst() {
    return study.subjects().stream()
        .sorted(
            Comparator.comparing(this::isUsed)
                .thenComparing(subject -> fit(subject).isConfirmed())
                .thenComparingDouble(subject -> fit(subject).match().correlation()))
        .toList();
  }

  private List<String> row(Subject subject) {
    return List.of(
        subject.name(),
        standing(subject),
        Report.number(fit(subject).match().correlation()),
        String.join(" ", fit(subject).reasons()));
  }

  private String standing(Subject subject) {
    return !isUsed(subject)
        ? "left out"
        : fit(subject).isConfirmed() ? "aligned" : "used, but doubtful";
  }

  private static URI link(String name) {
    String folder = URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
    return URI.create(WorkFolder.IMAGES + folder + "/" + ResultFolder.REPORT);
  }

  private boolean isUsed(Subject subject) {
    return history.rounds().getLast().membership().holds(subject);
  }

  private Fit fit(Subject subject) {
    return fits.get(subject.index());
  }
}
