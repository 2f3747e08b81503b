package org.isophase.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.isophase.api.format.TextFile;

/** The lines of a text header that voxels may follow in the same file. */
public final class HeaderLines {
  private static final int MAX_BYTES = 4 << 20;

  private final byte[] bytes;
  private int position;

  /** Reads the start of a file. */
  public HeaderLines(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(MAX_BYTES);
      // Only a header in a file of its own can have been saved as UTF-16.
      boolean wide = start.length > 3 && (start[2] == 0 || start[3] == 0);
      bytes = wide ? TextFile.decode(start).getBytes(StandardCharsets.UTF_8) : start;
    }
  }

  /** The next line without the space around it; empty at the file's end. */
  public Optional<String> next() {
    int end = position;
    while (end < bytes.length && bytes[end] != '\n' && bytes[end] != '\r') {
      end++;
    }
    Damage.unless(end < MAX_BYTES, "its header is longer than the limit of 4 MB");
    if (position >= bytes.length) {
      return Optional.empty();
    }
    String line = TextFile.decode(Arrays.copyOfRange(bytes, position, end)).strip();
    position =
        end + (end + 1 < bytes.length && bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
    return Optional.of(line);
  }

  /** Where the byte after the last line lies in the file. */
  public int position() {
    return Math.min(position, bytes.length);
  }
}
