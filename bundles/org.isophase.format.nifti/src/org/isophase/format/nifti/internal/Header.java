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
import org.isophase.image.PixelType;

/** The fields of a header, which the two versions store at different places and widths. */
record Header(Version version, ByteBuffer bytes) {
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

  /**
   * Named as in the standard, with offset and width in each version. QUATERN runs on into the
   * offsets, and SROW has all three rows.
   */
  enum Field {
    DIM(40, PixelType.INT16, 16, PixelType.INT64),
    INTENT_P1(56, PixelType.FLOAT32, 80, PixelType.FLOAT64),
    INTENT_P2(60, PixelType.FLOAT32, 88, PixelType.FLOAT64),
    INTENT_P3(64, PixelType.FLOAT32, 96, PixelType.FLOAT64),
    DIM_INFO(39, PixelType.UINT8, 524, PixelType.UINT8),
    SLICE_START(74, PixelType.INT16, 224, PixelType.INT64),
    SLICE_END(120, PixelType.INT16, 232, PixelType.INT64),
    SLICE_CODE(122, PixelType.UINT8, 496, PixelType.INT32),
    SLICE_DURATION(132, PixelType.FLOAT32, 208, PixelType.FLOAT64),
    TOFFSET(136, PixelType.FLOAT32, 216, PixelType.FLOAT64),
    CAL_MAX(124, PixelType.FLOAT32, 192, PixelType.FLOAT64),
    CAL_MIN(128, PixelType.FLOAT32, 200, PixelType.FLOAT64),
    INTENT_NAME(328, PixelType.UINT8, 508, PixelType.UINT8),
    INTENT_CODE(68, PixelType.INT16, 504, PixelType.INT32),
    DATATYPE(70, PixelType.INT16, 12, PixelType.INT16),
    BITPIX(72, PixelType.INT16, 14, PixelType.INT16),
    PIXDIM(76, PixelType.FLOAT32, 104, PixelType.FLOAT64),
    VOX_OFFSET(108, PixelType.FLOAT32, 168, PixelType.INT64),
    SCL_SLOPE(112, PixelType.FLOAT32, 176, PixelType.FLOAT64),
    SCL_INTER(116, PixelType.FLOAT32, 184, PixelType.FLOAT64),
    XYZT_UNITS(123, PixelType.UINT8, 500, PixelType.INT32),
    QFORM_CODE(252, PixelType.INT16, 344, PixelType.INT32),
    SFORM_CODE(254, PixelType.INT16, 348, PixelType.INT32),
    ORIGINATOR(253, PixelType.INT16, 0, PixelType.INT16),
    QUATERN(256, PixelType.FLOAT32, 352, PixelType.FLOAT64),
    SROW(280, PixelType.FLOAT32, 400, PixelType.FLOAT64);

    private final List<Integer> offsets;
    private final List<PixelType> types;

    Field(int offsetInOne, PixelType typeInOne, int offsetInTwo, PixelType typeInTwo) {
      offsets = List.of(offsetInOne, offsetInTwo);
      types = List.of(typeInOne, typeInTwo);
    }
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

  String intentName() {
    return new String(bytes.array(), offset(Field.INTENT_NAME, 0), 16, StandardCharsets.ISO_8859_1)
        .replaceFirst("(?s)\0.*", "")
        .strip();
  }

  double get(Field field) {
    return get(field, 0);
  }

  double get(Field field, int element) {
    return field.types.get(version.ordinal()).get(bytes.position(offset(field, element)));
  }

  /** Sets a field's elements from the first on. */
  void set(Field field, double... values) {
    for (int element = 0; element < values.length; element++) {
      // Adding 0 turns -0 into 0.
      field
          .types
          .get(version.ordinal())
          .put(bytes.position(offset(field, element)), values[element] + 0.0);
    }
  }

  private int offset(Field field, int element) {
    return field.offsets.get(version.ordinal())
        + element * field.types.get(version.ordinal()).bytes();
  }
}
