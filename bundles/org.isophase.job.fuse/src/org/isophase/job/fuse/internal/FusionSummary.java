package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isophase.api.Evidence;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * What the report and the summary say of any fusion.
 *
 * @param fused its first channel, or an overview
 * @param gains the factor that brought each scan to the first one's intensities
 */
record FusionSummary(
    List<RegisteredScan> members, ScalarImage fused, List<Double> gains, JobContext context) {
  /** Doubtful if the registration of any scan is. */
  Verdict verdict() {
    return Verdict.of(
        members.stream()
            .flatMap(
                member ->
                    member.verdict().doubts().stream()
                        .map(doubt -> doubt.prefixed(member.name() + ": ")))
            .toList(),
        Evidence.NONE);
  }

  /** A line for each scan, for the terminal and the page. */
  Map<String, String> facts() {
    Grid grid = fused.grid();
    Map<String, String> facts = new LinkedHashMap<>();
    for (int i = 0; i < members.size(); i++) {
      RegisteredScan member = members.get(i);
      facts.put(
          "Scan " + (i + 1),
          member.name()
              + (i == 0
                  ? ", which stays where it is"
                  : ", "
                      + Motion.of(member.firstToScan(), grid.centre())
                          .describe(member.file().unit())
                      + ", times "
                      + Report.number(gains.get(i))));
    }
    return facts;
  }

  /** The start of {@code report.html}. */
  Report page(Map<String, String> facts) {
    Workers workers = context.workers();
    Grid grid = fused.grid();
    AffineTransform still = AffineTransform.identity(grid.dimension());
    List<Report.Exhibit> exhibits =
        new ArrayList<>(List.of(new Report.Exhibit("Fused", Scan.of(fused, workers), still)));
    members.forEach(
        member ->
            exhibits.add(
                new Report.Exhibit(
                    member.name()
                        + ", "
                        + Summary.describe(member.file().image(), member.file().full()),
                    member.scan(),
                    member.firstToScan())));
    return context
        .report(
            "Fusion of "
                + members.stream().map(RegisteredScan::name).collect(Collectors.joining(", ")),
            verdict(),
            facts)
        .gallery("The result and its inputs", grid, exhibits, workers);
  }

  List<Stage> stages() {
    return members.stream().flatMap(member -> member.stages().stream()).toList();
  }

  /** The content of {@code result.json}. */
  Json json(Predicate<RegisteredScan> resampled) throws InputException {
    List<Json> scans = new ArrayList<>();
    for (RegisteredScan member : members) {
      ImageFile file = member.file();
      scans.add(
          Summary.input(file.path(), file.format().parts(file.path()))
              .putAll(Summary.geometry(file.image(), file.full()))
              .put("verdict", member.verdict().word())
              .put("resampled", resampled.test(member))
              .put("fixedToMoving", member.firstToScan().rows())
              .put("gain", gains.get(scans.size()))
              .putObjects("stages", Summary.stages(member.stages())));
    }
    return Summary.of("fuse", verdict(), context)
        .put("resampled", members.stream().anyMatch(resampled))
        .putObjects("scans", scans);
  }
}
