package org.isophase.format.tiff.internal;

import java.nio.ByteBuffer;
import org.isophase.io.Damage;

/**
 * TIFF's variant of Lempel, Ziv and Welch's coding: high bits first, and codes that widen one
 * early.
 */
final class Lzw {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  private Lzw() {}

  /** Each code stands for a stretch of what has been decoded already. */
  static byte[] decode(ByteBuffer in, int length) {
    byte[] out = new byte[length];
    int[] starts = new int[CODES];
    int[] lengths = new int[CODES];
    int next = END + 1;
    int previous = 0;
    int bits = 0;
    int held = 0;
    for (int at = 0; at < length; ) {
      int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(next + 1));
      for (; held < width; held += 8) {
        bits = bits << 8 | in.get() & 255;
      }
      held -= width;
      int code = bits >> held & (1 << width) - 1;
      if (code == CLEAR) {
        next = END + 1;
        previous = 0;
        continue;
      }
      if (previous > 0 && next < CODES) {
        starts[next] = at - previous;
        lengths[next++] = previous + 1;
      }
      Damage.unless(code != END && code < next, "its LZW data is damaged");
      previous = code < CLEAR ? 1 : Math.min(lengths[code], length - at);
      for (int i = 0; i < previous; i++) {
        out[at++] = code < CLEAR ? (byte) code : out[starts[code] + i];
      }
    }
    return out;
  }
}
