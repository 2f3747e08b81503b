package org.isophase.assembly;

import java.io.Serializable;
import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.osgi.annotation.versioning.ConsumerType;

/** All that a process on any machine needs to read or to compute an image. */
@ConsumerType
public interface ImageRecipe extends Serializable {
  /** The image in a file, or in a folder that a format knows. */
  static ImageRecipe of(Path file) {
    return new ImageCache.InFile(file.toAbsolutePath().toString());
  }

  /** Opens the image. Other recipes that it needs are opened through the cache. */
  LazyImage open(ImageCache cache) throws InputException;

  /**
   * The image read through a transform.
   *
   * @param fill the value outside it
   */
  default LazyImage resampled(
      ImageCache cache,
      LargeGrid target,
      Transform targetToImage,
      Interpolation interpolation,
      double fill)
      throws InputException {
    LazyImage image = cache.open(this);
    return Blocks.resampled(
        image, target, _ -> targetToImage, interpolation, fill, image.kind().isPhysical());
  }
}
