package org.isophase.format.zarr.internal;

import io.airlift.compress.v3.MalformedInputException;
import io.airlift.compress.v3.lz4.Lz4JavaDecompressor;
import io.airlift.compress.v3.snappy.SnappyJavaDecompressor;
import io.airlift.compress.v3.zstd.ZstdJavaDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.isophase.io.Damage;

/** A step from stored bytes to a chunk's. None unpacks more than it is allowed to. */
enum Codec {
  BLOSC,
  ZSTD,
  GZIP,
  ZLIB,
  /** With its length in front, as numcodecs writes it. */
  LZ4,
  CRC32C,
  /** The last three are known only within Blosc. */
  LZ4_BLOCK,
  SNAPPY,
  BLOSCLZ;

  static final String TOO_LONG = "it is damaged, or unpacks beyond its stated size";

  static Codec named(String name) {
    return Stream.of(BLOSC, ZSTD, GZIP, ZLIB, LZ4, CRC32C)
        .filter(codec -> codec.name().equalsIgnoreCase(name.replace("numcodecs.", "")))
        .findFirst()
        .orElseThrow(() -> unsupported("its codec '" + name + "'"));
  }

  static Damage unsupported(String what) {
    return new Damage(
        what + " is not supported", "save the store plainly, with Blosc, zstd or gzip");
  }

  static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int checksum(byte[] bytes, int length) {
    var crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** At most so many bytes. */
  byte[] decode(byte[] packed, int most) {
    if (this == CRC32C) {
      int length = packed.length - Integer.BYTES;
      Damage.unless(
          length >= 0 && little(packed).getInt(length) == checksum(packed, length),
          "its checksum is wrong");
      return Arrays.copyOf(packed, length);
    }
    if (this == BLOSC) {
      return Blosc.decode(packed, most);
    }
    byte[] data = new byte[most];
    int skipped = this == LZ4 ? Integer.BYTES : 0;
    int length = decode(packed, skipped, packed.length - skipped, data, 0, most);
    return length == most ? data : Arrays.copyOf(data, length);
  }

  /** Unpacks a range of bytes into another, and returns how many there were. */
  int decode(byte[] packed, int from, int length, byte[] data, int to, int most) {
    try {
      return switch (this) {
        case ZSTD -> new ZstdJavaDecompressor().decompress(packed, from, length, data, to, most);
        case LZ4, LZ4_BLOCK ->
            new Lz4JavaDecompressor().decompress(packed, from, length, data, to, most);
        case SNAPPY ->
            new SnappyJavaDecompressor().decompress(packed, from, length, data, to, most);
        case BLOSCLZ -> Blosc.decodeLz(ByteBuffer.wrap(packed, from, length), data, to, most);
        case GZIP ->
            drain(
                new GZIPInputStream(new ByteArrayInputStream(packed, from, length), 8192),
                data,
                to,
                most);
        case ZLIB ->
            drain(
                new InflaterInputStream(new ByteArrayInputStream(packed, from, length)),
                data,
                to,
                most);
        case BLOSC, CRC32C -> throw new IllegalStateException(this + " takes whole chunks");
      };
    } catch (IOException
        | MalformedInputException
        | IllegalArgumentException
        | IllegalStateException
        | IndexOutOfBoundsException
        | BufferUnderflowException _) {
      throw new Damage(TOO_LONG);
    }
  }

  private static int drain(InputStream stream, byte[] data, int to, int most) throws IOException {
    try (stream) {
      int length = stream.readNBytes(data, to, most);
      // The checksum follows the last byte.
      Damage.unless(stream.read() < 0, TOO_LONG);
      return length;
    }
  }
}
