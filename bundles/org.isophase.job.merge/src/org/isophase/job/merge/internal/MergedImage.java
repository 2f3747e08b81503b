package org.isophase.job.merge.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.ImageRecipe;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.metadata.ChannelLook;

/**
 * The channels of all rounds on one grid, resampled block by block as they are asked for.
 *
 * @param names of the channels that have none
 */
record MergedImage(
    List<Layer> layers, Interpolation interpolation, List<String> names, int[] colours)
    implements ImageRecipe {
  /** Some channels of an image, and the transform from the merged image to it. */
  record Layer(ImageRecipe recipe, int[] channels, Transform mapping, double background)
      implements Serializable {}

  static MergedImage of(List<Stain> rounds, List<Transform> mappings, Interpolation interpolation) {
    List<ChannelLook> looks = rounds.stream().flatMap(round -> round.looks().stream()).toList();
    return new MergedImage(
        List.copyOf(
            IntStream.range(0, rounds.size())
                .mapToObj(
                    i ->
                        new Layer(
                            rounds.get(i).member().recipe(),
                            rounds.get(i).channels(),
                            mappings.get(i),
                            rounds.get(i).background()))
                .toList()),
        interpolation,
        List.copyOf(looks.stream().map(ChannelLook::name).toList()),
        looks.stream().mapToInt(look -> look.colour().orElse(-1)).toArray());
  }

  @Override
  public LazyImage open(ImageCache cache) throws InputException {
    LargeGrid grid = cache.open(layers.getFirst().recipe).grid();
    List<LazyImage> images = new ArrayList<>();
    for (Layer layer : layers) {
      LazyImage own = cache.open(layer.recipe);
      Transform transform = layer.mapping;
      boolean still =
          own.grid().equals(grid) && transform.equals(AffineTransform.identity(grid.dimension()));
      images.add(
          still
              ? own
              : layer.recipe.resampled(cache, grid, transform, interpolation, layer.background));
    }
    Image kind = kind(images.stream().map(LazyImage::kind).toList());
    return Blocks.computed(
        grid,
        kind,
        (region, frame, workers) -> {
          List<Samples> planes = new ArrayList<>();
          for (int i = 0; i < layers.size(); i++) {
            Image block = images.get(i).read(region, frame, workers);
            for (int channel : layers.get(i).channels) {
              planes.add(converted(block, channel, kind.type()));
            }
          }
          return kind.withPlanes(grid.part(region), 1, planes);
        });
  }

  private Image kind(List<Image> kinds) {
    List<ChannelLook> looks = new ArrayList<>();
    for (int i = 0; i < layers.size(); i++) {
      for (int channel : layers.get(i).channels) {
        int colour = colours[looks.size()];
        List<ChannelLook> given = kinds.get(i).looks();
        ChannelLook own = given.isEmpty() ? ChannelLook.BLANK : given.get(channel);
        looks.add(
            own.as(
                names.get(looks.size()),
                colour < 0 ? OptionalInt.empty() : OptionalInt.of(colour)));
      }
    }
    Image first = kinds.getFirst();
    Samples one = Samples.zeros(commonType(kinds), 1);
    return Image.of(
            Grid.of(1, 1),
            Channels.MULTIPLE,
            first.frames(),
            Collections.nCopies(first.frames() * looks.size(), one))
        .withPhysical(first.isPhysical())
        .withFrameSeconds(first.frameSeconds())
        .withStatedSlices(first.metadata().statesSlices())
        .withLooks(looks);
  }

  /** The narrowest pixel type that holds every value of some images. */
  private static PixelType commonType(List<Image> kinds) {
    if (kinds.stream().allMatch(kind -> !kind.isScaled() && kind.type().isInteger())) {
      for (PixelType type : PixelType.values()) {
        if (kinds.stream()
                .allMatch(
                    kind ->
                        type.minimum() <= kind.type().minimum()
                            && kind.type().maximum() <= type.maximum())
            && type.isInteger()) {
          return type;
        }
      }
    }
    return kinds.stream().allMatch(kind -> kind.type().fitsFloat())
        ? PixelType.FLOAT32
        : PixelType.FLOAT64;
  }

  private static Samples converted(Image block, int channel, PixelType type) {
    Samples stored = block.plane(channel, 0);
    return stored.type() == type && !block.isScaled()
        ? stored
        : stored.rescaled(block.slope(), block.intercept(), type);
  }
}
