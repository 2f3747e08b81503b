package org.isophase.format.tiff.internal;

/** Undoes the differences along a row that make samples compress better. */
final class Predictor {
  private Predictor() {}

  /** Adds to each little-endian number the same sample of the pixel before. */
  static byte[] undoHorizontal(byte[] data, int rowBytes, int samples, int width) {
    for (int row = 0; row < data.length; row += rowBytes) {
      for (int at = row + samples * width; at < row + rowBytes; at += width) {
        int sum = 0;
        for (int i = at; i < at + width; i++) {
          sum = (sum >> 8) + (data[i] & 255) + (data[i - samples * width] & 255);
          data[i] = (byte) sum;
        }
      }
    }
    return data;
  }

  /** A row holds the differences of all highest bytes, then of the next, and so on. */
  static byte[] undoFloating(byte[] data, int rowBytes, int samples, int width) {
    undoHorizontal(data, rowBytes, samples, 1);
    byte[] numbers = new byte[data.length];
    int perRow = rowBytes / width;
    for (int i = 0; i < data.length; i++) {
      int within = i % rowBytes;
      numbers[i - within + within % perRow * width + width - 1 - within / perRow] = data[i];
    }
    return numbers;
  }
}
