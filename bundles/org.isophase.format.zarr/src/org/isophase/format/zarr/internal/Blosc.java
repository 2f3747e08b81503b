package org.isophase.format.zarr.internal;

import io.airlift.compress.v3.lz4.Lz4JavaCompressor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.isophase.io.Damage;

/** The container of Blosc 1: blocks whose bytes or bits are shuffled and then compressed. */
final class Blosc {
  private static final int HEADER = 16;
  private static final int BYTE_SHUFFLE = 1;
  private static final int RAW = 2;
  private static final int BIT_SHUFFLE = 4;
  private static final int UNSPLIT = 16;

  /** By the top three bits of the flags. */
  private static final List<Codec> CODECS =
      List.of(Codec.BLOSCLZ, Codec.LZ4_BLOCK, Codec.SNAPPY, Codec.ZLIB, Codec.ZSTD);

  /** A block is split into a stream for each byte of a number only within these limits. */
  private static final int MOST_SPLITS = 16;

  private static final int LEAST_SPLIT = 128;
  private static final int BLOCK_BYTES = 1 << 18;

  /** So many numbers are shuffled at a time, and stay in the first cache meanwhile. */
  private static final int RUN = 2048;

  private static final int NEAR_DISTANCE = 8191;

  private Blosc() {}

  static byte[] decode(byte[] packed, int most) {
    Damage.unless(packed.length >= HEADER, "it is cut off");
    ByteBuffer in = Codec.little(packed);
    int flags = packed[2] & 0xff;
    int width = packed[3] & 0xff;
    int length = in.getInt(4);
    int blockBytes = in.getInt(8);
    Damage.unless(packed[0] == 1 || packed[0] == 2, "it is not in the format of Blosc 1");
    Damage.unless(length >= 0 && length <= most, "it unpacks beyond its stated size");
    Damage.unless(in.getInt(12) <= packed.length, "it is cut off");
    if ((flags & RAW) != 0) {
      Damage.unless(length <= packed.length - HEADER, "it is cut off");
      return Arrays.copyOfRange(packed, HEADER, HEADER + length);
    }
    Damage.unless(
        width > 0 && blockBytes > 0 && flags >> 5 < CODECS.size(), "its header is damaged");
    byte[] data = new byte[length];
    byte[] block = new byte[Math.min(blockBytes, length)];
    for (int index = 0; index < Math.ceilDiv(length, blockBytes); index++) {
      int to = index * blockBytes;
      int size = Math.min(blockBytes, length - to);
      int splits =
          (flags & UNSPLIT) == 0
                  && width <= MOST_SPLITS
                  && size / width >= LEAST_SPLIT
                  && size == blockBytes
              ? width
              : 1;
      Damage.unless(size % splits == 0, "its header is damaged");
      unpack(
          in.position(in.getInt(HEADER + 4 * index)), CODECS.get(flags >> 5), splits, block, size);
      // What the shuffles leave over at the end stays as it is.
      System.arraycopy(block, 0, data, to, size);
      if ((flags & BYTE_SHUFFLE) != 0 && width > 1) {
        unshuffleBytes(block, size / width, width, data, to);
      } else if ((flags & BIT_SHUFFLE) != 0 && size / width % 8 == 0) {
        unshuffleBits(block, size / width, width, data, to);
      }
    }
    return data;
  }

  private static void unpack(ByteBuffer in, Codec codec, int splits, byte[] block, int size) {
    int share = size / splits;
    for (int to = 0; to < size; to += share) {
      int stored = in.getInt();
      Damage.unless(stored >= 0 && stored <= in.remaining(), "it is cut off");
      if (stored == share) {
        in.get(block, to, share);
      } else {
        Damage.unless(
            codec.decode(in.array(), in.position(), stored, block, to, share) == share,
            "it is damaged");
        in.position(in.position() + stored);
      }
    }
  }

  private static void unshuffleBytes(byte[] block, int count, int width, byte[] data, int to) {
    for (int first = 0; first < count; first += RUN) {
      for (int part = 0; part < width; part++) {
        copy(
            block,
            part * count + first,
            1,
            data,
            to + first * width + part,
            width,
            Math.min(RUN, count - first));
      }
    }
  }

