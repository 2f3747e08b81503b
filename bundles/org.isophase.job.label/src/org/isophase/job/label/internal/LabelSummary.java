package org.isophase.job.label.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;

/** What a labelling tells of itself: a few lines, {@code result.json} and the report. */
record LabelSummary(ImageFile scan, List<Jury.Seat> seats, Volumes volumes, JobContext context) {
  Verdict verdict() {
    List<Doubt> doubts = new ArrayList<>(Jury.verdict(seats).doubts());
    if (volumes.found() == 0) {
      doubts.add(
          Doubt.of(
              "No structure was found.",
              Remedy.of("check that the scan shows the atlases' region")));
    }
    return Verdict.of(doubts, Evidence.NONE);
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Atlases",
        seats.stream().filter(Jury.Seat::votes).count() + " of " + seats.size() + " used");
    facts.put(
        "Structures",
        volumes.found() + ", with a mean confidence of " + Report.number(volumes.confidence()));
    return facts;
  }

  Json json(Model model) throws InputException {
    List<Json> atlases = new ArrayList<>();
    for (Jury.Seat seat : seats) {
      atlases.add(
          new Json()
              .put("name", seat.name())
              .put("used", seat.votes())
              .put("verdict", Verdict.of(seat.doubts(), Evidence.NONE).word())
              .putTexts("reasons", reasons(seat))
              .put("registration", seat.voter().verdict().word())
              .put("likeness", seat.voter().likeness().value())
              .put("agreement", seat.agreement())
              .put("image", input(seat.voter().atlas().image()))
              .put("labels", input(seat.voter().atlas().labels())));
    }
    return Summary.of("label", verdict(), context)
        .put("model", model.toString())
        .put("structures", volumes.found())
        .put("confidence", volumes.confidence())
        .put(
            "inputs",
            new Json().put("image", input(scan.path()).putAll(Summary.geometry(scan.image()))))
        .putObjects("atlases", atlases);
  }

  Report page(Scan shown, Fusion fusion, Palette palette, ColourTable names) {
    float[] codes = new float[fusion.codes().length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = fusion.codes()[i];
    }
    List<Report.Structure> key =
        IntStream.range(1, palette.size()).mapToObj(palette::value).map(names::structure).toList();
    Verdict verdict = verdict();
    return new Report("The labels of " + scan.path().getFileName())
        .verdict(verdict.word(), verdict.reasons(context.wording()), context.warnings())
        .facts(facts())
        .outlines("Outlines", shown, new ScalarImage(shown.grid(), codes), key, context.workers())
        .section(
            "The atlases, worst first",
            Evidence.NONE.withNote(
                "Likeness is that of the registered atlas to the scan. Agreement is the overlap of"
                    + " its labels with those of the other atlases. Both run from 0 to 1."))
        .table(
            List.of("Atlas", "Verdict", "Likeness", "Agreement", "Remarks"),
            seats.stream()
                .sorted(
                    Comparator.comparing(Jury.Seat::votes)
                        .thenComparingDouble(seat -> seat.voter().likeness().value()))
                .map(this::row)
                .toList(),
            _ -> Optional.empty())
        .section("Volumes", Evidence.NONE)
        .table(
            List.of("Label", "Name", "Voxels", "Volume", "Unit", "Confidence"),
            volumes.rows(Report::number),
            _ -> Optional.empty());
  }

  private List<String> row(Jury.Seat seat) {
    return List.of(
        seat.name(),
        seat.standing(),
        Report.number(seat.voter().likeness().value()),
        Report.number(seat.agreement()),
        String.join(" ", reasons(seat)));
  }

  private List<String> reasons(Jury.Seat seat) {
    return seat.doubts().stream().map(doubt -> doubt.text(context.wording())).toList();
  }

  private Json input(Path file) throws InputException {
    return Summary.input(file, context.formats().knownParts(List.of(file)));
  }
}
