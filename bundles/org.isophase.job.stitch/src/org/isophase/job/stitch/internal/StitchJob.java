package org.isophase.job.stitch.internal;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.assembly.Restart;
import org.isophase.assembly.WorkRounds;
import org.isophase.engine.Engine;
import org.isophase.engine.ForkJoin;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Summary;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.osgi.service.component.annotations.Component;

/** Puts overlapping tiles together into one mosaic. */
@Component(name = "org.isophase.job.stitch", property = "service.ranking:Integer=45")
public final class StitchJob implements Job {
  static final String STORE = "stitched.ome.zarr";

  private static final String TIFF = "stitched.ome.tif";
  private static final String TABLE = "tiles.csv";
  private static final String FRAMES = "tiles-over-time.csv";

  /** Tiles that share less do not match; those that share more have hardly moved. */
  private static final int LEAST_OVERLAP = 1;

  private static final int GREATEST_OVERLAP = 95;

  private static final Option<Path> TILES =
      Option.input(
              "tiles",
              "TILES",
              "A folder of images, Fiji's TileConfiguration.txt, a table with the columns name, x,"
                  + " y and perhaps z, or one file with many positions.")
          .operand();
  private static final Option<Double> OVERLAP =
      Option.number(
          "overlap",
          "PERCENT",
          "About how much neighbours share. It narrows the search for tiles with no positions.");
  private static final Option<String> CHANNEL =
      Option.text(
          "channel",
          "N|NAME",
          "Match on this channel, by its name or its number from 0 (default: the sum of all).");
  private static final String NO_SHADING = "none";
  private static final String SMOOTH = "smooth";
  private static final Option<String> SHADING =
      Option.text(
              "shading",
              "none|smooth|FLAT",
              "What to correct: nothing, the smooth shading that the overlaps prove (the default),"
                  + " or what an image of an empty field shows.")
          .suggesting(NO_SHADING, SMOOTH);
  private static final Option<String> FORMAT =
      Option.choice(
          "format",
          "FORMAT",
          List.of("zarr", "tiff"),
          "Of the mosaic: zarr (OME-Zarr, the default) or tiff (OME-TIFF).");

  private static final Option<Path> START = Restart.option(TABLE);
  private static final List<Class<?>> OWNERS = List.of(StitchJob.class);

