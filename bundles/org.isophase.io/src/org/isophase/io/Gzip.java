package org.isophase.io;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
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

  /** So few blocks in the making die young, and never take fresh memory. */
  private static final int BLOCKS_PER_THREAD = 4;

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
  static void write(ByteRanges pieces, OutputStream out, Workers workers) throws IOException {
    CRC32 checksum = new CRC32();
    int length = 0;
    List<ByteBuffer> blocks = new ArrayList<>();
    List<byte[]> deflated = List.of();
    out.write(HEADER);
    for (int index = 0; index < pieces.count(); index++) {
      byte[] piece = pieces.maker().make(index);
      length += piece.length;
      for (int from = 0; from < piece.length; from += BLOCK) {
        blocks.add(ByteBuffer.wrap(piece, from, Math.min(BLOCK, piece.length - from)));
        if (blocks.size() == BLOCKS_PER_THREAD * workers.threads()) {
          deflated = writeAndDeflate(deflated, out, blocks, checksum, workers);
          blocks.clear();
        }
      }
    }
    write(writeAndDeflate(deflated, out, blocks, checksum, workers), out);
    out.write(EMPTY_LAST_BLOCK);
    out.write(
        ByteBuffer.allocate(8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt((int) checksum.getValue())
            .putInt(length)
            .array());
  }

  /** A block that is not the last, and ends on a byte. */
  private static byte[] deflate(ByteBuffer block) {
    try (var deflater = new Deflater(Deflater.BEST_SPEED, true)) {
      // Looking for repeats in noise takes most of zlib's time, and gains nothing.
      deflater.setStrategy(hasRuns(block) ? Deflater.DEFAULT_STRATEGY : Deflater.HUFFMAN_ONLY);
      deflater.setInput(block.duplicate());
      ByteBuffer out = ByteBuffer.allocate(block.remaining() + block.remaining() / 8 + 64);
      while (!deflater.needsInput()) {
        deflater.deflate(out, Deflater.NO_FLUSH);
      }
      deflater.deflate(out, Deflater.SYNC_FLUSH);
      return Arrays.copyOf(out.array(), out.position());
    }
  }

  /**
   * Whether a fifth or more of a sample of the words equal their neighbour, as in labels and
   * background.
   */
  private static boolean hasRuns(ByteBuffer block) {
    int balance = 0;
    for (int at = block.position(); at + Long.BYTES <= block.limit(); at += 251) {
      balance += block.getInt(at) == block.getInt(at + Integer.BYTES) ? 4 : -1;
    }
    return balance >= 0;
  }

  private static void write(List<byte[]> deflated, OutputStream out) throws IOException {
    for (byte[] block : deflated) {
      out.write(block);
    }
  }

  /**
   * One thread writes the finished blocks and sums up the next, while the others begin on those.
   */
  private static List<byte[]> writeAndDeflate(
      List<byte[]> finished,
      OutputStream out,
      List<ByteBuffer> next,
      CRC32 checksum,
      Workers workers)
      throws IOException {
    byte[][] deflated = new byte[next.size()][];
    try {
      workers.forEach(
          1 + next.size(),
          task -> {
            if (task > 0) {
              ByteBuffer block = next.get(task - 1);
              deflated[task - 1] = deflate(block);
              return;
            }
            next.forEach(block -> checksum.update(block.duplicate()));
            try {
              write(finished, out);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    return List.of(deflated);
  }
}
