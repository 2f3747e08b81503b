package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isophase.io.Damage;

/** The adaptive Golomb code of JPEG-LS, by ITU T.87, annex A, whose letters the comments give. */
final class JpegLsCoder {
  /** The regular contexts. The two of a run's end follow them. */
  private static final int REGULAR = 365;

  private static final int[] BASIC_THRESHOLDS = {3, 7, 21};
  private static final int USUAL_RESET = 64;

  private final ByteBuffer in;
  private final int greatest;
  private final int near;
  private final int range;
  private final int limit;
  private final int reset;
  private final int[] thresholds = new int[3];

  /** A: the sum of the errors' sizes. */
  private final long[] sizes = new long[REGULAR + 2];

  /** B: the sum of the errors; at a run's end Nn, the count of negative ones. */
  private final int[] biases = new int[REGULAR + 2];

  /** C: what is added to a prediction. */
  private final int[] corrections = new int[REGULAR];

  /** N: how often a context has come up. */
  private final int[] counts = new int[REGULAR + 2];

  private int bits;
  private int held;
  private boolean stuffed;

  JpegLsCoder(ByteBuffer in, int precision, int near, int[] presets) {
    this.in = in;
    this.near = near;
    greatest = presets[0] > 0 ? presets[0] : (1 << precision) - 1;
    Damage.unless(near <= greatest / 2, JpegLs.DAMAGED);
    range = (greatest + 2 * near) / (2 * near + 1) + 1;
    int depth = Math.max(2, bitsOf(greatest));
    limit = 2 * (depth + Math.max(8, depth));
    reset = presets[4] > 0 ? presets[4] : USUAL_RESET;
    for (int i = 0; i < thresholds.length; i++) {
      int slack = (2 * i + 3) * near;
      int usual =
          greatest >= 128
              ? (Math.min(greatest, 4095) + 128) / 256 * (BASIC_THRESHOLDS[i] - i - 2)
                  + i
                  + 2
                  + slack
              : Math.max(i + 2, BASIC_THRESHOLDS[i] / (256 / (greatest + 1)) + slack);
      int least = i == 0 ? near + 1 : thresholds[i - 1];
      thresholds[i] =
          presets[i + 1] > 0 ? presets[i + 1] : usual > greatest || usual < least ? least : usual;
    }
    Arrays.fill(sizes, Math.max(2, (range + 32) / 64));
    Arrays.fill(counts, 1);
  }

  /** The context of three gradients, with a sign; 0 where a run begins. */
  int context(int first, int second, int third) {
    return 81 * quantised(first) + 9 * quantised(second) + quantised(third);
  }

  /** The next sample in the regular mode. */
  int regular(int signedContext, int predicted) {
    int q = Math.abs(signedContext);
    int sign = signedContext < 0 ? -1 : 1;
    int corrected = Math.clamp(predicted + sign * corrections[q], 0, greatest);
    int k = order(sizes[q], counts[q]);
    int mapped = golomb(k, limit);
    int error = mapped >> 1 ^ -(mapped & 1);
    error = near == 0 && k == 0 && 2 * biases[q] <= -counts[q] ? ~error : error;
    biases[q] += error * (2 * near + 1);
    note(q, Math.abs(error));
    if (biases[q] <= -counts[q]) {
      biases[q] = Math.max(biases[q] + counts[q], 1 - counts[q]);
      corrections[q] = Math.max(Byte.MIN_VALUE, corrections[q] - 1);
    } else if (biases[q] > 0) {
      biases[q] = Math.min(biases[q] - counts[q], 0);
      corrections[q] = Math.min(Byte.MAX_VALUE, corrections[q] + 1);
    }
    return rebuilt(corrected, sign * error);
  }

  /** The sample that ends a run. One of several components need not differ from the run. */
  int interruption(int left, int above, boolean alone, int runBits) {
    int level = alone && Math.abs(left - above) <= near ? 1 : 0;
    int q = REGULAR + level;
    int k = order(sizes[q] + level * (counts[q] >> 1), counts[q]);
    int mapped = golomb(k, limit - runBits - 1);
    int size = mapped + level + 1 >> 1;
    boolean odd = (mapped + level & 1) == 1;
    int error = (k != 0 || 2 * biases[q] >= counts[q]) == odd ? -size : size;
    biases[q] += error < 0 ? 1 : 0;
    note(q, mapped + 1 - level >> 1);
    return level == 1 ? rebuilt(left, error) : rebuilt(above, left > above ? -error : error);
  }

  /** The next few bits. */
  int take(int count) {
    while (held < count) {
      int next = in.get() & 255;
      Damage.unless(!stuffed || next < 0x80, JpegLs.DAMAGED);
      int fresh = stuffed ? 7 : 8;
      bits = bits << fresh | next;
      held += fresh;
      stuffed = next == 0xff;
    }
    held -= count;
    return bits >> held & (1 << count) - 1;
  }

  private int quantised(int gradient) {
    int size = Math.abs(gradient);
    return Integer.signum(gradient)
        * (size <= near
            ? 0
            : size < thresholds[0] ? 1 : size < thresholds[1] ? 2 : size < thresholds[2] ? 3 : 4);
  }

  private void note(int q, int size) {
    sizes[q] += size;
    if (counts[q] == reset) {
      sizes[q] >>= 1;
      biases[q] >>= 1;
      counts[q] >>= 1;
    }
    counts[q]++;
  }

  private int golomb(int k, int mostBits) {
    int plainBits = bitsOf(range - 1);
    int escape = mostBits - plainBits - 1;
    int zeros = 0;
    while (take(1) == 0) {
      zeros++;
      Damage.unless(zeros <= escape, JpegLs.DAMAGED);
    }
    int value = zeros < escape ? zeros << k | take(k) : take(plainBits) + 1;
    Damage.unless(value <= 2 * range, JpegLs.DAMAGED);
    return value;
  }

  /** Errors are coded modulo the range. */
  private int rebuilt(int predicted, int error) {
    int value = predicted + error * (2 * near + 1);
    int turn = range * (2 * near + 1);
    return Math.clamp(
        value < -near ? value + turn : value > greatest + near ? value - turn : value, 0, greatest);
  }

  private static int order(long size, long count) {
    int k = 0;
    while (count << k < size) {
      k++;
    }
    return k;
  }

  private static int bitsOf(int value) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(value);
  }
}
