package org.isophase.job.stitch.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.ImageRecipe;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.image.metadata.Meaning;
import org.isophase.registration.graph.Pose;

/**
 * All that a process needs to compute any block of a mosaic.
 *
 * @param poses of the tiles at each time point
 */
record MosaicRecipe(
    List<Tile> tiles,
    List<List<Pose>> poses,
    List<Shading> shadings,
    Meaning meaning,
    MosaicImage.Origin origin)
    implements ImageRecipe {
  @Override
  public MosaicImage open(ImageCache cache) throws InputException {
    return new MosaicImage(this, new TileCache(cache.context(), Optional.empty()));
  }

  /** Pictures are read straight from their tiles, so that they are interpolated only once. */
  @Override
  public LazyImage resampled(
      ImageCache cache,
      LargeGrid target,
      Transform targetToImage,
      Interpolation interpolation,
      double fill)
      throws InputException {
    return target.dimension() == 2 && cache.open(this) instanceof MosaicImage mosaic
        ? mosaic.through(target, targetToImage, (float) fill)
        : ImageRecipe.super.resampled(cache, target, targetToImage, interpolation, fill);
  }
}
