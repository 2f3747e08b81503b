package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Meanings;
import org.isophase.engine.Overview;
import org.isophase.image.Blocks;
import org.isophase.image.LazyImage;

/** Opens the images that are too large to be read whole. */
final class LargeFiles {
  private LargeFiles() {}

  /** See {@link Formats#openLarge}. */
  static Optional<LazyImage> open(
      ImageFormat format, Path file, boolean registering, FormatContext context)
      throws InputException {
    try {
      // A small image is read afresh, and would give its warnings twice.
      Optional<LazyImage> image = format.openBlocks(file, context.quiet());
      return image
              .filter(found -> Overview.isNeeded(found, found.kind().frames(), registering))
              .isPresent()
          ? Optional.of(
              Meanings.completed(format.openBlocks(file, context).orElseThrow(), file, context))
          : Optional.empty();
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** The overview of an image's first frame. */
  static ImageFile overview(ImageFormat format, Path file, LazyImage image, FormatContext context)
      throws InputException {
    if (image.kind().frames() > 1) {
      context.warn(
          file,
          "it is too large to take the mean of its "
              + image.kind().frames()
              + " frames, so the first is registered");
    }
    return InputException.whileReading(
        file,
        () ->
            new ImageFile(
                file,
                format,
                Blocks.frame(Overview.of(image), 0, context.workers()),
                Optional.of(image)));
  }
}
