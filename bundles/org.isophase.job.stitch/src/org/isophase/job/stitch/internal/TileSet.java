package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.ChannelNames;
import org.isophase.tensor.Statistics;

/**
 * Tiles that have been read once and found to belong together.
 *
 * @param overlap the share of a tile that the user expects neighbours to have in common
 * @param zero the point of the stage from which the hints count, if they come from the files
 */
record TileSet(
    List<Tile> tiles,
    Hints hints,
    OptionalDouble overlap,
    Meaning meaning,
    Optional<double[]> zero) {
  /** Most stages are set to about this. It only places tiles that nothing else does. */
  private static final double USUAL_OVERLAP = 0.1;

  /** Pixel sizes that differ by more than this share belong to another lens. */
  private static final double SAME_SPACING = 0.01;

  /** With nothing to go by, every tile may have to be tried against every other. */
  private static final int MOST_UNPLACED = 2000;

  private record Seen(Tile tile, double[] origin, Meaning meaning, boolean flat) {}

  static TileSet read(TileList listing, OptionalDouble overlap, TileCache cache, Monitor monitor)
      throws InputException {
    List<String> names = listing.names();
    List<TileList.Entry> entries = listing.entries();
    TileList.Entry head = entries.getFirst();
    boolean series = cache.kind(names.getFirst(), head.file(), head.position()).frames() > 1;
    Pixels first = cache.get(names.getFirst(), head.file(), head.position(), 0, series);
    Grid grid = first.image().grid();
    List<Seen> seen =
        ForkJoin.map(
            entries.size(),
            monitor,
            "reading tiles",
            i -> {
              Pixels own =
                  cache.get(
                      names.get(i), entries.get(i).file(), entries.get(i).position(), 0, series);
              check(own, first);
              double[] origin = own.image().grid().indexToPhysical().offset();
              return new Seen(
                  own.tile(),
                  grid.physicalToIndex().apply(Arrays.copyOf(origin, grid.dimension())),
                  own.image().meaning(),
                  isFlat(own.image().plane(0, 0)));
            });
    List<Tile> tiles = seen.stream().map(Seen::tile).toList();
    double step = 1 - overlap.orElse(USUAL_OVERLAP);
    Function<Stream<double[]>, Hints> hinted =
        given -> {
          List<double[]> places = given.map(place -> within(place, first.tile())).toList();
          return places.size() == tiles.size()
              ? Hints.ofPlaces(places, first.tile(), step, listing.source())
              : Hints.NONE;
        };
    Optional<double[]> zero = Optional.empty();
    Hints hints = hinted.apply(entries.stream().flatMap(entry -> entry.place().stream()));
    if (hints.isEmpty()) {
      hints =
          hinted.apply(
              entries.stream()
                  .flatMap(entry -> entry.stage().stream())
                  .map(stage -> inPixels(stage, grid)));
      zero = Optional.of(new double[Tile.AXES]);
    }
    if (hints.isEmpty()) {
      hints = hinted.apply(seen.stream().map(Seen::origin));
      boolean upright =
          Arrays.equals(
              grid.indexToPhysical().linear(), AffineTransform.scaling(grid.spacings()).linear());
      zero =
          Optional.of(Arrays.copyOf(grid.indexToPhysical().offset(), Tile.AXES))
              .filter(_ -> upright);
    }
    if (hints.isEmpty()) {
      hints = Hints.ofNames(tiles, step);
    }
    if (hints.isEmpty() && tiles.size() > MOST_UNPLACED) {
      throw new InputException(
          first.tile().path(),
          "neither it nor its name has a position, and the limit for such tiles is "
              + MOST_UNPLACED,
          "give a table of names and rough positions");
    }
    return new TileSet(tiles, hints, overlap, meaning(seen), zero);
  }

  /** The same tiles at another time point. */
  TileSet at(int frame) {
    return new TileSet(
        tiles.stream().map(tile -> tile.at(frame)).toList(), hints, overlap, meaning, zero);
  }

  TileSet with(Hints other) {
    return new TileSet(tiles, other, overlap, meaning, zero);
  }

  /** Where a mosaic's first pixel lies on the stage; at 0 unless the matches confirm the stage. */
  MosaicImage.Origin origin(Layout.Found found) {
    if (zero.isEmpty() || !hints.inPixels() || found.searched()) {
      return new MosaicImage.Origin(new double[Tile.AXES], new double[Tile.AXES]);
    }
    List<double[]> origins = found.solution().origins();
    return new MosaicImage.Origin(
        zero.get(),
        Triples.doubles(
            k ->
                Statistics.median(
                    IntStream.range(0, tiles.size())
                        .mapToDouble(i -> hints.coordinates().get(i)[k] - origins.get(i)[k]))));
  }

  /** What most tiles' values stand for. An empty tile does not show whether it holds labels. */
  private static Meaning meaning(List<Seen> seen) {
    return seen.stream()
        .filter(own -> !own.flat)
        .collect(Collectors.groupingBy(Seen::meaning, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(
            Comparator.comparingDouble(
                votes -> votes.getValue() + (votes.getKey().isLabels() ? 0.5 : 0)))
        .map(Map.Entry::getKey)
        .orElse(seen.getFirst().meaning);
  }

  private static boolean isFlat(Samples plane) {
    return IntStream.range(1, plane.count()).allMatch(i -> plane.get(i) == plane.get(0));
  }

  /** The distance between neighbours along each axis, where no link shows it. */
  double[] usualStep() {
    return Triples.doubles(k -> (1 - overlap.orElse(USUAL_OVERLAP)) * tiles.getFirst().size()[k]);
  }

  private static double[] inPixels(double[] stage, Grid grid) {
    return Triples.doubles(
        k -> k < Math.min(stage.length, grid.dimension()) ? stage[k] / grid.spacing(k) : 0);
  }

  /** The height at which a picture was in focus is no part of its place. */
  private static double[] within(double[] place, Tile tile) {
    return Triples.doubles(k -> k < Math.min(place.length, tile.dimension()) ? place[k] : 0);
  }

  private static void check(Pixels own, Pixels first) throws InputException {
    Tile tile = own.tile();
    if (Math.min(tile.size()[0], tile.size()[1]) < 2 * Linker.LEAST_WIDTH) {
      throw new InputException(
          tile.path(),
          "it is too small to stitch",
          "give tiles of at least " + 2 * Linker.LEAST_WIDTH + " pixels each way");
    }
    Image a = own.image();
    Image b = first.image();
    String difference = "";
    if (tile.dimension() != first.tile().dimension()) {
      difference = "number of dimensions";
    } else if (a.channelCount() != b.channelCount() || tile.frames() != first.tile().frames()) {
      difference = "number of channels or frames";
    } else if (ChannelNames.of(a).stream()
        .anyMatch(
            name ->
                ChannelNames.of(b).contains(name)
                    && ChannelNames.of(b).indexOf(name) != ChannelNames.of(a).indexOf(name))) {
      difference = "order of channels";
    } else if (a.type() != b.type()) {
      difference = "pixel type";
    } else if (IntStream.range(0, tile.dimension())
        .anyMatch(k -> Math.abs(a.grid().spacing(k) / b.grid().spacing(k) - 1) > SAME_SPACING)) {
      difference = "pixel size";
    }
    if (!difference.isEmpty()) {
      throw new InputException(
          tile.path(),
          "it has another " + difference + " than " + first.tile().name(),
          "move it away, or list the tiles in a table");
    }
  }
}