  private static final JobDescription DESCRIPTION =
      JobDescription.of("stitch", "Stitch tiles", "Put overlapping tiles together into one mosaic.")
          .with(
              TILES,
              Options.RESULT_FOLDER,
              OVERLAP,
              CHANNEL,
              SHADING,
              START,
              FORMAT,
              Options.ZARR_VERSION)
          .with(WorkRounds.OPTIONS);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext outer) throws InputException {
    JobContext context = outer.writing(arguments);
    if (WorkRounds.serve(OWNERS, arguments, context)) {
      return Outcome.DONE;
    }
    TileCache cache = new TileCache(context, arguments.find(CHANNEL));
    OptionalDouble overlap = overlap(arguments);
    Optional<Path> flat = flat(arguments);
    List<Path> others = flat.isPresent() ? context.formats().parts(flat.get()) : List.of();
    TileList listing = TileList.of(arguments.get(TILES), others, context);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<String> names = List.of(STORE, TIFF, TABLE, TileConfiguration.REGISTERED);
    List<Path> inputs =
        Stream.of(listing.files(), others, arguments.all(START)).flatMap(List::stream).toList();
    Linker linker = new Linker(cache, context.engine());
    boolean smooth = arguments.find(SHADING).orElse(SMOOTH).equals(SMOOTH);
    var stitching =
        new Stitching(cache, linker, overlap, smooth, flat, arguments.find(START), context);
    try (Output output = Output.folder(folder, names, inputs, context);
        WorkRounds rounds = new WorkRounds(DESCRIPTION, OWNERS, arguments, context)) {
      Monitor monitor = context.monitor();
      Map<String, TileList> wells = Wells.of(listing, cache, linker, monitor.part(0, 0));
      Layout.Measurer measurer =
          rounds.isDistributed()
              ? new ClusterLinker(rounds, linker, arguments.find(CHANNEL), context)
              : linker::link;
      var plate = new Plate();
      for (var well : wells.entrySet()) {
        double done = 0.97 * plate.size() / wells.size();
        Monitor part = monitor.part(done, done + 0.97 / wells.size());
        StitchSummary summary = stitching.of(well.getValue(), measurer, part.part(0, 0.5));
        String prefix = well.getKey().isEmpty() ? "" : well.getKey() + "/";
        String image = prefix + (arguments.find(FORMAT).orElse("").equals("tiff") ? TIFF : STORE);
        Path written =
            rounds.write(
                image, summary.mosaic().recipe(), summary.mosaic(), output, part.part(0.5, 1));
        writeLists(summary, prefix, output);
        var page = new StitchPage(summary, context);
        if (prefix.isEmpty()) {
          Json result = new Json();
          ForkJoin.run(
              context.workers(),
              () -> output.writeReport(page.page(written, context.warnings())),
              () -> result.putAll(json(summary.verdict(), listing, context)));
          Json options =
              Restart.options(
                  arguments,
                  TILES,
                  List.of(OVERLAP, CHANNEL, SHADING, FORMAT, Options.ZARR_VERSION));
          output.commit(result.put("options", options).putAll(summary.json()));
          return Outcome.DONE
              .withFacts(summary.facts())
              .withVerdict(summary.verdict())
              .withImage(folder.resolve(image))
              .withFolder(folder);
        }
        String html = page.page(written, List.of()).finish("Isophase " + Engine.version());
        output.write(prefix + ResultFolder.REPORT, file -> Files.writeString(file, html));
        plate.add(well.getKey(), summary);
      }
      output.writeReport(plate.page(context));
      output.commit(json(plate.verdict(), listing, context).putObjects("wells", plate.json()));
      return Outcome.DONE.withFacts(plate.facts()).withVerdict(plate.verdict()).withFolder(folder);
    }
  }

  private static void writeLists(StitchSummary summary, String prefix, Output output)
      throws InputException {
    output.write(prefix + TABLE, summary::writeTable);
    if (summary.layouts().frames().size() > 1) {
      output.write(prefix + FRAMES, summary::writeFrames);
    }
    String text =
        TileConfiguration.text(summary.set().tiles(), summary.found().solution().origins());
    output.write(prefix + TileConfiguration.REGISTERED, file -> Files.writeString(file, text));
  }

  private static Json json(Verdict verdict, TileList listing, JobContext context)
      throws InputException {
    List<Path> files = listing.entries().stream().map(TileList.Entry::file).distinct().toList();
    context.monitor().progress(0.97, "writing the report");
    List<Json> inputs = Summary.inputs(files, context);
    return Summary.of("stitch", verdict, context).putObjects("inputs", inputs);
  }

  private static Optional<Path> flat(Arguments arguments) throws InputException {
    String choice = arguments.find(SHADING).orElse(SMOOTH);
    if (choice.equals(SMOOTH) || choice.equals(NO_SHADING)) {
      return Optional.empty();
    }
    if (!new File(choice).exists()) {
      throw SHADING.refusal(
          choice, "there is no such file", "give none, smooth, or an image of an empty field");
    }
    return Optional.of(Path.of(choice));
  }

  private static OptionalDouble overlap(Arguments arguments) throws InputException {
    if (!arguments.has(OVERLAP)) {
      return OptionalDouble.empty();
    }
    double percent = arguments.get(OVERLAP);
    if (!(percent >= LEAST_OVERLAP && percent <= GREATEST_OVERLAP)) {
      throw OVERLAP.refusal(
          arguments.texts(OVERLAP).getLast(),
          "the value is not allowed",
          "give a percentage from " + LEAST_OVERLAP + " to " + GREATEST_OVERLAP);
    }
    return OptionalDouble.of(percent / 100);
  }
}
