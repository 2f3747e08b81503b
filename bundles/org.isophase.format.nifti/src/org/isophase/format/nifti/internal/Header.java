package org.isophase.format.nifti.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.format.InputException;

/** The fields of a header, which the two versions store at different places and widths. */
final class Header {
  /** The two layouts. */
  enum Version {
    ONE(348, 344),
    TWO(540, 4);

    private final int size;
    private final int magicAt;

    Version(int size, int magicAt) {
      this.size = size;
      this.magicAt = magicAt;
    }

    int size() {
      return size;
    }

    /** Four bytes after the header say whether extensions follow. */
    int firstVoxelAt() {
      return size + 4;
    }

    private byte[] magic(boolean single) {
      return ((single ? "n+" : "ni") + (this == ONE ? "1\0" : "2\0\r\n\032\n"))
          .getBytes(StandardCharsets.US_ASCII);
    }

    private boolean marks(byte[] bytes) {
      return bytes.length >= magicAt + 4
          && (Arrays.equals(bytes, magicAt, magicAt + 4, magic(true), 0, 4)
              || Arrays.equals(bytes, magicAt, magicAt + 4, magic(false), 0, 4));
    }
  }

  private enum Width {
    BYTE(1),
    SHORT(2),
    INT(4),
    LONG(8),
    FLOAT(4),
    DOUBLE(8);

    private final int bytes;

    Width(int bytes) {
      this.bytes = bytes;
    }
  }

  /**
   * Named as in the standard, with offset and width in each version. QUATERN runs on into the
   * offsets, and SROW has all three rows.
   */
  enum Field {
    DIM(40, Width.SHORT, 16, Width.LONG),
    INTENT_P1(56, Width.FLOAT, 80, Width.DOUBLE),
    INTENT_P2(60, Width.FLOAT, 88, Width.DOUBLE),
    INTENT_P3(64, Width.FLOAT, 96, Width.DOUBLE),
    DIM_INFO(39, Width.BYTE, 524, Width.BYTE),
    SLICE_START(74, Width.SHORT, 224, Width.LONG),
    SLICE_END(120, Width.SHORT, 232, Width.LONG),
    SLICE_CODE(122, Width.BYTE, 496, Width.INT),
    SLICE_DURATION(132, Width.FLOAT, 208, Width.DOUBLE),
    TOFFSET(136, Width.FLOAT, 216, Width.DOUBLE),
    CAL_MAX(124, Width.FLOAT, 192, Width.DOUBLE),
    CAL_MIN(128, Width.FLOAT, 200, Width.DOUBLE),
    INTENT_NAME(328, Width.BYTE, 508, Width.BYTE),
    INTENT_CODE(68, Width.SHORT, 504, Width.INT),
    DATATYPE(70, Width.SHORT, 12, Width.SHORT),
    BITPIX(72, Width.SHORT, 14, Width.SHORT),
    PIXDIM(76, Width.FLOAT, 104, Width.DOUBLE),
    VOX_OFFSET(108, Width.FLOAT, 168, Width.LONG),
    SCL_SLOPE(112, Width.FLOAT, 176, Width.DOUBLE),
    SCL_INTER(116, Width.FLOAT, 184, Width.DOUBLE),
    XYZT_UNITS(123, Width.BYTE, 500, Width.INT),
    QFORM_CODE(252, Width.SHORT, 344, Width.INT),
    SFORM_CODE(254, Width.SHORT, 348, Width.INT),
    ORIGINATOR(253, Width.SHORT, 0, Width.SHORT),
    QUATERN(256, Width.FLOAT, 352, Width.DOUBLE),
    SROW(280, Width.FLOAT, 400, Width.DOUBLE);

    private final List<Integer> offsets;
    private final List<Width> widths;

    Field(int offsetInOne, Width widthInOne, int offsetInTwo, Width widthInTwo) {
      offsets = List.of(offsetInOne, offsetInTwo);
      widths = List.of(widthInOne, widthInTwo);
    }
  }

  private final Version version;
  private final ByteBuffer bytes;

  private Header(Version version, ByteBuffer bytes) {
    this.version = version;
    this.bytes = bytes;
  }

  /** A little-endian header whose fields are all zero. */
  static Header blank(Version version, boolean single) {
    ByteBuffer bytes = ByteBuffer.allocate(version.firstVoxelAt()).order(ByteOrder.LITTLE_ENDIAN);
    return new Header(
        version, bytes.putInt(0, version.size).put(version.magicAt, version.magic(single)));
  }

  static boolean hasMagic(byte[] bytes) {
    return Version.ONE.marks(bytes) || Version.TWO.marks(bytes);
  }

  /**
   * Reads exactly one header. Its first field, its own size, gives away the version and the byte
   * order.
   */
  static Header read(InputStream in, Path file) throws IOException, InputException {
    byte[] start = in.readNBytes(4);
    for (Version version : Version.values()) {
      for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
        if (start.length == 4 && ByteBuffer.wrap(start).order(order).getInt() == version.size) {
          byte[] all = Arrays.copyOf(start, version.size);
          if (in.readNBytes(all, 4, version.size - 4) < version.size - 4) {
            throw new EOFException();
          }
          if (version.marks(all) || version == Version.ONE && !FilePair.of(file).isSingle()) {
            return new Header(version, ByteBuffer.wrap(all).order(order));
          }
        }
      }
    }
    throw new InputException(
        file,
        "it is not a NIfTI file, whatever its name says",
        "convert the image to NIfTI, or give the right file");
  }

  Version version() {
    return version;
  }

  boolean isBigEndian() {
    return bytes.order() == ByteOrder.BIG_ENDIAN;
  }

  /** Whether the voxels follow in the same file. */
  boolean isSingle() {
    return !isAnalyze() && bytes.get(version.magicAt + 1) == '+';
  }

  /** Analyze 7.5 has the layout of NIfTI-1, without its mark, its forms and its units. */
  boolean isAnalyze() {
    return !version.marks(bytes.array());
  }

  byte[] bytes() {
    return bytes.array();
  }

  String intentName() {
    return new String(bytes.array(), offset(Field.INTENT_NAME, 0), 16, StandardCharsets.ISO_8859_1)
        .replaceFirst("(?s)\0.*", "")
        .strip();
  }

  double get(Field field) {
    return get(field, 0);
  }

  double get(Field field, int element) {
    int at = offset(field, element);
    return switch (field.widths.get(version.ordinal())) {
      case BYTE -> bytes.get(at) & 0xff;
      case SHORT -> bytes.getShort(at);
      case INT -> bytes.getInt(at);
      case LONG -> bytes.getLong(at);
      case FLOAT -> bytes.getFloat(at);
      case DOUBLE -> bytes.getDouble(at);
    };
  }

  /** Sets a field's elements from the first on. */
  void set(Field field, double... values) {
    for (int element = 0; element < values.length; element++) {
      int at = offset(field, element);
      double value = values[element] + 0.0;
      switch (field.widths.get(version.ordinal())) {
        case BYTE -> bytes.put(at, (byte) value);
        case SHORT -> bytes.putShort(at, (short) value);
        case INT -> bytes.putInt(at, (int) value);
        case LONG -> bytes.putLong(at, (long) value);
        case FLOAT -> bytes.putFloat(at, (float) value);
        case DOUBLE -> bytes.putDouble(at, value);
      }
    }
  }

  private int offset(Field field, int element) {
    return field.offsets.get(version.ordinal())
        + element * field.widths.get(version.ordinal()).bytes;
  }
}
