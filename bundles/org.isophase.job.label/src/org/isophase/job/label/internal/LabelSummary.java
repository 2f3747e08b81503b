package org.isophase.job.label.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.LabelCodes;
import org.isophase.image.ScalarImage;
import org.isophase.report.ColourTable;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;

/** What a labelling tells of itself: a few lines, {@code result.json} and the report. */
record LabelSummary(
    ImageFile scan, List<AtlasSelection.Decision> decisions, Volumes volumes, JobContext context) {
  Verdict verdict() {
    List<Doubt> doubts = new ArrayList<>(AtlasSelection.verdict(decisions).doubts());
    if (volumes.found() == 0) {
      doubts.add(
          Doubt.of(
              "No structure was found.",
              Remedy.of("check that the scan shows the atlases' region")));
    }
    return Verdict.of(doubts);
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Atlases",
        decisions.stream().filter(AtlasSelection.Decision::votes).count()
            + " of "
            + decisions.size()
            + " used");
    facts.put(
        "Structures",
        volumes.found() + ", with a mean confidence of " + Report.number(volumes.confidence()));
    return facts;
  }

  Json json(Model model) throws InputException {
    List<Json> atlases = new ArrayList<>();
    for (AtlasSelection.Decision decision : decisions) {
      atlases.add(
          new Json()
              .put("name", decision.name())
              .put("used", decision.votes())
              .put("verdict", Verdict.of(decision.doubts()).word())
              .putTexts("reasons", reasons(decision))
              .put("registration", decision.registered().verdict().word())
              .put("likeness", decision.registered().similarity().value())
              .put("agreement", decision.agreement())
              .put("image", Summary.input(decision.registered().atlas().image(), context))
              .put("labels", Summary.input(decision.registered().atlas().labels(), context)));
    }
    return Summary.of("label", verdict(), context)
        .put("model", model.toString())
        .put("structures", volumes.found())
        .put("confidence", volumes.confidence())
        .put(
            "inputs",
            new Json()
                .put(
                    "image",
                    Summary.input(scan.path(), context).putAll(Summary.geometry(scan.image()))))
        .putObjects("atlases", atlases);
  }

  Report page(Scan shown, LabelFusion fusion, LabelCodes labelCodes, ColourTable names) {
    ScalarImage codes = ScalarImage.of(shown.grid(), i -> fusion.codes()[i]);
    List<Report.Structure> key =
        IntStream.range(1, labelCodes.size())
            .mapToObj(labelCodes::value)
            .map(names::structure)
            .toList();
    Verdict verdict = verdict();
    return context
        .report("The labels of " + scan.path().getFileName(), verdict, facts())
        .outlines("Outlines", shown, codes, key, context.workers())
        .section(
            "The atlases, worst first",
            Evidence.NONE.withNote(
                "The similarity is that of the registered atlas to the scan. Agreement is the"
                    + " overlap of its labels with those of the other atlases. Both run from 0 to"
                    + " 1."))
        .table(
            List.of("Atlas", "Verdict", "Similarity", "Agreement", "Remarks"),
            decisions.stream()
                .sorted(
                    Comparator.comparing(AtlasSelection.Decision::votes)
                        .thenComparingDouble(
                            decision -> decision.registered().similarity().value()))
                .map(this::row)
                .toList())
        .section("Volumes", Evidence.NONE)
        .table(
            List.of("Label", "Name", "Voxels", "Volume", "Unit", "Confidence"),
            volumes.rows(Report::number));
  }

  private List<String> row(AtlasSelection.Decision decision) {
    return List.of(
        decision.name(),
        decision.standing(),
        Report.number(decision.registered().similarity().value()),
        Report.number(decision.agreement()),
        String.join(" ", reasons(decision)));
  }

  private List<String> reasons(AtlasSelection.Decision decision) {
    return decision.doubts().stream().map(doubt -> doubt.text(context.wording())).toList();
  }
}
