package org.isophase.job.stitch.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.job.JobContext;

/**
 * The steps from a list of tiles to their mosaic.
 *
 * @param smooth whether to remove the shading that the overlaps show
 * @param flat an image of an empty field, to correct the shading by
 * @param start a table of places to keep to
 */
record Stitching(
    TileCache cache,
    Linker linker,
    OptionalDouble overlap,
    boolean smooth,
    Optional<Path> flat,
    Optional<Path> start,
    JobContext context) {
  StitchSummary of(TileList list, Layout.Measurer measurer, Monitor monitor) throws InputException {
    TileSet set = TileSet.read(list, overlap, cache, monitor.part(0, 0.3));
    List<Tile> tiles = set.tiles();
    Image kind = cache.get(tiles.getFirst()).image();
    Meaning meaning = set.meaning();
    List<Shading> shadings = List.of();
    if (flat.isPresent()) {
      // Whoever gives a flat field knows that the values are light.
      if (meaning != Meaning.INTENSITIES && meaning != Meaning.APPARENT_LABELS) {
        throw new InputException(
            flat.get(), "the tiles hold no intensities to correct", "give no flat field");
      }
      meaning = Meaning.INTENSITIES;
      shadings = Shading.ofFlat(flat.get(), context.read(flat.get()).image(), tiles, kind);
    }
    TileSet begun =
        start.isPresent()
            ? set.with(Hints.ofStart(start.get(), tiles, context.formatContext()))
            : set;
    TimeLapse layouts = TimeLapse.find(begun, cache, linker, measurer, monitor.part(0.3, 0.95));
    if (smooth && meaning == Meaning.INTENSITIES) {
      shadings =
          ShadingFit.of(
              tiles, layouts.first().solution().kept(), kind.colourCount(), context.workers());
    }
    shadings =
        Stream.concat(shadings.stream(), Stream.generate(() -> Shading.none(tiles.size())))
            .limit(kind.channelCount())
            .toList();
    var recipe =
        new MosaicRecipe(
            Tile.absolute(tiles),
            List.copyOf(layouts.poses()),
            List.copyOf(shadings),
            meaning,
            set.origin(layouts.first()));
    return new StitchSummary(begun, layouts, new MosaicImage(recipe, cache));
  }
}
