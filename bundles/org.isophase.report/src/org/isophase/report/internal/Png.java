package org.isophase.report.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes 8-bit pictures. Starting ImageIO would take longer than drawing the whole report. */
final class Png {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;

  private Png() {}

  /** A data URI of a picture with one grey or three colour bytes for each pixel, row by row. */
  static String dataUri(byte[] pixels, int width, int height) {
    int row = pixels.length / height;
    byte[] lines = new byte[(row + 1) * height];
    for (int y = 0; y < height; y++) {
      System.arraycopy(pixels, y * row, lines, y * (row + 1) + 1, row);
    }
    byte[] packed = new byte[lines.length + lines.length / 8 + 128];
    int length;
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED)) {
      deflater.setInput(lines);
      deflater.finish();
      length = deflater.deflate(packed);
    }
    ByteBuffer file = ByteBuffer.allocate(length + 57).putLong(SIGNATURE);
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(width)
            .putInt(height)
            .put((byte) 8)
            .put((byte) (row == width ? 0 : 2))
            .array(),
        13);
    chunk(file, "IDAT", packed, length);
    chunk(file, "IEND", packed, 0);
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.array());
  }

  private static void chunk(ByteBuffer file, String type, byte[] data, int length) {
    file.putInt(length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data, 0, length);
    CRC32 checksum = new CRC32();
    checksum.update(file.array(), file.position() - length - 4, length + 4);
    file.putInt((int) checksum.getValue());
  }
}
