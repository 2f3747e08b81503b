package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class GzipTest {
  /** The skew runs from even noise to one value nearly alone, which makes the deepest trees. */
  @Property(tries = 60, seed = "1")
  void zlibInflatesWhatWeDeflate(
      @ForAll @IntRange(max = 300_000) int length, @ForAll @IntRange(min = 1, max = 60) int skew)
      throws IOException {
    byte[] bytes = new byte[length];
    var random = new Random(length);
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (i % 2 == 0 ? random.nextExponential() * 100 / skew : i / 2 % 5);
    }
    var packed = new ByteArrayOutputStream();
    Gzip.write(
        ByteRanges.of(bytes).then(ByteRanges.of(new byte[9])),
        Gzip.LEAST_SAVING,
        packed,
        Workers.SERIAL);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
      assertArrayEquals(Arrays.copyOf(bytes, length + 9), in.readAllBytes());
    }
    assertTrue(packed.size() < 0.9 * length + 500);
  }

  /** Runs of every length up to a longest, of numbers of every width, across several blocks. */
  @Property(tries = 40, seed = "1")
  void runsShrinkAndComeBack(
      @ForAll @IntRange(min = 1, max = 4) int width,
      @ForAll @IntRange(min = 1, max = 2000) int longest)
      throws IOException {
    byte[] bytes = new byte[600_000 + longest];
    var random = new Random(longest);
    for (int at = 0; at < bytes.length; ) {
      int value = random.nextInt();
      int end = Math.min(bytes.length, at + width * (1 + random.nextInt(longest)));
      for (; at < end; at++) {
        bytes[at] = (byte) (value >> 8 * (at % width));
      }
    }
    byte[] packed = packed(bytes, Workers.SERIAL);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      assertArrayEquals(bytes, in.readAllBytes());
    }
    double share = longest > 200 && width != 3 ? 0.15 : 1.02;
    assertTrue(packed.length < share * bytes.length, packed.length + " bytes");
  }

  @Test
  void threadsWriteTheSameBytes() throws IOException {
    byte[] bytes = new byte[20_000_001];
    new Random(1).nextBytes(bytes);
    Arrays.fill(bytes, 3_000_000, 11_000_000, (byte) 7);
    try (Workers workers = Workers.of(3)) {
      byte[] packed = packed(bytes, workers);
      assertArrayEquals(packed(bytes, Workers.SERIAL), packed);
      assertArrayEquals(
          bytes, new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes());
    }
  }

  /** Bytes of six bits can lose a quarter. */
  @Test
  void noiseIsCodedOnlyIfThatSavesWhatIsAsked() throws IOException {
    byte[] bytes = new byte[3_000_001];
    var random = new Random(1);
    for (int i = 1 << 20; i < bytes.length; i++) {
      bytes[i] = (byte) random.nextInt(64);
    }
    int noise = bytes.length - (1 << 20);
    var light = new ByteArrayOutputStream();
    Gzip.write(ByteRanges.of(bytes), 0.5, light, Workers.SERIAL);
    assertArrayEquals(
        bytes, new GZIPInputStream(new ByteArrayInputStream(light.toByteArray())).readAllBytes());
    assertEquals(noise, light.size(), 0.01 * noise);
    assertEquals(0.75 * noise, packed(bytes, Workers.SERIAL).length, 0.01 * noise);
  }

  @Test
  void aFullDiskIsReportedAsItself() {
    var full = new IOException("No space left on device");
    OutputStream disk =
        new OutputStream() {
          private int room = 1000;

          @Override
          public void write(int value) throws IOException {
            if (room-- == 0) {
              throw full;
            }
          }
        };
    try (Workers workers = Workers.of(2)) {
      ByteRanges blank = ByteRanges.of(new byte[20_000_000]);
      assertSame(full, assertThrows(IOException.class, () -> Gzip.write(blank, 0, disk, workers)));
    }
  }

  private static byte[] packed(byte[] bytes, Workers workers) throws IOException {
    var packed = new ByteArrayOutputStream();
    Gzip.write(ByteRanges.of(bytes), Gzip.LEAST_SAVING, packed, workers);
    return packed.toByteArray();
  }
}
