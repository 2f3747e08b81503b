package org.isophase.io;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.isophase.tensor.Workers;

/** Reads gzip where it finds it, and writes one ordinary gzip stream on all cores. */
public final class Gzip {
  /** Deflate cannot expand data by more than this. */
  public static final int GREATEST_RATIO = 1032;

  private static final int BUFFER = 1 << 16;

  /** The share of a block that coding must save to be worth its time, unless a writer asks more. */
  static final double LEAST_SAVING = 0.1;

  /** No name and no time, so that equal images give equal files. */
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

  private static final byte[] EMPTY_LAST_BLOCK = {3, 0};

  private Gzip() {}

  /** The stream's content, inflated if it starts like gzip, whatever the file is called. */
  public static InputStream decoded(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw, BUFFER);
    try {
      in.mark(3);
      boolean compressed = Arrays.equals(in.readNBytes(3), Arrays.copyOf(HEADER, 3));
      in.reset();
      return compressed ? new GZIPInputStream(in, BUFFER) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Up to this many of the first bytes of a file, inflated if need be, from its head. */
  public static byte[] start(byte[] head, int length) {
    try (InputStream in = decoded(new ByteArrayInputStream(head))) {
      return in.readNBytes(length);
    } catch (IOException _) {
      return new byte[0];
    }
  }

  /**
   * A file's content from a position on, inflated if need be. The file must be able to hold so many
   * more bytes.
   */
  public static InputStream content(Path file, long position, long bytes) throws IOException {

    InputStream in = decoded(Files.newInputStream(file));
    try {
      Voxels.checkLength(
          bytes,
          Files.size(file) * (in instanceof GZIPInputStream ? GREATEST_RATIO : 1) - position);
      in.skipNBytes(position);
      return in;
    } catch (IOException | Damage e) {
      in.close();
      throw e;
    }
  }

  /** See {@link DeflatedBlocks} for the least saving. */
  static void write(ByteRanges pieces, double leastSaving, OutputStream out, Workers workers)
      throws IOException {
    var blocks = new DeflatedBlocks(out, leastSaving, workers);
    int length = 0;
    out.write(HEADER);
    for (int index = 0; index < pieces.count(); index++) {
      byte[] piece = pieces.maker().make(index);
      length += piece.length;
      blocks.add(piece);
    }
    blocks.finish();
    out.write(EMPTY_LAST_BLOCK);
    out.write(
        ByteBuffer.allocate(8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(blocks.checksum())
            .putInt(length)
            .array());
  }
}
