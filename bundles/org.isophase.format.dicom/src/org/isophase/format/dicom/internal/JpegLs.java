package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.io.Damage;

/** The markers of a JPEG-LS stream, by ITU T.87, annex C. */
final class JpegLs {
  static final String DAMAGED = "its JPEG-LS data is damaged, or does not fit its header";

  /** The longest run that one bit stands for. */
  private static final long MOST_PIXELS_PER_BIT = 1 << 15;

  private final ByteBuffer in;
  private final PixelLayout layout;
  private final Map<Integer, int[]> planes = new LinkedHashMap<>();

  /**
   * The greatest value, the three thresholds and the count at which sums are halved; 0 by default.
   */
  private final int[] presets = new int[5];

  private int precision;
  private int restartLines;

  private JpegLs(ByteBuffer in, PixelLayout layout) {
    this.in = in;
    this.layout = layout;
  }

  /** The values of each component. */
  static List<int[]> decode(ByteBuffer in, PixelLayout layout) {
    return new JpegLs(in, layout).decode();
  }

  private List<int[]> decode() {
    Damage.unless(
        layout.rows() * Math.ceilDiv(layout.columns(), MOST_PIXELS_PER_BIT) <= 8L * in.remaining()
            && marker() == 0xd8,
        DAMAGED);
    for (int done = 0; done < layout.samples(); ) {
      int marker = marker();
      int length = Short.toUnsignedInt(in.getShort()) - 2;
      ByteBuffer segment = in.slice(in.position(), length);
      in.position(in.position() + length);
      switch (marker) {
        case 0xf7 -> frame(segment);
        case 0xf8 -> {
          supported(segment.get() == 1);
          Arrays.setAll(presets, _ -> Short.toUnsignedInt(segment.getShort()));
        }
        case 0xdd -> restartLines = Short.toUnsignedInt(segment.getShort(length - 2));
        case 0xda -> done += scan(segment);
        // Hewlett-Packard's colour transforms, which DICOM forbids.
        case 0xe8 -> supported(length != 5 || segment.get(0) != 'm' || segment.get(4) == 0);
        default -> Damage.unless(marker >= 0xe0, DAMAGED);
      }
    }
    return List.copyOf(planes.values());
  }

  /** Within coded data, a full byte is followed by a zero bit. */
  private int marker() {
    int before = 0;
    int next = in.get() & 255;
    while (before != 0xff || next == 0xff || next < 0x80) {
      before = next;
      next = in.get() & 255;
    }
    return next;
  }

  private void frame(ByteBuffer segment) {
    precision = segment.get();
    Damage.unless(
        planes.isEmpty()
            && precision >= 2
            && precision <= 16
            && Short.toUnsignedInt(segment.getShort()) == layout.rows()
            && Short.toUnsignedInt(segment.getShort()) == layout.columns()
            && segment.get() == layout.samples(),
        DAMAGED);
    for (int component = 0; component < layout.samples(); component++) {
      planes.put(segment.get() & 255, new int[layout.columns() * layout.rows()]);
      supported(segment.getShort() >> 8 == 0x11);
    }
    Damage.unless(planes.size() == layout.samples(), DAMAGED);
  }

  /** Decodes the components of one scan, and returns their number. */
  private int scan(ByteBuffer segment) {
    int count = segment.get();
    Damage.unless(count >= 1 && count <= layout.samples(), DAMAGED);
    int[][] targets = new int[count][];
    for (int i = 0; i < count; i++) {
      targets[i] =
          Optional.ofNullable(planes.get(segment.get() & 255))
              .orElseThrow(() -> new Damage(DAMAGED));
      supported(segment.get() == 0);
    }
    int near = segment.get() & 255;
    boolean bySample = segment.get() == 2;
    supported(segment.get() == 0);
    int step = restartLines > 0 ? restartLines : layout.rows();
    for (int row = 0; row < layout.rows(); row += step) {
      Damage.unless(row == 0 || (marker() & 0xf8) == 0xd0, DAMAGED);
      new JpegLsScan(new JpegLsCoder(in, precision, near, presets), layout.columns(), count)
          .decode(targets, row, Math.min(row + step, layout.rows()), bySample);
    }
    return count;
  }

  private static void supported(boolean isSo) {
    if (!isSo) {
      throw new Damage(
          "its JPEG-LS data has mapping tables, subsampling or a transform, which cannot be"
              + " decoded",
          "decompress it first, with 'gdcmconv --raw'");
    }
  }
}
