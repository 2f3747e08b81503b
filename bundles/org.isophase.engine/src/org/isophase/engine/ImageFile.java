package org.isophase.engine;

import java.nio.file.Path;
import org.isophase.api.format.ImageFormat;
import org.isophase.image.Image;

/** An image and where it came from. */
public record ImageFile(Path path, ImageFormat format, Image image) {
  /** The unit of lengths. */
  public String unit() {
    return unitOf(image);
  }

  /** The unit of an image's lengths. */
  public static String unitOf(Image image) {
    return image.isPhysical() ? "mm" : "px";
  }
}
