package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ByteRangesTest {

  @Test
  void rangesThatAreWrittenBehindKeepTheirOrder() throws IOException {
    byte[][] pieces = new byte[40][500_000];
    var random = new Random(1);
    var expected = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      random.nextBytes(piece);
      expected.write(piece);
    }
    var out = new ByteArrayOutputStream();
    try (Workers workers = Workers.of(2)) {
      new ByteRanges(pieces.length, index -> pieces[index]).writeTo(out, workers);
    }
    assertArrayEquals(expected.toByteArray(), out.toByteArray());
  }

  @Test
  void aFailureToWriteReachesTheCallerEvenFromTheLastRange() {
    var full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            if (value == 4) {
              throw new IOException("No space left on device");
            }
          }
        };
    var ranges = new ByteRanges(5, index -> new byte[] {(byte) index});
    for (int threads = 1; threads <= 2; threads++) {
      try (Workers workers = Workers.of(threads)) {
        assertEquals(
            "No space left on device",
            assertThrows(IOException.class, () -> ranges.writeTo(full, workers)).getMessage());
      }
    }
  }
}
