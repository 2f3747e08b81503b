package org.isophase.engine.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;

/** A series with a file for each frame. A frame keeps its own place in space. */
final class FrameFiles implements FrameSource {
  private final List<Path> files;
  private final Formats formats;
  private final FormatContext context;
  private final Image layout;

  FrameFiles(List<Path> files, Formats formats, FormatContext context) throws InputException {
    this.files = files;
    this.formats = formats;
    this.context = context;
    Image first = formats.readImage(files.getFirst(), context).image();
    // Scaled files each have a scaling of their own.
    Samples blank =
        Samples.zeros(
            first.isScaled() ? PixelType.FLOAT32 : first.type(), first.grid().shape().size());
    layout =
        first
            .withPlanes(
                first.grid(),
                files.size(),
                Collections.nCopies(files.size() * first.channelCount(), blank))
            .withScaling(1, 0);
  }

  @Override
  public Image layout() {
    return layout;
  }

  @Override
  public Image frame(int index) throws IOException {
    return Damage.carried(files.get(index), () -> read(files.get(index)));
  }

  private Image read(Path file) throws InputException {
    Image frame = formats.readImage(file, context).image();
    if (frame.frames() > 1) {
      throw new InputException(
          file,
          "it is a series of its own",
          "name that file, or keep only single frames in the folder");
    }
    boolean asItIs = frame.type() == layout.type() && !frame.isScaled();
    if (!frame.grid().shape().equals(layout.grid().shape())
        || frame.channelCount() != layout.channelCount()
        || !asItIs && layout.type().isInteger()) {
      throw new InputException(
          file,
          "it differs from " + files.getFirst().getFileName() + " in size, channels or type",
          "keep only the frames of one series in the folder");
    }
    return layout.withPlanes(
        frame.grid(),
        1,
        frame.planes().stream()
            .map(
                plane ->
                    asItIs
                        ? plane
                        : plane.rescaled(frame.slope(), frame.intercept(), layout.type()))
            .toList());
  }
}
