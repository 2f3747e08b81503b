package org.isophase.jobs.internal.series;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Json;
import org.isophase.jobs.StabilizeJob;
import org.isophase.jobs.Version;
import org.isophase.jobs.internal.ResultJson;
import org.isophase.report.Report;
import org.isophase.tensor.Workers;

/**
 * The texts of a stabilized series.
 *
 * @param reference a frame's number, or {@code previous}
 */
public record SeriesSummary(
    StabilizeJob job, Model model, String reference, Trace trace, List<String> warnings) {
  /** The lines for the terminal and the page. */
  public Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Frames",
        trace.layout().frames()
            + " of "
            + trace.layout().grid().shape()
            + " voxels, "
            + trace.doubtful().size()
            + " doubtful");
    facts.put(
        "Reference",
        reference.equals(StabilizeJob.PREVIOUS) ? "the previous frame" : "frame " + reference);
    facts.put("Model", model + ", by " + String.join(", ", job.procedure().methods()));
    facts.put(
        "Motion",
        Report.number(steps().getAverage())
            + " "
            + unit()
            + " from frame to frame on average, "
            + Report.number(steps().getMax())
            + " at most");
    return facts;
  }

  /** The text of {@code report.html}. */
  public String page(Workers workers) {
    Grid grid = trace.layout().grid();
    AffineTransform still = AffineTransform.identity(grid.dimension());
    Report report =
        new Report(name() + ", stabilized")
            .verdict(trace.verdict().word(), trace.verdict().reasons(), warnings)
            .facts(facts())
            .section("Motion", trace.plots(unit()));
    if (!trace.doubtful().isEmpty()) {
      report.table(
          List.of("Frame", "Why it is doubtful"),
          trace.doubtful().stream()
              .map(
                  line -> List.of(Integer.toString(line.frame()), String.join(" ", line.reasons())))
              .toList(),
          _ -> Optional.empty());
    }
    return report
        .gallery(
            "The mean frame, which motion blurs",
            grid,
            List.of(
                new Report.Exhibit("Before", trace.sum(false), still),
                new Report.Exhibit("After", trace.sum(true), still)),
            workers)
        .finish("Isophase " + Version.CURRENT);
  }

  /** The text of {@code result.json}. */
  public String json(String checksum) {
    return Json.of(
        json -> {
          ResultJson.begin(json, trace.verdict(), warnings);
          json.name("job")
              .value("stabilize")
              .name("model")
              .value(model.toString())
              .name("reference")
              .value(reference);
          Json.strings(json.name("methods"), job.procedure().methods());
          Json.strings(json.name("settings"), job.procedure().settings());
          Json.number(
              json.name("channel"),
              job.channel().isPresent() ? job.channel().getAsInt() : Double.NaN);
          json.name("interpolation").value(job.interpolation().toString());
          Json.numbers(
              json.name("doubtfulFrames"),
              trace.doubtful().stream().mapToDouble(Trace.Line::frame).toArray());
          Json.number(json.name("displacement").beginObject().name("mean"), steps().getAverage());
          Json.number(json.name("maximum"), steps().getMax());
          json.endObject()
              .name("inputs")
              .beginObject()
              .name("series")
              .beginObject()
              .name("name")
              .value(name())
              .name("sha256")
              .value(checksum);
          Json.geometry(json, trace.layout());
          json.endObject().endObject().endObject();
        });
  }

  private DoubleSummaryStatistics steps() {
    return Arrays.stream(trace.displacements()).skip(1).summaryStatistics();
  }

  private String name() {
    return String.valueOf(job.series().toAbsolutePath().normalize().getFileName());
  }

  private String unit() {
    return ImageFile.unitOf(trace.layout());
  }
}
