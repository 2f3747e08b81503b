package org.isophase.format.tiff.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** The files of one image, of which the last few stay open. */
final class TiffFiles implements Closeable {
  /** More than an image has channels, whose files take turns. */
  private static final int MOST_OPEN = 64;

  private final SequencedMap<Path, TiffFile> open = new LinkedHashMap<>();

  TiffFile get(Path path) throws IOException {
    TiffFile file = open.get(path) instanceof TiffFile known ? known : TiffFile.open(path);
    open.putLast(path, file);
    if (open.size() > MOST_OPEN) {
      open.pollFirstEntry().getValue().close();
    }
    return file;
  }

  Page page(PlaneLocation plane) throws IOException {
    return Page.of(get(plane.file()), plane.page());
  }

  @Override
  public void close() throws IOException {
    for (TiffFile file : open.values()) {
      file.close();
    }
  }
}
