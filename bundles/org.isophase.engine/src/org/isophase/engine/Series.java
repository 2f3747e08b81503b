package org.isophase.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.osgi.annotation.versioning.ProviderType;

/** Where the frames of a series lie. */
@ProviderType
public interface Series {
  /** The files that were found: one that holds all frames, or one for each in their order. */
  List<Path> files();

  /** Every file that is read, data files beside headers included. */
  List<Path> parts();

  /** The format of the first file. */
  ImageFormat format();

  /** Opens the frames, to be read one at a time. */
  FrameSource open(FormatContext context) throws InputException, IOException;
}
