package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Outcome;

/** Fuses MR scans with thick slices in k-space, as the paper does. */
record KSpaceFusion(Aligner aligner, JobContext context) {
  static final String NAME = "fused.nii.gz";

  /** A fine voxel is held as several complex and real numbers at once. */
  private static final double BYTES_PER_VOXEL = 40;

  private static final int MAP_SIDE = 65;

  Outcome run(ImageFile first, List<Path> others, Output output) throws InputException {
    List<RegisteredScan> members = new ArrayList<>();
    for (Path path : Stream.concat(Stream.of(first.path()), others.stream()).toList()) {
      context
          .monitor()
          .progress(
              0.5 * members.size() / (others.size() + 1), "registering " + path.getFileName());
      ImageFile file = members.isEmpty() && first.full().isEmpty() ? first : read(path);
      if (file.image().frames() > 1) {
        throw new InputException(path, "it is a series", "give single volumes");
      }
      RegisteredScan.check(file, first);
      members.add(aligner.align(file, members.stream().findFirst()));
    }
    Grid grid = grid(members);
    context.monitor().progress(0.5, "merging");
    List<Fusion> channels = new ArrayList<>();
    int count = Dyes.count(first.image());
    for (int channel = 0; channel < count; channel++) {
      Monitor part =
          context.monitor().part(0.5 + 0.4 * channel / count, 0.5 + 0.4 * (channel + 1) / count);
      channels.add(Fusion.of(members, Dyes.of(members, channel, context.workers()), grid, part));
    }
    List<Samples> planes =
        channels.stream()
            .map(
                fusion -> Samples.of(PixelType.FLOAT32, fusion.image().values(), context.workers()))
            .toList();
    Image fused =
        Image.of(grid, count > 1 ? Channels.MULTIPLE : Channels.GREY, 1, planes)
            .withPhysical(first.image().isPhysical());
    return write(fused, members, channels.getFirst(), output);
  }

  private ImageFile read(Path path) throws InputException {
    return context
        .formats()
        .readImage(path, context.formatContext().reserving(Plan.BYTES_PER_VOXEL));
  }

  private Grid grid(List<RegisteredScan> members) throws InputException {
    LargeGrid fine = FineGrid.of(members);
    RegisteredScan first = members.getFirst();
    context
        .formatContext()
        .reserving(BYTES_PER_VOXEL + 5 * members.size())
        .checkSize(first.file().path(), fine.region().voxels(), 1, PixelType.FLOAT64);
    if (fine.region().shape().equals(first.scan().grid().shape())) {
      context.warn(
          first.file().path(),
          "no other scan is finer along any of its axes, so fusing only averages them; "
              + Remedy.of("if they are a microscope's views, weigh them by their sharpness")
                  .with("weights", FuseJob.SHARPNESS)
                  .text(context.wording()));
    }
    return fine.whole();
  }

  private Outcome write(Image fused, List<RegisteredScan> members, Fusion fusion, Output output)
      throws InputException {
    Grid grid = fused.grid();
    Predicate<RegisteredScan> resampled =
        member -> !ZeroFilling.sharesLattice(member.placed(), grid);
    List<String> names = members.stream().filter(resampled).map(RegisteredScan::name).toList();
    String frame =
        names.isEmpty()
            ? "the scans share one, so phase ramps alone moved them"
            : "rotated or of another field of view, and so first resampled to a common frame: "
                + String.join(", ", names);
    var summary = new FusionSummary(members, fusion.image(), fusion.gains(), context);
    Map<String, String> facts = summary.facts();
    facts.put("Frame", frame);
    facts.put(
        "Result",
        grid.shape()
            + " voxels, with "
            + Math.round(100 * fusion.coverage())
            + " % of their k-space measured");
    Json json = new Json();
    ForkJoin.run(
        context.workers(),
        () -> output.write(NAME, fused),
        () -> output.writeReport(page(summary, facts)),
        () -> json.putAll(summary.json(resampled)));
    output.commit(
        json.put("weights", FuseJob.K_SPACE)
            .putTexts("notes", List.of("Frame: " + frame + "."))
            .put("coverage", fusion.coverage()));
    return Outcome.DONE.withFacts(facts).withVerdict(summary.verdict());
  }

  private Report page(FusionSummary summary, Map<String, String> facts) {
    ScalarImage map = coverage(summary.members(), summary.fused().grid());
    var exhibit =
        new Report.Exhibit(
            "Planes through frequency 0. White is measured by every scan, and black by none.",
            Scan.of(map, context.workers()),
            AffineTransform.identity(map.grid().dimension()));
    return summary
        .page(facts)
        .gallery("Coverage of k-space", map.grid(), List.of(exhibit), context.workers())
        .stages(summary.stages());
  }

  /** How many scans cover each frequency, on a small grid that reaches a little beyond them. */
  private static ScalarImage coverage(List<RegisteredScan> members, Grid fine) {
    Grid grid =
        fine.resized(
            fine.shape().map(_ -> MAP_SIDE),
            Arrays.stream(fine.spacings()).map(spacing -> 1 / spacing).toArray());
    float[] counts = new float[grid.shape().size()];
    int[][] frequencies = {{0}, {0}, {0}};
    for (int axis = 0; axis < fine.dimension(); axis++) {
      double step = 1.1 * fine.shape().length(axis) / MAP_SIDE;
      frequencies[axis] =
          IntStream.range(0, MAP_SIDE)
              .map(i -> (int) Math.round(step * (i - MAP_SIDE / 2)))
              .toArray();
    }
    int lowest = frequencies[0][0];
    float[] weights = new float[frequencies[0][MAP_SIDE - 1] - lowest + 1];
    for (RegisteredScan member : members) {
      Band band = Band.of(member.placed(), fine);
      for (int row = 0; row < counts.length / MAP_SIDE; row++) {
        band.weigh(lowest, frequencies[1][row % MAP_SIDE], frequencies[2][row / MAP_SIDE], weights);
        for (int x = 0; x < MAP_SIDE; x++) {
          counts[row * MAP_SIDE + x] += weights[frequencies[0][x] - lowest];
        }
      }
    }
    return new ScalarImage(grid, counts);
  }
}
