package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Plane;
import org.isophase.engine.Procedure;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/**
 * Merges scans that are each thick along another axis into one sharp volume, in the space of the
 * first.
 */
@Component(name = "org.isophase.job.fuse", property = "service.ranking:Integer=50")
public final class FuseJob implements Job {
  /** The paper's method. */
  private static final String METHOD = "hosvd";

  private static final String FUSED = "fused.nii.gz";
  private static final Option<Path> FIRST =
      Option.input(
              "first",
              "FIRST",
              "The scan whose position, field of view and intensities the result takes.")
          .operand();
  private static final Option<Path> OTHERS =
      Option.input("others", "IMAGE", "One or more other scans of the same contrast.")
          .operand()
          .repeated();
  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "fuse",
              "Fuse scans",
              "Merge scans that are thick along different axes into one sharp volume.")
          .with(FIRST, OTHERS, Options.RESULT_FOLDER)
          .with(
              Options.procedure(
                  "translation, or rigid if the scans are turned",
                  METHOD + ", or auto if a model is named"));

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext context) throws InputException {
    List<Path> scans =
        Stream.concat(Stream.of(arguments.get(FIRST)), arguments.all(OTHERS).stream()).toList();
    Path folder = arguments.get(Options.RESULT_FOLDER);
    try (Output output =
        Output.folder(folder, List.of(FUSED), context.formats().knownParts(scans), context)) {
      return fuse(scans, aligner(arguments, context), output, context)
          .withFolder(folder)
          .withImage(folder.resolve(FUSED));
    }
  }

  /** With a model or a method of the user's, or else the paper's shift once any turn is undone. */
  private static Aligner aligner(Arguments arguments, JobContext context) throws InputException {
    Procedure named = Options.procedure(arguments, Procedure.DEFAULT.withMethods(List.of()));
    String fallback = named.model().isPresent() ? Procedure.AUTO : METHOD;
    return new Aligner(
        named.methods().isEmpty() ? named.withMethods(List.of(fallback)) : named,
        named.model().isEmpty() && named.methods().isEmpty(),
        context);
  }

  private static Outcome fuse(List<Path> scans, Aligner aligner, Output output, JobContext context)
      throws InputException {
    List<RegisteredScan> members = new ArrayList<>();
    for (Path path : scans) {
      context
          .monitor()
          .progress(0.5 * members.size() / scans.size(), "registering " + path.getFileName());
      members.add(aligner.align(read(path, members, context), members.stream().findFirst()));
    }
    Grid grid = FineGrid.of(members, context);
    context.monitor().progress(0.5, "merging");
    List<Fusion> channels = new ArrayList<>();
    Image first = members.getFirst().file().image();
    int count = Dyes.count(first);
    for (int channel = 0; channel < count; channel++) {
      Monitor part =
          context.monitor().part(0.5 + 0.4 * channel / count, 0.5 + 0.4 * (channel + 1) / count);
      channels.add(Fusion.of(members, Dyes.of(members, channel, context.workers()), grid, part));
    }
    var summary = new FusionSummary(members, channels.getFirst(), context);
    List<Samples> planes =
        channels.stream()
            .map(
                fusion -> Samples.of(PixelType.FLOAT32, fusion.image().values(), context.workers()))
            .toList();
    Image fused =
        Image.of(
                grid.in(first.grid().space()),
                count > 1 ? Channels.MULTIPLE : Channels.GREY,
                1,
                planes)
            .withPhysical(first.isPhysical());
    Json json = new Json();
    ForkJoin.run(
        context.workers(),
        () -> output.write(FUSED, fused),
        () -> output.writeReport(summary.page()),
        () -> json.putAll(summary.json()));
    output.commit(json);
    return Outcome.DONE.withFacts(summary.facts()).withVerdict(summary.verdict());
  }

  private static ImageFile read(Path path, List<RegisteredScan> earlier, JobContext context)
      throws InputException {
    ImageFile file =
        context.formats().readImage(path, context.formatContext().reserving(Plan.BYTES_PER_VOXEL));
    Grid grid = file.image().grid();

    if (file.image().frames() > 1 || Plane.isFlat(grid)) {
      throw new InputException(
          path,
          Plane.isFlat(grid) ? "it is a single slice" : "it is a series",
          "give single volumes");
    }
    if (!earlier.isEmpty() && earlier.getFirst().scan().grid().dimension() != grid.dimension()) {
      throw new InputException(
          path,
          "it has other dimensions than " + earlier.getFirst().name(),
          "give only volumes, or only pictures");
    }
    Dyes.check(file, earlier.isEmpty() ? file : earlier.getFirst().file());
    return file;
  }
}
