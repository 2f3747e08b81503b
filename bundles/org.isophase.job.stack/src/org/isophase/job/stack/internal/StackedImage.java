package org.isophase.job.stack.internal;

import java.io.IOException;
import java.util.List;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.ImageRecipe;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Region;
import org.isophase.image.Transform;

/**
 * The volume, whose slices are resampled from the sections as they are asked for.
 *
 * @param mappings from a slice to each section
 * @param lengths and {@code indexToPhysical} make the volume's grid
 */
record StackedImage(
    List<ImageRecipe> sections,
    List<Transform> transforms,
    double[] backgrounds,
    LargeGrid grid,
    Interpolation interpolation)
    implements ImageRecipe {
  private static final int BLOCK = 512;

  @Override
  public LazyImage open(ImageCache cache) throws InputException {

    var plane =
        new LargeGrid(
            Region.between(2, _ -> 0, grid.region()::length),
            grid.indexToPhysical().withDimension(2));
    Image first = cache.open(sections.getFirst()).kind();
    Image kind = first.withStatedSlices(true);
    return Blocks.computed(
        grid,
        kind,
        new int[] {BLOCK, BLOCK, 1},
        (region, _, workers) -> {
          Image block = Blocks.blank(grid, kind, region);
          for (int z = region.start(2); z < region.end(2); z++) {
            int own = z;
            try {
              Image slice =
                  sections
                      .get(z)
                      .resampled(cache, plane, transforms.get(z), interpolation, backgrounds[z])
                      .read(Region.between(2, region::start, region::end), 0, workers);
              Blocks.copy(
                  slice,
                  Region.between(
                      3, k -> k < 2 ? region.start(k) : own, k -> k < 2 ? region.end(k) : own + 1),
                  block,
                  region);
            } catch (InputException e) {
              throw new IOException(e);
            }
          }
          return block;
        });
  }
}
