package org.isophase.format.nrrd.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Scanner;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.io.DataFiles;
import org.isophase.io.Gzip;
import org.isophase.io.Numbers;
import org.isophase.io.Voxels;

/** Decodes one data file into its raw bytes. */
record NrrdData(NrrdHeader header) implements Voxels.Opener {
  /** So many bytes may stand before the voxels in a compressed file. */
  private static final int MOST_SKIPPED = 1 << 26;

  @Override
  public InputStream open(Path file, long bytes) throws IOException {
    long skip = (long) header.fields().number("byte skip", 0);
    String encoding = header.fields().word("encoding");
    if (encoding.equals("raw")) {
      Voxels.checkLength(bytes, Files.size(file) - header.start() - Math.max(0, skip));
      return skip < 0
          ? DataFiles.from(file, Files.size(file) - bytes)
          : skipping(afterLines(file), skip);
    }
    if (header.isText() || encoding.equals("hex")) {
      Voxels.checkLength(bytes / header.type().bytes(), Files.size(file));
      try (Scanner words =
          new Scanner(skipping(afterLines(file), skip), StandardCharsets.ISO_8859_1)) {
        return new ByteArrayInputStream(
            header.isText()
                ? numbers(words, bytes)
                : HexFormat.of().parseHex(words.tokens().collect(Collectors.joining())));
      }
    }
    if (skip < 0) {
      // The voxels are the last bytes, and only decoding tells how many there are.
      try (InputStream in = inflated(file, encoding, bytes)) {
        in.skipNBytes(bytes);
        skip = in.readNBytes(MOST_SKIPPED).length;
      }
    }
    Damage.unless(skip < MOST_SKIPPED, "more than 64 MB stand before its voxels");
    return skipping(inflated(file, encoding, bytes), skip);
  }

  private InputStream inflated(Path file, String encoding, long bytes) throws IOException {
    if (encoding.matches("gz(ip)?")) {
      Voxels.checkLength(bytes, Files.size(file) * Gzip.GREATEST_RATIO);
      InputStream in = Gzip.decoded(afterLines(file));
      if (in instanceof GZIPInputStream) {
        return in;
      }
      in.close();
      throw new ZipException("it is not gzip");
    }
    if (!encoding.matches("bz(ip)?2")) {
      throw new Damage(
          "the encoding '" + encoding + "' is not supported",
          "save it as raw, text, gzip or bzip2");
    }
    InputStream packed = afterLines(file);
    try {
      return new BZip2CompressorInputStream(packed, true);
    } catch (IOException e) {
      packed.close();
      throw new ZipException(e.getMessage());
    }
  }

  private InputStream afterLines(Path file) throws IOException {
    InputStream in = DataFiles.from(file, header.start());
    int next = 0;
    for (double lines = header.fields().number("line skip", 0);
        lines > 0 && next >= 0;
        lines -= next == '\n' ? 1 : 0) {
      next = in.read();
    }
    return in;
  }

  private static InputStream skipping(InputStream in, long count) throws IOException {
    try {
      in.skipNBytes(count);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private byte[] numbers(Scanner words, long bytes) {
    PixelType type = header.type();
    Samples samples = Samples.zeros(type, Math.toIntExact(bytes / type.bytes()));
    words.useDelimiter("[\\s,]+");
    for (int i = 0; i < samples.count(); i++) {
      Damage.unless(words.hasNext(), "the file is cut off: it has only " + i + " numbers");
      String word = words.next().toLowerCase(Locale.ROOT);
      if (type.isInteger() && type.bytes() == 8 && word.matches("-?\\d{1,20}")) {
        ByteBuffer.wrap(samples.bytes())
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(8 * i, new BigInteger(word).longValue());
      } else {
        samples.set(
            i,
            word.contains("nan")
                ? Double.NaN
                : word.contains("inf") ? (word.startsWith("-") ? -1 : 1) / 0.0 : Numbers.one(word));
      }
    }
    return samples.bytes();
  }
}
