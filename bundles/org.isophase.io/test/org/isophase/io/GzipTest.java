package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Workers;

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
    Gzip.write(Pieces.of(bytes).then(Pieces.of(new byte[9])), packed, Workers.SERIAL);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
      assertArrayEquals(Arrays.copyOf(bytes, length + 9), in.readAllBytes());
    }
    assertTrue(packed.size() < 0.9 * length + 500);
  }
}
