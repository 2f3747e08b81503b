package org.isophase.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.isophase.tensor.Workers;

/**
 * The blocks of a deflate stream, but for the last. They are deflated side by side and flushed to a
 * byte boundary, which lets them be joined. Each gets only the effort that its content repays.
 */
final class DeflatedBlocks {
  private static final int BLOCK = 1 << 18;
  private static final int BLOCKS_PER_THREAD = 4;

  /** A block is judged by eight bytes in so many. The number is prime, so as to meet no period. */
  private static final int SAMPLE_STEP = 251;

  private final OutputStream out;
  private final double leastSaving;
  private final Workers workers;
  private final CRC32 checksum = new CRC32();
  private final List<ByteBuffer> waiting = new ArrayList<>();

  /** Two sets of buffers take turns: one is written while the other is filled. */
  private List<ByteBuffer> filled = new ArrayList<>();

  private List<ByteBuffer> spare = new ArrayList<>();

  /** A block without runs is stored as it is, unless coding would save the given share of it. */
  DeflatedBlocks(OutputStream out, double leastSaving, Workers workers) {
    this.out = out;
    this.leastSaving = leastSaving;
    this.workers = workers;
  }

  void add(byte[] piece) throws IOException {
    for (int from = 0; from < piece.length; from += BLOCK) {
      waiting.add(ByteBuffer.wrap(piece, from, Math.min(BLOCK, piece.length - from)));
      if (waiting.size() == BLOCKS_PER_THREAD * workers.threads()) {
        writeAndDeflate();
      }
    }
  }

  void finish() throws IOException {
    writeAndDeflate();
    writeFilled();
  }

  /** The CRC-32 of all pieces, once they are finished. */
  int checksum() {
    return (int) checksum.getValue();
  }

  /**
   * One thread writes the filled buffers and sums up the next blocks, while the others begin on
   * those.
   */
  private void writeAndDeflate() throws IOException {
    List<ByteBuffer> next = new ArrayList<>();
    for (int i = 0; i < waiting.size(); i++) {
      int room = waiting.get(i).remaining() * 9 / 8 + 64;
      boolean fits = i < spare.size() && spare.get(i).capacity() >= room;
      next.add((fits ? spare.get(i) : ByteBuffer.allocate(room)).clear().limit(room));
    }
    try {
      workers.forEach(
          1 + next.size(),
          task -> {
            if (task > 0) {
              deflate(waiting.get(task - 1).duplicate(), next.get(task - 1));
              return;
            }
            waiting.forEach(block -> checksum.update(block.duplicate()));
            try {
              writeFilled();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    waiting.clear();
    spare = filled;
    filled = next;
  }

  private void writeFilled() throws IOException {
    for (ByteBuffer block : filled) {
      out.write(block.array(), 0, block.position());
    }
  }

  private void deflate(ByteBuffer block, ByteBuffer result) {
    boolean runs = hasRuns(block);
    boolean coded = runs || 1 - entropy(block) / Byte.SIZE >= leastSaving;
    try (var deflater = new Deflater(coded ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION, true)) {
      if (coded && !runs) {
        // Looking for repeats in noise takes most of zlib's time, and gains nothing.
        deflater.setStrategy(Deflater.HUFFMAN_ONLY);
      }
      deflater.setInput(block);
      while (!deflater.needsInput()) {
        deflater.deflate(result, Deflater.NO_FLUSH);
      }
      deflater.deflate(result, Deflater.SYNC_FLUSH);
    }
  }

  /** Whether most of a sample of the words equal their neighbour, as in labels and background. */
  private static boolean hasRuns(ByteBuffer block) {
    int balance = 0;
    for (int at = block.position(); at + Long.BYTES <= block.limit(); at += SAMPLE_STEP) {
      balance += block.getInt(at) == block.getInt(at + Integer.BYTES) ? 1 : -2;
    }
    return balance >= 0;
  }

  /** The bits that a sample of the bytes would each need. */
  private static double entropy(ByteBuffer block) {
    byte[] bytes = block.array();
    int[] counts = new int[1 << Byte.SIZE];
    int total = 0;
    for (int at = block.position(); at + Long.BYTES <= block.limit(); at += SAMPLE_STEP) {
      for (int i = at; i < at + Long.BYTES; i++, total++) {
        counts[bytes[i] & 0xff]++;
      }
    }
    double sum = 0;
    for (int count : counts) {
      sum += count > 0 ? count * Math.log((double) total / count) : 0;
    }
    return sum / (total * Math.log(2));
  }
}
