package org.isophase.job.stitch.internal;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.Meaning;
import org.isophase.results.Output;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.osgi.service.component.annotations.Component;

/** Puts overlapping tiles together into one mosaic. */
@Component(name = "org.isophase.job.stitch", property = "service.ranking:Integer=45")
public final class StitchJob implements Job {
  static final String STORE = "stitched.ome.zarr";

  private static final String TIFF = "stitched.ome.tif";
  private static final String TABLE = "tiles.csv";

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
  private static final Option<Integer> CHANNEL =
      Option.integer(
          "channel",
          0,
          Integer.MAX_VALUE,
          "Match on this channel, counted from 0 (default: the sum of all).");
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

  static final JobDescription DESCRIPTION =
      JobDescription.of("stitch", "Stitch tiles", "Put overlapping tiles together into one mosaic.")
          .with(
              TILES, Options.RESULT_FOLDER, OVERLAP, CHANNEL, SHADING, FORMAT, Options.ZARR_VERSION)
          .with(Shard.SPARK, Shard.OPTION, Shares.ORDER);

  @Override
  public JobDescription description() {
    return DESCRIPTION;
  }

  @Override
  public Outcome run(Arguments arguments, JobContext outer) throws InputException {
    JobContext context = outer.writing(arguments);
    Shard shard = Shard.of(arguments);
    TileCache cache = TileCache.of(context, arguments.find(CHANNEL).orElse(Pixels.ALL_CHANNELS));
    if (arguments.has(Shares.ORDER)) {
      Shares.serve(arguments.get(Shares.ORDER), shard, cache, context);
      return Outcome.DONE;
    }
    if (arguments.has(Shard.OPTION)) {
      throw new InputException(
          OptionValue.of(Shard.OPTION.key()),
          "a mosaic's shards need a driver",
          Remedy.of("leave it out, and run them").with(Shard.SPARK.key()));
    }
    OptionalDouble overlap = overlap(arguments);
    Optional<Path> flat = flat(arguments);
    List<Path> others = flat.isPresent() ? context.formats().parts(flat.get()) : List.of();
    TileList listing = TileList.of(arguments.get(TILES), others, context);
    Path folder = arguments.get(Options.RESULT_FOLDER);
    List<String> names = List.of(STORE, TIFF, TABLE, TileConfiguration.REGISTERED);
    List<Path> inputs = Stream.concat(listing.files().stream(), others.stream()).toList();
    try (Output output = Output.folder(folder, names, inputs, context)) {
      TileSet set = TileSet.read(listing, overlap, cache, context.monitor().part(0, 0.15));
      return stitch(set, cache, arguments, output, context).withFolder(folder);
    }
  }

  private static Outcome stitch(
      TileSet set, TileCache cache, Arguments arguments, Output output, JobContext context)
      throws InputException {
    Monitor monitor = context.monitor();
    List<Tile> tiles = set.tiles();
    String name = arguments.find(FORMAT).orElse("").equals("tiff") ? TIFF : STORE;
    boolean spark = arguments.has(Shard.SPARK);
    Linker linker = new Linker(tiles, cache, context.engine());
    Image kind = cache.get(tiles.getFirst()).image();
    Optional<Path> flat = flat(arguments);
    // Whoever gives a flat field knows that the values are light.
    Meaning meaning =
        flat.isPresent() && set.meaning() == Meaning.APPARENT_LABELS
            ? Meaning.INTENSITIES
            : set.meaning();
    if (flat.isPresent() && meaning != Meaning.INTENSITIES) {
      throw new InputException(
          flat.get(), "the tiles hold no intensities to correct", "give no flat field");
    }
    List<Shading> shadings =
        flat.isPresent()
            ? Shading.ofFlat(flat.get(), context.read(flat.get()).image(), tiles, kind)
            : List.of();
    Layout.Found found;
    MosaicImage mosaic;
    Path written;
    try (Shares shares = new Shares(arguments, tiles, linker, context)) {
      found =
          Layout.find(set, cache, linker, spark ? shares : linker::link, monitor.part(0.15, 0.45));
      if (meaning == Meaning.INTENSITIES && arguments.find(SHADING).orElse(SMOOTH).equals(SMOOTH)) {
        shadings =
            ShadingFit.of(tiles, found.solution().kept(), Pixels.colours(kind), context.workers());
      }
      shadings =
          Stream.concat(shadings.stream(), Stream.generate(() -> Shading.none(tiles.size())))
              .limit(kind.channelCount())
              .toList();
      mosaic =
          new MosaicImage(
              new MosaicImage.Recipe(tiles, found.solution().poses(), shadings, meaning), cache);
      written =
          spark && name.equals(STORE)
              ? shares.blend(mosaic, output, monitor.part(0.5, 0.95))
              : output.write(name, mosaic, monitor.part(0.5, 0.95));
    }
    var summary = new StitchSummary(set, found, found.verdicts(), mosaic);
    output.write(TABLE, summary::writeTable);
    output.write(
        TileConfiguration.REGISTERED,
        file -> Files.writeString(file, TileConfiguration.text(tiles, found.solution().origins())));
    output.writeReport(new StitchPage(summary, context).page(written));
    output.commit(summary.json(context));
    return Outcome.DONE
        .withFacts(summary.facts())
        .withVerdict(summary.verdict())
        .withImage(arguments.get(Options.RESULT_FOLDER).resolve(name));
  }

  private static Optional<Path> flat(Arguments arguments) throws InputException {
    String choice = arguments.find(SHADING).orElse(SMOOTH);
    if (choice.equals(SMOOTH) || choice.equals(NO_SHADING)) {
      return Optional.empty();
    }
    if (!new File(choice).exists()) {
      throw new InputException(
          OptionValue.of(SHADING.key(), choice),
          "there is no such file",
          Remedy.of("give none, smooth, or an image of an empty field"));
    }
    return Optional.of(Path.of(choice));
  }

  private static OptionalDouble overlap(Arguments arguments) throws InputException {
    if (!arguments.has(OVERLAP)) {
      return OptionalDouble.empty();
    }
    double percent = arguments.get(OVERLAP);
    if (!(percent >= LEAST_OVERLAP && percent <= GREATEST_OVERLAP)) {
      throw new InputException(
          OptionValue.of(OVERLAP.key(), arguments.texts(OVERLAP).getLast()),
          "the value is not allowed",
          Remedy.of("give a percentage from " + LEAST_OVERLAP + " to " + GREATEST_OVERLAP));
    }
    return OptionalDouble.of(percent / 100);
  }
}
