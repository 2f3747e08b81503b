package org.isophase.job.stitch.internal;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.Meaning;
import org.isophase.registration.graph.Pose;
import org.isophase.tensor.Workers;

/** The blended image, computed block by block as it is asked for. */
final class MosaicImage implements LazyImage {
  /** A longer mosaic, in pixels, comes of a wrong position. */
  private static final double LONGEST = 1e8;

  /** And so does one with this many times the pixels of its tiles. */
  private static final double EMPTIEST = 1e4;

  /** The tiles that a warped block needs are found for cells of this side. */
  private static final int CELL = 64;

  private final MosaicRecipe recipe;
  private final TileCache cache;
  private final Image kind;
  private final LargeGrid grid;
  private final List<List<Region>> boxes = new ArrayList<>();
  private final List<float[]> corrections;

  /**
   * Where a tile may cover a block.
   *
   * @param back takes the block's pixels to the tile's
   * @param shift the tile's origin, if it is only shifted
   */
  private record Part(int tile, Region region, Transform back, Optional<double[]> shift) {}

  /** The place of the first pixel: a point in space, and so many pixels from there. */
  record Origin(double[] point, double[] pixels) implements Serializable {}

  MosaicImage(MosaicRecipe recipe, TileCache cache) throws InputException {
    this.recipe = recipe;
    this.cache = cache;
    Tile first = recipe.tiles().getFirst();
    Image like = cache.get(first).image();
    Image series = cache.kind(first.name(), first.path(), first.position());
    kind =
        Blocks.kind(like, series.frames())
            .withMetadata(series.metadata())
            .withMeaning(recipe.meaning());
    double pixels = recipe.tiles().stream().mapToDouble(tile -> tile.box().voxels()).sum();
    double[] ends = new double[Tile.AXES];
    for (List<Pose> poses : recipe.poses()) {
      boxes.add(new ArrayList<>());
      for (int i = 0; i < poses.size(); i++) {
        double[] from = poses.get(i).bound(recipe.tiles().get(i).size(), Math::min);
        double[] to = poses.get(i).bound(recipe.tiles().get(i).size(), Math::max);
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
                    Arrays.copyOf(Vectors.times(recipe.origin().pixels, -1), dimension),
                    Arrays.copyOf(recipe.origin().point, dimension)));
    corrections =
        recipe.shadings().stream().map(shading -> shading.correction(first.size())).toList();
  }

  MosaicRecipe recipe() {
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
    List<Part> parts = new ArrayList<>();
    for (int tile = 0; tile < recipe.tiles().size(); tile++) {
      if (chosen.test(tile)
          && boxes.get(frame).get(tile).intersection(block).orElse(null) instanceof Region part) {
        Pose pose = recipe.poses().get(frame).get(tile);
        parts.add(
            new Part(
                tile,
                part,
                pose.inverse(),
                pose.isShift() ? Optional.of(pose.origin()) : Optional.empty()));
      }
    }
    return blend(this, region, frame, parts, 0, workers);
  }

  /** A mosaic of pictures on another grid, with a value for where no tile lies. */
  LazyImage through(LargeGrid target, Transform targetToMosaic, float fill) {
    Transform flat =
        Transform.chain(
            List.of(target.indexToPhysical(), targetToMosaic, grid.indexToPhysical().inverse()));
    return Blocks.computed(
        target,
        kind,
        (region, frame, workers) -> {
          try {
            return blend(
                this,
                region,
                frame,
                parts(flat.withDimension(Tile.AXES), region, frame),
                fill,
                workers);
          } catch (InputException e) {
            throw new IOException(e);
          }
        });
  }

  /** The parts of a region of another grid that each tile may cover. */
  private List<Part> parts(Transform toMosaic, Region region, int frame) {
    List<Region> cells =
        Region.between(Tile.AXES, region::start, region::end).blocks(CELL, CELL, 1);
    List<Region> seen = cells.stream().map(cell -> Blender.source(toMosaic, cell)).toList();
    Region all = seen.stream().reduce(Region::union).orElseThrow();
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < recipe.tiles().size(); i++) {
      int tile = i;
      Region box = boxes.get(frame).get(tile);
      if (box.intersection(all).isPresent()) {
        Transform back =
            Transform.chain(List.of(toMosaic, recipe.poses().get(frame).get(tile).inverse()));
        IntStream.range(0, cells.size())
            .filter(cell -> seen.get(cell).intersection(box).isPresent())
            .mapToObj(cells::get)
            .reduce(Region::union)
            .ifPresent(part -> parts.add(new Part(tile, part, back, Optional.empty())));
      }
    }
    return parts;
  }

  private Image blend(
      LazyImage target, Region region, int frame, List<Part> parts, float fill, Workers workers)
      throws InputException {
    Region block = Region.between(Tile.AXES, region::start, region::end);
    if (recipe.meaning().isLabels() || recipe.meaning() == Meaning.ORIENTATIONS) {
      Image image = Blocks.blank(target, region);
      var nearest = new NearestTile(block, image);
      for (Part part : parts) {
        nearest.add(cache.get(recipe.tiles().get(part.tile).at(frame)), part.back, part.region);
      }
      return image;
    }
    List<Blender> blenders =
        Stream.generate(() -> new Blender(block)).limit(kind.channelCount()).toList();
    for (Part part : parts) {
      int tile = part.tile;
      Pixels pixels = cache.get(recipe.tiles().get(tile).at(frame));
      for (int channel = 0; channel < blenders.size(); channel++) {
        Shading shading = recipe.shadings().get(channel);
        var plane =
            new Corrected(
                pixels,
                channel,
                (float) shading.dark(),
                (float) Math.exp(-shading.gains()[tile]),
                corrections.get(channel));
        if (part.shift.isPresent()) {
          blenders.get(channel).addShifted(plane, part.shift.get(), part.region);
        } else {
          blenders.get(channel).addWarped(plane, part.back, part.region);
        }
      }
    }
    return kind.withPlanes(
        target.grid().part(region),
        1,
        blenders.stream()
            .map(blender -> Samples.of(kind.type(), blender.finish(fill), workers))
            .toList());
  }
}
