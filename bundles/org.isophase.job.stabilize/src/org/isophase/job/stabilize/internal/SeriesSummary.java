package org.isophase.job.stabilize.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.LazyImage;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;

/** The texts of a stabilized series. */
record SeriesSummary(
    Stabilization job, Model model, Reference reference, MotionTable motion, JobContext context) {
  /** The lines for the terminal and the page. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Frames",
        motion.layout().frames()
            + " of "
            + motion.layout().grid().shape()
            + " voxels, "
            + motion.doubtful().size()
            + " doubtful");
    facts.put(
        "Reference",
        switch (word()) {
          case Stabilization.PREVIOUS -> "the previous frame";
          case Stabilization.MEAN ->
              "the mean of "
                  + reference.members().size()
                  + " frames, in the pose of frame "
                  + reference.frame();
          default -> "frame " + reference.frame();
        });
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

  /** The content of {@code report.html}. */
  Report page() {
    Grid grid = motion.layout().grid();
    AffineTransform still = AffineTransform.identity(grid.dimension());
    Report report =
        context
            .report(name() + ", stabilized", motion.verdict(), facts())
            .section("Motion", motion.plots(unit()));
    if (!motion.doubtful().isEmpty()) {
      report.table(
          List.of("Frame", "Why it is doubtful"),
          motion.doubtful().stream()
              .map(
                  line ->
                      List.of(
                          Integer.toString(line.frame()),
                          String.join(" ", line.verdict().reasons(context.wording()))))
              .toList());
    }
    return report.gallery(
        "The mean frame, which motion blurs",
        grid,
        List.of(
            new Report.Exhibit("Before", motion.sum(false), still),
            new Report.Exhibit("After", motion.sum(true), still)),
        context.workers());
  }

  /** The content of {@code result.json}, with the series' name and checksum as they are given. */
  Json json(Json input, Optional<LazyImage> full) throws InputException {
    return Summary.of("stabilize", motion.verdict(), context)
        .put("model", model.toString())
        .put("reference", word())
        .put("referenceFrame", reference.frame())
        .put("emptyFrames", reference.empty())
        .put("cameraPattern", !reference.instrument().pattern().isEmpty())
        .putTexts("methods", job.procedure().methods())
        .putTexts("settings", job.procedure().settings())
        .put("channel", job.channelIn(motion.layout()).map(Integer::doubleValue).orElse(Double.NaN))
        .put("interpolation", job.interpolation().toString())
        .put(
            "doubtfulFrames",
            motion.doubtful().stream().mapToDouble(MotionTable.Line::frame).toArray())
        .put(
            "displacement",
            new Json().put("mean", steps().getAverage()).put("maximum", steps().getMax()))
        .put(
            "inputs",
            new Json().put("series", input.putAll(Summary.geometry(motion.layout(), full))));
  }

  /** A frame's number, {@code mean} or {@code previous}. */
  private String word() {
    if (job.reference().equals(Stabilization.PREVIOUS)) {
      return Stabilization.PREVIOUS;
    }
    return reference.mean().isPresent() ? Stabilization.MEAN : Integer.toString(reference.frame());
  }

  private DoubleSummaryStatistics steps() {
    return Arrays.stream(motion.displacements()).skip(1).summaryStatistics();
  }

  private String name() {
    return String.valueOf(job.series().toAbsolutePath().normalize().getFileName());
  }

  private String unit() {
    return ImageFile.unitOf(motion.layout());
  }
}
