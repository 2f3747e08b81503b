package org.isophase.format.dicom.internal;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FileFormat;
import org.isophase.image.Samples;
import org.isophase.io.Damage;

/** Opens one file in its transfer syntax. */
final class DicomFile {
  /** Every standard transfer syntax begins so; implicit little-endian is just this. */
  static final String SYNTAX = "1.2.840.10008.1.2";

  private static final String DEFLATED = SYNTAX + ".1.99";
  private static final int PREAMBLE = 128;
  private static final int USUAL_HEADER = 1 << 17;

  private DicomFile() {}

  /**
   * Old files lack the preamble, and begin with short attributes of the first groups, in rising
   * order.
   */
  static boolean isDicom(byte[] head) {
    if (hasPreamble(head) || head.length <= 64) {
      return hasPreamble(head);
    }
    ByteBuffer in =
        ByteBuffer.wrap(head).order(head[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int group = in.getChar(0);
    boolean explicit = Character.isUpperCase(head[4]) && Character.isUpperCase(head[5]);
    int length = !explicit ? in.getInt(4) : head[4] == 'O' ? 4 + in.getInt(8) : in.getChar(6);
    if (group != 2 && group != 8
        || in.getChar(2) > 0x18
        || length < 0
        || length > head.length - 16) {
      return false;
    }
    int nextGroup = in.getChar(8 + length);
    return (in.getChar(2) != 0 || length == 4)
        && nextGroup == group
        && in.getChar(10 + length) > in.getChar(2);
  }

  /**
   * The attributes, with pixels that may be incomplete. Most files need not be read to their end
   * for that.
   */
  static Dataset header(Path file) throws IOException {
    if (Files.size(file) > USUAL_HEADER) {
      try {
        Dataset start = parse(read(file, USUAL_HEADER), new Dataset());
        if (start.pixels().isPresent() && !start.text(Tag.TRANSFER_SYNTAX).equals(DEFLATED)) {
          return start;
        }
      } catch (BufferUnderflowException | IndexOutOfBoundsException | EOFException _) {
        return whole(file);
      }
    }
    return whole(file);
  }

  static Dataset whole(Path file) throws IOException {
    checkSize(Files.size(file));
    return parse(Files.readAllBytes(file), new Dataset());
  }

  /** The same with the attributes that we have no tag for, to make another object from. */
  static Dataset complete(Path file) throws IOException {
    checkSize(Files.size(file));
    return parse(Files.readAllBytes(file), new Dataset(true));
  }

  /** The first bytes of a file, by which its kind is told. */
  static byte[] head(Path file) throws IOException {
    return Files.isRegularFile(file) ? read(file, FileFormat.HEAD_BYTES) : new byte[0];
  }

  private static byte[] read(Path file, int length) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(length);
    }
  }

  private static boolean hasPreamble(byte[] head) {
    return head.length >= PREAMBLE + 4
        && new String(head, PREAMBLE, 4, StandardCharsets.US_ASCII).equals("DICM");
  }

  private static Dataset parse(byte[] bytes, Dataset dataset) throws IOException {
    Damage.unless(isDicom(bytes), "it is not a DICOM file, whatever its name says");
    ByteBuffer in =
        ByteBuffer.wrap(bytes)
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(hasPreamble(bytes) ? PREAMBLE + 4 : 0);

    dataset.readMeta(in);
    String syntax = dataset.text(Tag.TRANSFER_SYNTAX);
    if (syntax.equals(DEFLATED)) {
      in = ByteBuffer.wrap(inflate(bytes, in.position()));
    }
    in.order(
        syntax.equals(SYNTAX + ".2")
                || syntax.isEmpty() && in.get(in.position()) == 0 && in.get(in.position() + 1) == 8
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN);
    // Some writers name the wrong form, so the first attribute decides.
    dataset.read(
        in,
        Character.isUpperCase(in.get(in.position() + 4))
            && Character.isUpperCase(in.get(in.position() + 5)),
        0);
    return dataset;
  }

  private static byte[] inflate(byte[] bytes, int from) throws IOException {
    try (Inflater inflater = new Inflater(true);
        var in =
            new InflaterInputStream(
                new ByteArrayInputStream(bytes, from, bytes.length - from), inflater)) {
      byte[] inflated = in.readNBytes((int) limit() / 2);
      checkSize(in.read() < 0 ? inflated.length : Long.MAX_VALUE);
      return inflated;
    }
  }

  private static long limit() {
    return Math.min(Samples.MAX_BYTES, Runtime.getRuntime().maxMemory() / 3);
  }

  private static void checkSize(long bytes) {
    if (bytes > limit()) {
      throw new Damage(
          "it holds more than the limit of 2 GB, or than fits the memory that Java may use",
          Remedy.of("split it").or(Remedy.moreMemory(0)));
    }
  }
}
