package org.isophase.jobs.internal.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isophase.api.Evidence;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.jobs.Json;
import org.isophase.jobs.Motion;
import org.isophase.jobs.Verdict;
import org.isophase.jobs.Version;
import org.isophase.jobs.internal.Checksum;
import org.isophase.jobs.internal.ResultJson;
import org.isophase.report.Report;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** The texts of a fusion. */
public record FusionSummary(List<Member> members, Fusion fusion, List<String> warnings) {
  private static final int MAP_SIDE = 65;

  /** Doubtful if the registration of any scan is. */
  public Verdict verdict() {
    return new Verdict(
        members.stream()
            .flatMap(
                member ->
                    member.verdict().reasons().stream()
                        .map(reason -> member.name() + ": " + reason))
            .toList(),
        Evidence.NONE);
  }

  /** The lines for the terminal and the page. */
  public Map<String, String> facts() {
    Grid grid = fusion.image().grid();
    Map<String, String> facts = new LinkedHashMap<>();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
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
    List<String> resampled = members.stream().filter(this::isResampled).map(Member::name).toList();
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

  /** The text of {@code report.html}. */
  public String page(Workers workers) {
    Grid grid = fusion.image().grid();
    AffineTransform still = AffineTransform.identity(grid.dimension());
    List<Report.Exhibit> exhibits =
        new ArrayList<>(
            List.of(new Report.Exhibit("Fused", Scan.of(fusion.image(), workers), still)));
    members.forEach(
        member ->
            exhibits.add(
                new Report.Exhibit(
                    member.name() + ", " + member.file().describe(),
                    member.scan(),
                    member.firstToScan())));
    ScalarImage map = coverage();
    return new Report(
            "Fusion of " + members.stream().map(Member::name).collect(Collectors.joining(", ")))
        .verdict(verdict().word(), verdict().reasons(), warnings)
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
        .stages(members.stream().flatMap(member -> member.stages().stream()).toList())
        .finish("Isophase " + Version.CURRENT);
  }

  /** The text of {@code result.json}. */
  public String json() throws InputException {
    List<String> checksums = new ArrayList<>();
    for (Member member : members) {
      checksums.add(Checksum.of(member.file().format().parts(member.file().path())));
    }
    return Json.of(
        json -> {
          ResultJson.begin(json, verdict(), warnings);
          json.name("job")
              .value("fuse")
              .name("resampled")
              .value(members.stream().anyMatch(this::isResampled));
          Json.strings(json.name("notes"), List.of("Frame: " + facts().get("Frame") + "."));
          Json.number(json.name("coverage"), fusion.coverage());
          json.name("scans").beginArray();
          for (int i = 0; i < members.size(); i++) {
            Member member = members.get(i);
            json.beginObject()
                .name("name")
                .value(member.name())
                .name("sha256")
                .value(checksums.get(i));
            Json.geometry(json, member.file().image());
            json.name("verdict")
                .value(member.verdict().word())
                .name("resampled")
                .value(isResampled(member));
            Json.matrix(json.name("fixedToMoving"), member.firstToScan());
            Json.number(json.name("gain"), fusion.gains().get(i));
            ResultJson.stages(json.name("stages"), member.stages());
            json.endObject();
          }
          json.endArray().endObject();
        });
  }

  private boolean isResampled(Member member) {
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
    for (Member member : members) {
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
