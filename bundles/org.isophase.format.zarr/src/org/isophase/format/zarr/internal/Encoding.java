package org.isophase.format.zarr.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;

/**
 * How the numbers of a chunk become bytes.
 *
 * @param order the array's axes as they are stored, slowest first
 * @param codecs in the order in which they were applied
 */
record Encoding(int[] order, boolean bigEndian, List<Codec> codecs) {
  /** From the description of an array in Zarr 2. */
  static Encoding ofVersion2(Node array, int rank) {
    for (Node filter : array.get("filters").items()) {
      throw Codec.unsupported("its filter '" + filter.get("id").text() + "'");
    }
    String order = array.get("order").text("C");
    array.get("order").check(order.matches("[CF]"));
    Node compressor = array.get("compressor");
    return new Encoding(
        IntStream.range(0, rank).map(i -> order.equals("F") ? rank - 1 - i : i).toArray(),
        array.get("dtype").text().startsWith(">"),
        compressor.exists() ? List.of(Codec.named(compressor.get("id").text())) : List.of());
  }

  /** From a list of codecs in Zarr 3. */
  static Encoding ofVersion3(Node list, int rank) {
    int[] axes = IntStream.range(0, rank).toArray();
    int[] order = axes;
    Optional<String> endian = Optional.empty();
    List<Codec> codecs = new ArrayList<>();
    for (Node codec : list.items()) {
      Node settings = codec.get("configuration");
      String name = nameOf(codec);
      if (name.equals("transpose")) {
        int[] next = settings.get("order").integers(0);
        list.check(endian.isEmpty() && Arrays.equals(axes, Arrays.stream(next).sorted().toArray()));
        int[] before = order;
        order = Arrays.stream(next).map(axis -> before[axis]).toArray();
      } else if (name.equals("bytes")) {
        list.check(endian.isEmpty());
        endian = Optional.of(settings.get("endian").text("little"));
      } else {
        codecs.add(Codec.named(name));
        list.check(endian.isPresent());
      }
    }
    list.check(endian.orElse("").matches("little|big"));
    return new Encoding(order, endian.orElseThrow().equals("big"), List.copyOf(codecs));
  }

  /** An extension is an object with a name, or just the name. */
  static String nameOf(Node extension) {
    return (extension.isText() ? extension : extension.get("name")).text();
  }

  /** No codec makes so many bytes longer than this. */
  static long mostStored(int length) {
    return length + length / 4L + 4096;
  }

  /** Exactly so many bytes, in little-endian numbers of a width. */
  byte[] decode(byte[] stored, int length, int width) {
    byte[] data = stored;
    for (int i = codecs.size() - 1; i >= 0; i--) {
      data = codecs.get(i).decode(data, i == 0 ? length : Math.toIntExact(mostStored(length)));
    }
    Damage.unless(
        data.length == length, "it holds " + data.length + " bytes, and should hold " + length);
    if (bigEndian) {
      Interleaving.reverseEach(data, width);
    }
    return data;
  }

  /** The distance between neighbours along each of the array's axes, in numbers. */
  int[] strides(int[] chunk) {
    int[] strides = new int[chunk.length];
    for (int i = order.length - 1, stride = 1; i >= 0; stride *= chunk[order[i--]]) {
      strides[order[i]] = stride;
    }
    return strides;
  }
}
