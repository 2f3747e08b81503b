package org.isophase.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Deflates voxels (RFC 1951) several times as quickly as zlib, and about as well. Noise has no
 * repeats to find, so the only ones looked for are runs of equal words of four bytes, as in labels
 * and empty background. An instance serves one thread.
 */
final class DeflateBlock {
  /** The most bytes in a block. */
  static final int BYTES = 1 << 18;

  private static final int END = 256;
  private static final int SYMBOLS = 286;

  /** In words. */
  private static final int LONGEST_RUN = 64;

  /** The inner loop gets so many words at a time, so that a compiled one takes over soon. */
  private static final int STRETCH = 512;

  /** One word in so many is counted. A prime meets every part of a wider number. */
  private static final int SAMPLE = 17;

  private static final int[] LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  /** The lengths of the codes of distances 1 to 4. Only the last is used, and its code is a 1. */
  private static final int[] DISTANCE_LENGTHS = {1, 0, 0, 1};

  private static final long ONE_WORD_BACK = HuffmanCode.plain(1, 1);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final ThreadLocal<DeflateBlock> OWN = ThreadLocal.withInitial(DeflateBlock::new);

  /** The block's words, after one that differs from the first. */
  private final int[] words = new int[1 + BYTES / 4];

  private final byte[] out = new byte[2 * BYTES];
  private int end;
  private int at;

  /** The last bits that were put, the newest at the top, and how many of them await a full byte. */
  private long bits;

  private int held;

  private DeflateBlock() {}

  /** A block that is not the last, and ends on a byte. */
  static byte[] deflate(byte[] bytes, int from, int to) {
    return OWN.get().pack(bytes, from, to);
  }

  private byte[] pack(byte[] bytes, int from, int to) {
    int count = (to - from) / 4;
    ByteBuffer.wrap(bytes, from, to - from)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .get(words, 1, count);
    words[0] = ~words[1];
    end = 1 + count;
    long[] codes = HuffmanCode.of(tally());
    long[] literals = Arrays.copyOf(codes, END);
    long[] runs = runCodes(codes);
    at = 0;
    bits = 0;
    held = 0;
    header(codes);
    for (int word = 1; word < end; ) {
      word = encode(word, Math.min(end, word + STRETCH), literals, runs);
    }
    for (int i = from + 4 * count; i < to; i++) {
      put(codes[bytes[i] & 255]);
    }
    put(codes[END]);
    // An empty stored block pads to the byte.
    put(0, 3);
    put(0, -held & 7);
    put(0xffff0000, 32);
    return Arrays.copyOf(out, at);
  }

  /** How often each symbol occurs in a sample of the words. */
  private int[] tally() {
    int[] counts = new int[SYMBOLS];
    int withinRuns = 0;
    for (int i = 1; i < end; i += SAMPLE) {
      int word = words[i];
      if (word != words[i - 1]) {
        counts[word & 255]++;
        counts[word >> 8 & 255]++;
        counts[word >> 16 & 255]++;
        counts[word >>> 24]++;
      } else if (word != words[i - 2]) {
        counts[symbolOf(runAt(i))]++;
      } else {
        withinRuns++;
      }
    }
    counts[symbolOf(LONGEST_RUN)] += withinRuns / LONGEST_RUN;
    return counts;
  }

  /** How many words from a place on are equal. */
  private int runAt(int first) {
    int last = Math.min(end, first + LONGEST_RUN);
    int next = first + 1;
    while (next < last && words[next] == words[first]) {
      next++;
    }
    return next - first;
  }

  /**
   * Returns where it has ended, which a run may put further on. It always writes a long, and moves
   * on by the bytes that are full, so that no branch is guessed wrong.
   */
  private int encode(int from, int to, long[] literals, long[] runs) {
    int[] in = words;
    byte[] sink = out;
    long pending = bits;
    int count = 8 * at + held;
    // Masking by a length tells the compiler that no index needs checking.
    int lowByte = literals.length - 1;
    int i = from;
    while (i < to) {
      int word = in[i];
      int unfinished = count >> 3;
      if (word == in[i - 1]) {
        int run = runAt(i);
        pending = appended(pending, runs[run]);
        count += (int) runs[run];
        i += run;
      } else {
        long code = literals[word & lowByte];
        pending = appended(pending, code);
        count += (int) code;
        code = literals[word >> 8 & lowByte];
        pending = appended(pending, code);
        count += (int) code;
        code = literals[word >> 16 & lowByte];
        pending = appended(pending, code);
        count += (int) code;
        code = literals[word >> 24 & lowByte];
        pending = appended(pending, code);
        count += (int) code;
        i++;
      }
      LONG.set(sink, unfinished, pending >>> 8 * unfinished - count);
    }
    bits = pending;
    at = count >> 3;
    held = count & 7;
    return i;
  }

  /** For each run: its length's symbol, the bits that this leaves open, and the distance. */
  private static long[] runCodes(long[] codes) {
    long[] runs = new long[LONGEST_RUN + 1];
    for (int run = 1; run < runs.length; run++) {
      long open = HuffmanCode.plain(4 * run - 3, openBits(run));
      runs[run] = HuffmanCode.joined(HuffmanCode.joined(codes[symbolOf(run)], open), ONE_WORD_BACK);
    }
    return runs;
  }

  /** A symbol stands for the three highest bits of a length less 3: RFC 1951, 3.2.5. */
  private static int symbolOf(int run) {
    return END + 1 + 4 * openBits(run) + (4 * run - 3 >> openBits(run));
  }

  private static int openBits(int run) {
    return Math.max(0, 29 - Integer.numberOfLeadingZeros(4 * run - 3));
  }

  /** The codes' lengths are themselves coded, here with four bits each. */
  private void header(long[] codes) {
    put(4 | SYMBOLS - 257 << 3 | DISTANCE_LENGTHS.length - 1 << 8 | 15 << 13, 17);
    for (int symbol : LENGTH_ORDER) {
      put(symbol < 16 ? 4 : 0, 3);
    }
    for (int i = 0; i < SYMBOLS + DISTANCE_LENGTHS.length; i++) {
      put(
          Integer.reverse(i < SYMBOLS ? (int) codes[i] & 63 : DISTANCE_LENGTHS[i - SYMBOLS]) >>> 28,
          4);
    }
  }

  /** The code's length lands in the lowest bits too, below any that are still to be written. */
  private static long appended(long bits, long code) {
    return bits >>> code | code;
  }

  private void put(int value, int length) {
    put(HuffmanCode.plain(value, length));
  }

  private void put(long code) {
    bits = appended(bits, code);
    held += (int) code;
    LONG.set(out, at, bits >>> -held);
    at += held / 8;
    held %= 8;
  }
}
