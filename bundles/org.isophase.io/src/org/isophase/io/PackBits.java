package org.isophase.io;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The run-length coding of TIFF and of DICOM. */
public final class PackBits {
  private PackBits() {}

  /** Decodes this many bytes. */
  public static byte[] decode(ByteBuffer in, int length) {
    Damage.unless(length <= 64L * in.remaining(), "its run-length data is too short");
    byte[] out = new byte[length];
    for (int at = 0; at < length; ) {
      int code = in.get();
      int count = code == -128 ? 0 : Math.min(length - at, Math.abs(code) + 1);
      if (code >= 0) {
        in.get(out, at, count);
      } else if (count > 0) {
        Arrays.fill(out, at, at + count, in.get());
      }
      at += count;
    }
    return out;
  }
}
