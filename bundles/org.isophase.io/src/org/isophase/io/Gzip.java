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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import org.isophase.tensor.Workers;

/** Reads gzip where it finds it, and writes one ordinary gzip stream on all cores. */
public final class Gzip {
  /** Deflate cannot expand data by more than this. */
  public static final int GREATEST_RATIO = 1032;

  private static final int BUFFER = 1 << 16;
  private static final int BLOCK = 1 << 18;
  private static final int BLOCKS_IN_MEMORY = 32;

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

  /** Blocks are deflated apart and flushed to a byte boundary, which lets them be joined. */
  static void write(Pieces pieces, OutputStream out, Workers workers) throws IOException {
    CRC32 checksum = new CRC32();
    int length = 0;
    List<ByteBuffer> blocks = new ArrayList<>();
    out.write(HEADER);
    for (int index = 0; index < pieces.count(); index++) {
      byte[] piece = pieces.maker().make(index);
      checksum.update(piece);
      length += piece.length;
      for (int from = 0; from < piece.length; from += BLOCK) {
        blocks.add(ByteBuffer.wrap(piece, from, Math.min(BLOCK, piece.length - from)));
        if (blocks.size() == BLOCKS_IN_MEMORY) {
          flush(blocks, out, workers);
        }
      }
    }
    flush(blocks, out, workers);
    out.write(EMPTY_LAST_BLOCK);
    out.write(
        ByteBuffer.allocate(8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt((int) checksum.getValue())
            .putInt(length)
            .array());
  }

  private static void flush(List<ByteBuffer> blocks, OutputStream out, Workers workers)
      throws IOException {
    for (ByteBuffer deflated : workers.map(blocks.size(), i -> deflate(blocks.get(i)))) {
      out.write(deflated.array(), 0, deflated.position());
    }
    blocks.clear();
  }

  private static ByteBuffer deflate(ByteBuffer block) {
    if (!repeats(block)) {
      return HuffmanBlock.deflate(block.array(), block.position(), block.limit());
    }
    ByteBuffer deflated = ByteBuffer.allocate(block.remaining() + block.remaining() / 8 + 128);
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED, true)) {

      deflater.setInput(block);
      deflater.deflate(deflated, Deflater.SYNC_FLUSH);
      if (!deflater.needsInput() || !deflated.hasRemaining()) {
        throw new IllegalStateException("A block outgrew the bound on its deflated size");
      }
    }
    return deflated;
  }

  /**
   * Whether runs of equal values, as in labels and empty background, fill a fair part of the block.
   */
  private static boolean repeats(ByteBuffer block) {
    int probes = 0;
    int equal = 0;
    for (int at = block.position(); at + 16 <= block.limit(); at += 1021) {
      probes++;
      equal += block.getLong(at) == block.getLong(at + 8) ? 1 : 0;
    }
    return 5 * equal >= probes;
  }
}
