package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isophase.api.Evidence;
import org.isophase.api.Scan;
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
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The texts of a fusion. */
record FusionSummary(List<RegisteredScan> members, Fusion fusion, JobContext context) {
  private static final int MAP_SIDE = 65;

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

  /** The lines for the terminal and the page. */
  Map<String, String> facts() {
    Grid grid = fusion.image().grid();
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
                      + Report.number(fusion.gains().get(i))));
    }
    List<String> resampled =
        members.stream().filter(this::isResampled).map(RegisteredScan::name).toList();
    facts.put(
        "Frame",
        resampled.isEmpty()
            ? "the scans share one, so phase ramps alone moved them"
            : "rotated or of another field of view, and so first resampled to a common frame: "
                + String.join(", ", resampled));
    facts.put(
        "Result",
        grid.shape()
            + " voxels, with "
            + Math.round(100 * fusion.coverage())
            + " % of their k-space measured");
    return facts;
  }

  /** The content of {@code report.html}. */
  Report page() {
    Workers workers = context.workers();
    Grid grid = fusion.image().grid();
    AffineTransform still = AffineTransform.identity(grid.dimension());
    List<Report.Exhibit> exhibits =
        new ArrayList<>(
            List.of(new Report.Exhibit("Fused", Scan.of(fusion.image(), workers), still)));
    members.forEach(
        member ->
            exhibits.add(
                new Report.Exhibit(
                    member.name() + ", " + Summary.describe(member.file().image()),
                    member.scan(),
                    member.firstToScan())));
    ScalarImage map = coverage();
    return new Report(
            "Fusion of "
                + members.stream().map(RegisteredScan::name).collect(Collectors.joining(", ")))
        .verdict(verdict().word(), verdict().reasons(context.wording()), context.warnings())
        .facts(facts())
        .gallery("The result and its inputs", grid, exhibits, workers)
        .gallery(
            "Coverage of k-space",
            map.grid(),
            List.of(
                new Report.Exhibit(
                    "Planes through frequency 0. White is measured by every scan, and black by"
                        + " none.",
                    Scan.of(map, workers),
                    still)),
            workers)
        .stages(members.stream().flatMap(member -> member.stages().stream()).toList());
  }

  /** The content of {@code result.json}. */
  Json json() throws InputException {
    List<Json> scans = new ArrayList<>();
    for (RegisteredScan member : members) {
      ImageFile file = member.file();
      scans.add(
          Summary.input(file.path(), file.format().parts(file.path()))
              .putAll(Summary.geometry(file.image()))
              .put("verdict", member.verdict().word())
              .put("resampled", isResampled(member))
              .put("fixedToMoving", member.firstToScan().rows())
              .put("gain", fusion.gains().get(scans.size()))
              .putObjects("stages", Summary.stages(member.stages())));
    }
    return Summary.of("fuse", verdict(), context)
        .put("resampled", members.stream().anyMatch(this::isResampled))
        .putTexts("notes", List.of("Frame: " + facts().get("Frame") + "."))
        .put("coverage", fusion.coverage())
        .putObjects("scans", scans);
  }

  private boolean isResampled(RegisteredScan member) {
    return !ZeroFilling.sharesLattice(member.placed(), fusion.image().grid());
  }

  /** How many scans cover each frequency, on a small grid that reaches a little beyond them. */
  private ScalarImage coverage() {
    Grid fine = fusion.image().grid();
    int[] lengths = new int[fine.dimension()];
    Arrays.fill(lengths, MAP_SIDE);
    Grid grid =
        fine.resized(
            Shape.of(lengths),
            Arrays.stream(fine.spacings()).map(spacing -> 1 / spacing).toArray());
    float[] counts = new float[grid.shape().size()];
    float[] weight = new float[1];
    for (RegisteredScan member : members) {
      Band band = Band.of(member.placed(), fine);
      for (int i = 0; i < counts.length; i++) {
        int[] index = Arrays.copyOf(grid.shape().index(i), 3);
        Arrays.setAll(
            index,
            axis ->
                axis < lengths.length
                    ? (int)
                        Math.round(
                            1.1
                                * (index[axis] - MAP_SIDE / 2)
                                * fine.shape().length(axis)
                                / MAP_SIDE)
                    : 0);
        band.weigh(index[0], index[1], index[2], weight);
        counts[i] += weight[0];
      }
    }
    return new ScalarImage(grid, counts);
  }
}