  private static void shuffleBytes(byte[] data, int from, int count, int width, byte[] block) {
    for (int first = 0; first < count; first += RUN) {
      for (int part = 0; part < width; part++) {
        copy(
            data,
            from + first * width + part,
            width,
            block,
            part * count + first,
            1,
            Math.min(RUN, count - first));
      }
    }
  }

  private static void copy(
      byte[] in, int from, int inStep, byte[] out, int to, int outStep, int count) {
    for (int i = 0, read = from, at = to; i < count; i++, read += inStep, at += outStep) {
      out[at] = in[read];
    }
  }

  private static void unshuffleBits(byte[] block, int count, int width, byte[] data, int to) {
    int row = count / 8;
    for (int part = 0; part < width; part++) {
      for (int group = 0; group < row; group++) {
        long bits = 0;
        for (int bit = 0; bit < 8; bit++) {
          bits |= (block[(8 * part + bit) * row + group] & 0xffL) << 8 * bit;
        }
        // Transposes the square of 8 by 8 bits, by exchanging ever larger corners.
        bits =
            exchange(
                exchange(exchange(bits, 0x00aa00aa00aa00aaL, 7), 0x0000cccc0000ccccL, 14),
                0xf0f0f0f0L,
                28);
        for (int i = 0; i < 8; i++) {
          data[to + (8 * group + i) * width + part] = (byte) (bits >> 8 * i);
        }
      }
    }
  }

  private static long exchange(long bits, long mask, int distance) {
    long differing = (bits ^ bits >>> distance) & mask;
    return bits ^ differing ^ differing << distance;
  }

  /** Blosc's own codec, which no library offers: runs of literal bytes, and matches. */
  static int decodeLz(ByteBuffer in, byte[] data, int start, int most) {
    int at = start;
    for (boolean first = true; in.hasRemaining(); first = false) {
      int control = in.get() & (first ? 31 : 255);
      long length = control < 32 ? control + 1 : (control >> 5) + 2;
      for (int more = control >> 5 == 7 ? 255 : 0; more == 255; length += more) {
        more = in.get() & 255;
      }
      Damage.unless(length <= start + most - at, Codec.TOO_LONG);
      if (control < 32) {
        in.get(data, at, (int) length);
        at += (int) length;
        continue;
      }
      int distance = (control & 31) << 8 | in.get() & 255;
      distance += 1 + (distance == NEAR_DISTANCE ? in.getShort() & 0xffff : 0);
      Damage.unless(distance <= at - start, Codec.TOO_LONG);
      for (int end = at + (int) length; at < end; at++) {
        data[at] = data[at - distance];
      }
    }
    return at - start;
  }

  /** Packs numbers of a width with the byte shuffle and LZ4, as most OME-Zarr stores have them. */
  static byte[] encode(byte[] data, int width) {
    var lz4 = new Lz4JavaCompressor();
    int blockBytes = Math.min(BLOCK_BYTES, data.length);
    int blocks = Math.ceilDiv(data.length, blockBytes);
    ByteBuffer out =
        Codec.little(new byte[HEADER + blocks * (8 + lz4.maxCompressedLength(blockBytes))]);
    out.put(
        new byte[] {
          2, 1, (byte) (BYTE_SHUFFLE | UNSPLIT | CODECS.indexOf(Codec.LZ4_BLOCK) << 5), (byte) width
        });
    out.putInt(data.length).putInt(blockBytes).position(HEADER + 4 * blocks);
    byte[] block = new byte[blockBytes];
    for (int index = 0; index < blocks; index++) {
      int size = Math.min(blockBytes, data.length - index * blockBytes);
      shuffleBytes(data, index * blockBytes, size / width, width, block);
      out.putInt(HEADER + 4 * index, out.position());
      int stored =
          lz4.compress(block, 0, size, out.array(), out.position() + 4, out.remaining() - 4);
      if (stored < size) {
        out.putInt(stored).position(out.position() + stored);
      } else {
        out.putInt(size).put(block, 0, size);
      }
    }
    if (out.position() > HEADER + data.length) {
      out.put(2, (byte) (out.get(2) | RAW)).position(HEADER).put(data);
    }
    return Arrays.copyOf(out.putInt(12, out.position()).array(), out.position());
  }
}
