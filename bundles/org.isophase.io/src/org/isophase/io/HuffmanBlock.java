package org.isophase.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Deflates bytes by a Huffman code alone (RFC 1951, 3.2.7). Noise has no repeats to find, and this
 * is several times as quick as zlib's like strategy, whose ratio it keeps.
 */
final class HuffmanBlock {
  private static final int END = 256;
  private static final int LONGEST = 15;
  private static final int[] LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  private static final ThreadLocal<int[]> SCRATCH = ThreadLocal.withInitial(() -> new int[0]);

  private final int[] out;
  private int at;
  private long bits;
  private int held;

  private HuffmanBlock(int length) {
    int words = length / 2 + 64;
    out = SCRATCH.get().length >= words ? SCRATCH.get() : new int[words];
    SCRATCH.set(out);
  }

  /** A block that is not the last, and ends on a byte. The buffer's position is its length. */
  static ByteBuffer deflate(byte[] bytes, int from, int to) {
    int[] counts = new int[END + 1];
    // An odd step meets every byte of a number.
    for (int i = from; i < to; i += 13) {
      counts[bytes[i] & 255]++;
    }
    int[] lengths = lengths(counts, 1);
    HuffmanBlock block = new HuffmanBlock(to - from);
    block.header(lengths);
    int[] codes = codes(lengths);
    block.encode(bytes, from, to, codes);
    block.put(codes[END] >> 5, codes[END] & 31);
    // An empty stored block pads to the byte.
    block.put(0, 3);
    block.put(0, -block.held & 7);
    block.put(0xffff0000L, 32);
    ByteBuffer deflated = ByteBuffer.allocate(4 * block.at + 4).order(ByteOrder.LITTLE_ENDIAN);
    deflated.asIntBuffer().put(block.out, 0, block.at).put((int) block.bits);
    return deflated.position(4 * block.at + block.held / 8);
  }

  /**
   * Every symbol gets a code, since the counts are a sample. A higher floor flattens a tree that is
   * too deep.
   */
  private static int[] lengths(int[] counts, int floor) {
    int n = counts.length;
    long[] leaves = new long[n];
    for (int symbol = 0; symbol < n; symbol++) {
      leaves[symbol] = (long) Math.max(floor, counts[symbol]) << 16 | symbol;
    }
    Arrays.sort(leaves);
    long[] weights = new long[2 * n - 1];
    int[] parents = new int[weights.length];
    Arrays.setAll(weights, i -> i < n ? leaves[i] >> 16 : 0);
    for (int node = n, leaf = 0, inner = n; node < weights.length; node++) {
      for (int side = 0; side < 2; side++) {
        int child =
            leaf < n && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
        weights[node] += weights[child];
        parents[child] = node;
      }
    }
    int[] depths = new int[weights.length];
    int[] lengths = new int[n];
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      if (depths[node] > LONGEST) {
        return lengths(counts, 2 * floor);
      }
      if (node < n) {
        lengths[(int) leaves[node] & 0xffff] = depths[node];
      }
    }
    return lengths;
  }

  /**
   * The canonical codes, bit-reversed, each above five bits of its length: all that a shift reads.
   */
  private static int[] codes(int[] lengths) {
    int[] codes = new int[lengths.length];
    for (int length = 1, code = 0; length <= LONGEST; length++, code <<= 1) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length) {
          codes[symbol] = Integer.reverse(code++) >>> 32 - length << 5 | length;
        }
      }
    }
    return codes;
  }

  /**
   * The lengths are themselves coded, here with four bits each. Two distance codes are declared and
   * never used.
   */
  private void header(int[] lengths) {
    put(4 | 1 << 8 | 15 << 13, 17);
    for (int symbol : LENGTH_ORDER) {
      put(symbol < 16 ? 4 : 0, 3);
    }
    for (int i = 0; i < lengths.length + 2; i++) {
      put(Integer.reverse(i < lengths.length ? lengths[i] : 1) >>> 28, 4);
    }
  }

  private void encode(byte[] bytes, int from, int to, int[] codes) {
    int i = from;
    // Short runs let the compiled loop take over soon.
    for (; i + 1024 <= to; i += 1024) {
      pairs(bytes, i, i + 1024, codes);
    }

    for (; i < to; i++) {
      put(codes[bytes[i] & 255] >> 5, codes[bytes[i] & 255] & 31);
    }
  }

  /** Always writes a word, and moves on if it is full, so that no branch is guessed wrong. */
  private void pairs(byte[] bytes, int from, int to, int[] codes) {
    int[] words = out;
    long pending = bits;
    int count = held;
    int next = at;
    for (int i = from; i < to; i += 2) {
      int first = codes[bytes[i] & 255];
      int second = codes[bytes[i + 1] & 255];
      pending |= (long) (first >>> 5 | second >>> 5 << first) << count;
      count += first + second & 31;
      words[next] = (int) pending;
      next += count >> 5;
      pending >>>= count & 32;
      count &= 31;
    }
    bits = pending;
    held = count;
    at = next;
  }

  private void put(long value, int length) {
    bits |= value << held;
    held += length;
    if (held >= 32) {
      out[at++] = (int) bits;
      bits >>>= 32;
      held -= 32;
    }
  }
}
