package org.isophase.engine;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.ImageFormat;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;

/**
 * An image and where it came from.
 *
 * @param full the image itself, where {@code image} is only its {@link Overview}
 */
public record ImageFile(Path path, ImageFormat format, Image image, Optional<LazyImage> full) {
  /** An image that was read whole. */
  public ImageFile(Path path, ImageFormat format, Image image) {
    this(path, format, image, Optional.empty());
  }

  /** The image at its full resolution, whether or not it is in memory. */
  public LazyImage blocks() {
    return full.orElseGet(() -> Blocks.of(image));
  }

  /** The unit of lengths. */
  public String unit() {
    return unitOf(image);
  }

  /** The unit of an image's lengths. */
  public static String unitOf(Image image) {
    return image.isPhysical() ? "mm" : "px";
  }
}
