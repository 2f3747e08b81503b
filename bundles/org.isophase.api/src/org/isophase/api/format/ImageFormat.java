package org.isophase.api.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.image.Blocks;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.osgi.annotation.versioning.ConsumerType;

/** Reads, and perhaps writes, images of one file format. */
@ConsumerType
public interface ImageFormat extends FileFormat {
  /** Whether {@link #read} takes this folder as one image, as it does a DICOM series. */
  default boolean recognisesFolder(Path folder) throws IOException {
    return false;
  }

  /**
   * Whether a folder is one image of this format and holds nothing else, so that replacing the
   * image loses no other data.
   */
  default boolean holdsOnlyAnImage(Path folder) throws IOException {
    return false;
  }

  /** Reads an image into LPS millimetres. */
  Image read(Path file, FormatContext context) throws InputException, IOException;

  /**
   * The images that a file holds; at least one. {@link FormatContext#atPosition} chooses which of
   * them is read.
   */
  default List<Position> positions(Path file, FormatContext context)
      throws InputException, IOException {
    return List.of(Position.of(""));
  }

  /**
   * Why {@link #write} would lose something of this image, as a lower-case clause; empty if it
   * would not.
   */
  default Optional<String> whyNotWritable(Image image) {
    return Optional.of(name() + " is only read");
  }

  /**
   * Whether the result of a job comes in this format if its input did. If not, it is written only
   * for those who ask.
   */
  default boolean suitsResults() {
    return true;
  }

  /**
   * Writes an image for which {@link #whyNotWritable} is empty. The caller moves the finished files
   * into place.
   */
  default void write(Image image, Path file, FormatContext context) throws IOException {
    throw new UnsupportedOperationException(name() + " is only read");
  }

  /**
   * Opens a series to be read frame by frame. Unless a format streams, all frames are read at once.
   */
  default FrameSource open(Path file, FormatContext context) throws InputException, IOException {
    return FrameSource.of(read(file, context));
  }

  /**
   * As {@link #write}, asking for each frame once, in order. Unless a format streams, it collects
   * them first.
   */
  default void writeFrames(FrameSource frames, Path file, FormatContext context)
      throws IOException {
    write(frames.whole(), file, context);
  }

  /** Opens an image to be read block by block; empty if this file can only be read whole. */
  default Optional<LazyImage> openBlocks(Path file, FormatContext context)
      throws InputException, IOException {
    return Optional.empty();
  }

  /**
   * As {@link #write}, asking for each block once. A format that cannot write blocks collects them
   * first, and refuses an image that does not fit into memory.
   */
  default void writeBlocks(LazyImage image, Path file, FormatContext context)
      throws InputException, IOException {
    Image kind = image.kind();
    context.checkSize(file, image.grid().region().voxels(), kind.planes().size(), kind.type());
    write(Blocks.whole(image, context.workers()), file, context);
  }

  /** Prepares to write an image from several processes; empty if the format cannot. */
  default Optional<PartWriter> writeParts(LazyImage image, Path file, FormatContext context) {
    return Optional.empty();
  }
}
