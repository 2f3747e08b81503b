package org.isophase.job.stitch.internal;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Meaning;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Pose;
import org.isophase.tensor.Workers;

/** The blended image, computed block by block as it is asked for. */
final class MosaicImage implements LazyImage {
  /** A longer mosaic, in pixels, comes of a wrong position. */
  private static final double LONGEST = 1e8;

  /** And so does one with this many times the pixels of its tiles. */
  private static final double EMPTIEST = 1e4;

  private final Recipe recipe;
  private final TileCache cache;
  private final Image kind;
  private final LargeGrid grid;
  private final List<List<Region>> boxes = new ArrayList<>();
  private final List<float[]> corrections;

  /** The place of the first pixel: a point in space, and so many pixels from there. */
  record Origin(double[] point, double[] pixels) implements Serializable {}

  /** All that a process needs to compute any block, with the poses at each time point. */
  record Recipe(
      List<Tile> tiles,
      List<List<Pose>> poses,
      List<Shading> shadings,
      Meaning meaning,
      Origin origin)
      implements Serializable {}

  MosaicImage(Recipe recipe, TileCache cache) throws InputException {
    this.recipe = recipe;
    this.cache = cache;
    Tile first = recipe.tiles.getFirst();
    Image like = cache.get(first).image();
    Image series = cache.kind(first.name(), first.path(), first.position());
    kind =
        Blocks.kind(like, series.frames())
            .withMetadata(series.metadata())
            .withMeaning(recipe.meaning);
    double pixels = recipe.tiles.stream().mapToDouble(tile -> tile.box().voxels()).sum();
    double[] ends = new double[Tile.AXES];
    for (List<Pose> poses : recipe.poses) {
      boxes.add(new ArrayList<>());
      for (int i = 0; i < poses.size(); i++) {
        double[] from = poses.get(i).bound(recipe.tiles.get(i).size(), Math::min);
        double[] to = poses.get(i).bound(recipe.tiles.get(i).size(), Math::max);
        Arrays.setAll(ends, k -> Math.max(ends[k], to[k] + 1));
        if (Vectors.length(ends) > LONGEST || ends[0] * ends[1] * ends[2] > EMPTIEST * pixels) {
          throw new InputException(
              first.path(), "it and the other tiles lie too far apart", "correct their positions");
        }
        boxes
            .getLast()
            .add(
                Region.between(
                    Tile.AXES, k -> (int) Math.round(from[k]), k -> (int) Math.round(to[k] + 1)));
      }
    }
    int dimension = first.dimension();
    grid =
        new LargeGrid(
            Region.of(Arrays.copyOf(Triples.rounded(ends), dimension)),
            AffineTransform.scaling(Arrays.copyOf(like.grid().spacings(), dimension))
                .taking(
                    Arrays.copyOf(Vectors.times(recipe.origin.pixels, -1), dimension),
                    Arrays.copyOf(recipe.origin.point, dimension)));
    corrections =
        recipe.shadings.stream().map(shading -> shading.correction(first.size())).toList();
  }

  Recipe recipe() {
    return recipe;
  }

  @Override
  public LargeGrid grid() {
    return grid;
  }

  @Override
  public Image kind() {
    return kind;
  }

  @Override
  public Image read(Region region, int frame, Workers workers) throws IOException {
    try {
      return blend(region, frame, _ -> true, workers);
    } catch (InputException e) {
      throw new IOException(e);
    }
  }

  /** A region as some of the tiles show it. */
  Image blend(Region region, int frame, IntPredicate chosen, Workers workers)
      throws InputException {
    Region block = Region.between(Tile.AXES, region::start, region::end);
    Map<Integer, Region> parts = new TreeMap<>();
    for (int tile = 0; tile < recipe.tiles.size(); tile++) {
      if (chosen.test(tile)
          && boxes.get(frame).get(tile).intersection(block).orElse(null) instanceof Region part) {
        parts.put(tile, part);
      }
    }
    if (recipe.meaning.isLabels() || recipe.meaning == Meaning.ORIENTATIONS) {
      Image image = Blocks.blank(this, region);
      var nearest = new NearestTile(block, image);
      for (var part : parts.entrySet()) {
        nearest.add(
            cache.get(recipe.tiles.get(part.getKey()).at(frame)),
            recipe.poses.get(frame).get(part.getKey()),
            part.getValue());
      }
      return image;
    }
    List<Blender> canvases =
        Stream.generate(() -> new Blender(block)).limit(kind.channelCount()).toList();
    for (var part : parts.entrySet()) {
      int tile = part.getKey();
      Pixels pixels = cache.get(recipe.tiles.get(tile).at(frame));
      for (int channel = 0; channel < canvases.size(); channel++) {
        Shading shading = recipe.shadings.get(channel);
        var plane =
            new Corrected(
                pixels,
                channel,
                (float) shading.dark(),
                (float) Math.exp(-shading.gains()[tile]),
                corrections.get(channel));
        canvases.get(channel).add(plane, recipe.poses.get(frame).get(tile), part.getValue());
      }
    }
    return kind.withPlanes(
        grid.part(region),
        1,
        canvases.stream()
            .map(canvas -> Samples.of(kind.type(), canvas.finish(), workers))
            .toList());
  }
}
