package org.isophase.job.merge.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Stitcher;
import org.isophase.assembly.WorkRounds;
import org.isophase.engine.ForkJoin;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.results.ChannelNames;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.Summary;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Makes one image of staining rounds, or aligns the channels of one image. */
@Component(name = "org.isophase.job.merge", property = "service.ranking:Integer=43")
public final class MergeJob implements Job {
  private static final String TIFF = "merged.ome.tif";
  private static final String STORE = "merged.ome.zarr";

  private static final Option<Path> IMAGES =
      Option.input(
              "images",
              "IMAGE",
              "Images or folders of tiles, the reference first. Of one image, the channels are"
                  + " aligned.")
          .operand()
          .repeated();
  private static final Option<String> CHANNEL =
      Option.text(
          "channel",
          "N|NAME",
          "Match on this channel, by its name or its number from 0. Of one image, it is the"
              + " reference.");
  private static final Option<Model> MODEL =
      Option.choice(
          "model", "MODEL", List.of(Model.values()), "What each image may do (default: affine).");
  private static final Option<String> FORMAT =
      Option.choice(
          "format",
          "FORMAT",
          List.of("tiff", "zarr"),
          "Of the merged image: tiff (OME-TIFF, the default) or zarr (OME-Zarr).");

  private static final JobDescription DESCRIPTION =
      JobDescription.of(
              "merge",
              "Merge rounds",
              "Align staining rounds, or an image's channels, into one image.")
          .with(
              IMAGES,
              Options.RESULT_FOLDER,
              CHANNEL,
              MODEL,
              Options.INTERPOLATION,
              FORMAT,
              Options.ZARR_VERSION)
          .with(WorkRounds.OPTIONS);

  private final Stitcher stitcher;

  /** The job, with what lays out folders of tiles for it. */
  @Activate
  public MergeJob(@Reference Stitcher stitcher) {
    this.stitcher = stitcher;
  }

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext outer) throws InputException {
    JobContext context = outer.writing(arguments);
    List<Class<?>> owners = List.of(MergeJob.class, stitcher.getClass());
    if (WorkRounds.serve(owners, arguments, context)) {
      return Outcome.DONE;
    }
    List<Path> inputs = arguments.all(IMAGES);
    List<List<Path>> files = new ArrayList<>();
    for (Path input : inputs) {
      files.add(
          Stain.isTiles(input, context)
              ? stitcher.files(input, context)
              : context.formats().parts(input));
    }
    Path folder = arguments.get(Options.RESULT_FOLDER);
    String name = arguments.find(FORMAT).orElse("").equals("zarr") ? STORE : TIFF;
    Model model = arguments.find(MODEL).orElse(Model.AFFINE);
    Monitor monitor = context.monitor();
    var cache = new ImageCache(context);
    try (Output output =
            Output.folder(
                folder, List.of(name), files.stream().flatMap(List::stream).toList(), context);
        WorkRounds work = new WorkRounds(DESCRIPTION, owners, arguments, context)) {
      List<Stain> rounds =
          Stain.read(inputs, arguments.find(CHANNEL), stitcher, cache, monitor.part(0, 0.2));
      boolean single = inputs.size() == 1;
      int reference =
          single
              ? ChannelNames.find(
                      arguments.find(CHANNEL).orElse("0"),
                      rounds.getFirst().kind(),
                      inputs.getFirst())
                  % rounds.size()
              : 0;
      MergeAlignment found =
          MergeAlignment.find(
              rounds, reference, model, !single, work, cache, monitor.part(0.2, 0.6));
      var merged =
          MergedImage.of(
              rounds,
              found.mappings(),
              arguments.find(Options.INTERPOLATION).orElse(Interpolation.LINEAR));
      work.write(name, merged, merged.open(cache), output, monitor.part(0.6, 0.95));
      List<Verdict> verdicts =
          IntStream.range(0, rounds.size())
              .mapToObj(
                  i ->
                      Verdict.of(
                          Stream.concat(
                                  rounds.get(i).own().doubts().stream(),
                                  found.verdicts().get(i).doubts().stream())
                              .toList()))
              .toList();
      Verdict verdict =
          PoseVerdict.ofAll(rounds.stream().map(round -> round.member().name()).toList(), verdicts);
      Map<String, String> facts = new LinkedHashMap<>();
      facts.put(
          "Aligned",
          verdicts.stream().filter(Verdict::isAligned).count()
              + " of "
              + rounds.size()
              + (single ? " channels" : " images"));
      facts.put("Channels", String.join(", ", merged.names()));
      output.writeReport(
          new MergePage(rounds, reference, found.mappings(), verdicts, cache).page(verdict, facts));
      output.commit(
          Summary.of("merge", verdict, context)
              .put("model", model.toString())
              .put("cameraSpace", single)
              .putObjects(
                  "inputs",
                  ForkJoin.map(
                      inputs.size(),
                      context.workers(),
                      i -> Summary.input(inputs.get(i), files.get(i))))
              .putObjects(
                  "channels",
                  writeTransforms(rounds, found.mappings(), verdicts, model, single, output))
              .putObjects("links", found.linking().json()));
      return Outcome.DONE
          .withFacts(facts)
          .withVerdict(verdict)
          .withFolder(folder)
          .withImage(folder.resolve(name));
    }
  }

  /**
   * Writes each round's transform, and lists the channels. A chromatic shift belongs to the camera,
   * so it counts from the first voxel wherever the stage stood.
   */
  private static List<Json> writeTransforms(
      List<Stain> rounds,
      List<Transform> mappings,
      List<Verdict> verdicts,
      Model model,
      boolean single,
      Output output)
      throws InputException {
    Stain first = rounds.getFirst();
    AffineTransform placed = first.grid().indexToPhysical();
    var shift = AffineTransform.translation(Vectors.times(placed.offset(), single ? -1 : 0));
    var grid = new LargeGrid(first.grid().region(), placed.then(shift));
    List<Json> channels = new ArrayList<>();
    for (int i = 0; i < rounds.size(); i++) {
      Transform transform =
          mappings.get(i) instanceof DisplacementField field
              ? field.between(shift.inverse(), shift)
              : Transform.chain(List.of(shift.inverse(), mappings.get(i), shift));
      String file = output.writeNumbered(i, transform, model, grid, first.kind().isPhysical());
      for (ChannelLook look : rounds.get(i).looks()) {
        channels.add(
            new Json()
                .put("name", look.name())
                .put("input", single ? 0 : i)
                .put("verdict", verdicts.get(i).word())
                .put("transform", file));
      }
    }
    return channels;
  }
}
