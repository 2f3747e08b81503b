package org.isophase.format.transform.internal;

import io.jhdf.checksum.ChecksumUtils;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.isophase.io.Interleaving;

/**
 * Writes one ITK transform by the HDF5 File Format Specification 3.0. ITK reads the type only as a
 * string of variable length, which jHDF cannot write. Children come before their parents, so that
 * every address is known when it is needed.
 */
final class Hdf5Writer {
  private static final long UNDEFINED = -1;
  private static final int SUPERBLOCK = 48;
  private static final int HEAP = 4096;
  private static final int DATASPACE = 1;
  private static final int LINK_INFO = 2;
  private static final int DATATYPE = 3;
  private static final int FILL_VALUE = 5;
  private static final int LINK = 6;
  private static final int LAYOUT = 8;
  private static final int GROUP_INFO = 10;

  /** Little-endian IEEE numbers of 64 bits. */
  private static final String DOUBLE = "11203f000800000000004000340b0034ff030000";

  /** Strings of variable length, of single bytes. */
  private static final String STRING = "1901000010000000" + "100000000100000000000800";

  private final ByteBuffer out;

  private record Message(int type, ByteBuffer body) {}

  private record Link(String name, long address) {}

  Hdf5Writer(ItkEntry entry) {
    out =
        Interleaving.buffer(2 * HEAP + Double.BYTES * entry.parameters().length)
            .position(SUPERBLOCK);
    long transform =
        group(
            new Link("TransformType", text(entry.type())),
            new Link("TransformFixedParameters", numbers(entry.fixed())),
            new Link("TransformParameters", numbers(entry.parameters())));
    long root = group(new Link("TransformGroup", group(new Link("0", transform))));
    int end = out.position();
    out.position(0)
        .put(signature())
        .put(new byte[] {2, 8, 8, 0})
        .putLong(0)
        .putLong(UNDEFINED)
        .putLong(end)
        .putLong(root);
    checksum(0);
    out.position(end);
  }

  static byte[] signature() {
    return "\211HDF\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1);
  }

  byte[] bytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  /** The letters lie in a global heap, which has one object and then its free space. */
  private long text(String value) {
    int heap = out.position();
    out.put(ascii("GCOL"))
        .putInt(1)
        .putLong(HEAP)
        .putLong(1)
        .putLong(value.length())
        .put(Arrays.copyOf(ascii(value), value.length() + 7 & ~7));
    int free = heap + HEAP - out.position();
    out.putLong(0).putLong(free).position(heap + HEAP);
    out.putInt(value.length()).putLong(heap).putInt(1);
    return dataset(STRING, 1, heap + HEAP);
  }

  private long numbers(double[] values) {
    int start = out.position();
    Arrays.stream(values).forEach(out::putDouble);
    return dataset(DOUBLE, values.length, start);
  }

  /** Describes the data that reaches from a start up to here. */
  private long dataset(String type, int count, int start) {
    return object(
        List.of(
            new Message(DATASPACE, body("02010001").putLong(count)),
            new Message(DATATYPE, body(type)),
            new Message(FILL_VALUE, body("030a")),
            new Message(LAYOUT, body("0301").putLong(start).putLong(out.position() - start))));
  }

  private long group(Link... links) {
    List<Message> messages =
        new ArrayList<>(
            List.of(
                new Message(LINK_INFO, body("0000").putLong(UNDEFINED).putLong(UNDEFINED)),
                new Message(GROUP_INFO, body("0000"))));
    for (Link link : links) {
      messages.add(
          new Message(
              LINK,
              body("0100")
                  .put((byte) link.name.length())
                  .put(ascii(link.name))
                  .putLong(link.address)));
    }
    return object(messages);
  }

  private long object(List<Message> messages) {
    int start = out.position();
    out.put(ascii("OHDR\2\2"))
        .putInt(messages.stream().mapToInt(message -> 4 + message.body.position()).sum());
    messages.forEach(
        message ->
            out.put((byte) message.type)
                .putShort((short) message.body.position())
                .put((byte) 0)
                .put(message.body.flip()));
    checksum(start);
    return start;
  }

  private void checksum(int from) {
    out.putInt(ChecksumUtils.checksum(Arrays.copyOfRange(out.array(), from, out.position())));
  }

  /** A message's body that begins with a version and flags, in hexadecimal. */
  private static ByteBuffer body(String start) {
    return Interleaving.buffer(64).put(HexFormat.of().parseHex(start));
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
