package org.isophase.workbench.internal.project;

import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import org.isophase.image.Image;

/** The work on one pair of images. */
public record Project(Source fixed, Source moving, Start start, List<Run> runs) {
  /** The ending of a project's file. */
  public static final String EXTENSION = ".isophase";

  /**
   * An image's file, and how it was shown.
   *
   * @param fingerprint tells whether a file still holds this image
   * @param black the value at the dark end of the colour map
   */
  public record Source(
      Path path, String fingerprint, String colourMap, double black, double white) {}

  /** A checksum of an image's size and voxels, whatever file holds them. */
  public static String fingerprint(Image image) {
    CRC32 checksum = new CRC32();
    image.planes().forEach(plane -> checksum.update(plane.bytes()));
    return image.grid().shape() + "-" + Long.toHexString(checksum.getValue());
  }
}
