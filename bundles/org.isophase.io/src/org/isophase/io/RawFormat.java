package org.isophase.io;

import java.io.IOException;
import java.nio.file.Path;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;

/** A format of a header and raw voxels, whose whole images and streamed series share their code. */
public abstract class RawFormat extends NamedFormat implements ImageFormat {
  /** Names the format and its endings. */
  protected RawFormat(String name, String... extensions) {
    super(name, extensions);
  }

  /** Reads the header, and makes an image of what the loader gives. */
  protected abstract Image decode(Path file, FormatContext context, Voxels.Loader loader)
      throws InputException, IOException;

  @Override
  public abstract void writeFrames(FrameSource frames, Path file, FormatContext context)
      throws IOException;

  @Override
  public final Image read(Path file, FormatContext context) throws InputException, IOException {
    return RawFrames.read(file, context, loader -> decode(file, context, loader));
  }

  @Override
  public final FrameSource open(Path file, FormatContext context)
      throws InputException, IOException {
    return RawFrames.open(file, context, loader -> decode(file, context, loader));
  }

  @Override
  public final void write(Image image, Path file, FormatContext context) throws IOException {
    writeFrames(FrameSource.of(image), file, context);
  }
}
