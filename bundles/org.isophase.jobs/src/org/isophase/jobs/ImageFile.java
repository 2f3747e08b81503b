package org.isophase.jobs;

import java.nio.file.Path;
import java.util.StringJoiner;
import org.isophase.api.format.ImageFormat;
import org.isophase.image.Image;
import org.isophase.report.Report;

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

  /** The size of the image and of its voxels, such as "64 × 64 × 30 voxels of 3 × 3 × 4 mm". */
  public String describe() {
    StringJoiner spacings = new StringJoiner(" × ");
    for (double spacing : image.grid().spacings()) {
      spacings.add(Report.number(spacing));
    }
    return image.grid().shape().toString().replace("x", " × ")
        + (image.isPhysical() ? " voxels of " + spacings + " mm" : " pixels");
  }
}
