package org.isophase.format.zarr.internal;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.io.ChunkCache;
import org.isophase.io.Damage;

/** An array of Zarr 2 or 3, whose chunks are read one by one from any thread. */
final class ZarrArray {
  /** An entry of a shard's index is an offset and a length. */
  static final int ENTRY_BYTES = 2 * Long.BYTES;

  private static final byte[] MISSING = {};
  private static final Pattern INDEX = Pattern.compile("0|[1-9]\\d{0,8}");

  private final Store store;
  private final int[] shape;
  private final PixelType type;
  private final byte[] fill;

  /** The lengths of what one file holds: a chunk, or a shard of several. */
  private final int[] perFile;

  private final int[] chunk;
  private final Encoding encoding;
  private final Optional<Index> index;
  private final String keyStart;
  private final String separator;
  private final boolean cached;

  private record Index(Encoding encoding, boolean atStart, int bytes) {}

  ZarrArray(Store store, Node array) {
    this(store, array, true);
  }

  /** Chunks that are each read only once need not be cached. */
  ZarrArray(Store store, Node array, boolean cached) {
    this.store = store;
    this.cached = cached;
    String version = array.get("zarr_format").text();
    array.get("zarr_format").check(version.matches("[23]"));
    boolean old = version.equals("2");
    shape = array.get("shape").integers(1);
    type = Dtype.named(Encoding.nameOf(array.get(old ? "dtype" : "data_type")));
    fill = Dtype.fill(array.get("fill_value"), type);
    Node keys = array.get("chunk_key_encoding");
    if (!old) {
      checkExtensions(array);
    }
    keyStart = old || Encoding.nameOf(keys).equals("v2") ? "" : "c";
    Node between =
        old ? array.get("dimension_separator") : keys.get("configuration").get("separator");
    // Nested stores from before Zarr 2.8 do not state their separator.
    separator =
        between.text(
            !keyStart.isEmpty() || old && !between.exists() && isNested(store) ? "/" : ".");
    between.check(separator.matches("[./]"));
    Node lengths =
        old ? array.get("chunks") : array.get("chunk_grid").get("configuration").get("chunk_shape");
    perFile = lengths.integers(1);
    lengths.check(perFile.length == shape.length);
    List<Node> codecs = old ? List.of() : array.get("codecs").items();
    if (codecs.size() == 1 && Encoding.nameOf(codecs.getFirst()).equals("sharding_indexed")) {
      Node sharding = codecs.getFirst().get("configuration");
      chunk = sharding.get("chunk_shape").integers(1);
      encoding = Encoding.ofVersion3(sharding.get("codecs"), shape.length);
      index = Optional.of(indexOf(sharding));
    } else {
      chunk = perFile;
      encoding =
          old
              ? Encoding.ofVersion2(array, shape.length)
              : Encoding.ofVersion3(array.get("codecs"), shape.length);
      index = Optional.empty();
    }
    ChunkCache.checkFits(Region.of(chunk).voxels() * type.bytes(), "chunks");
  }

  private static boolean isNested(Store store) {
    return Stream.of(
            Objects.requireNonNullElse(
                store
                    .folder()
                    .toFile()
                    .listFiles((_, name) -> name.chars().allMatch(Character::isDigit)),
                new File[0]))
        .anyMatch(File::isDirectory);
  }

  private static void checkExtensions(Node array) {
    if (!Encoding.nameOf(array.get("chunk_grid")).equals("regular")
        || !Encoding.nameOf(array.get("chunk_key_encoding")).matches("default|v2")
        || !array.get("storage_transformers").items().isEmpty()) {
      throw Codec.unsupported("the way in which its chunks are laid out");
    }
  }

  private Index indexOf(Node sharding) {
    sharding
        .get("chunk_shape")
        .check(
            chunk.length == shape.length
                && IntStream.range(0, chunk.length).allMatch(a -> perFile[a] % chunk[a] == 0));
    double bytes = Region.of(perFile).voxels() / Region.of(chunk).voxels() * ENTRY_BYTES;
    ChunkCache.checkFits(bytes, "shards' indices");
    Encoding own = Encoding.ofVersion3(sharding.get("index_codecs"), shape.length + 1);
    sharding
        .get("index_codecs")
        .check(
            own.codecs().stream().allMatch(Codec.CRC32C::equals)
                && Arrays.equals(own.order(), IntStream.rangeClosed(0, shape.length).toArray()));
    String place = sharding.get("index_location").text("end");
    sharding.get("index_location").check(place.matches("start|end"));
    return new Index(own, place.equals("start"), (int) Math.round(bytes));
  }

  Store store() {
    return store;
  }

  boolean isSharded() {
    return index.isPresent();
  }

  double voxels() {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** The number of chunks, or of shards, in a complete array. */
  double fileCount() {
    return IntStream.range(0, rank())
        .mapToDouble(a -> Math.ceilDiv(shape[a], perFile[a]))
        .reduce(1, (a, b) -> a * b);
  }

  /** Whether a name is that of one of its files, or else of a folder on the way to them. */
  boolean isKey(String name, boolean whole) {
    String[] parts = name.split(separator.equals("/") ? "/" : "\\.", -1);
    int lead = keyStart.length();
    if (lead > 0 && !parts[0].equals(keyStart)
        || (whole ? parts.length != lead + rank() : parts.length >= lead + rank())) {
      return false;
    }
    return IntStream.range(0, parts.length - lead)
        .allMatch(
            a ->
                INDEX.matcher(parts[lead + a]).matches()
                    && Long.parseLong(parts[lead + a]) * perFile[a] < shape[a]);
  }

  int rank() {
    return shape.length;
  }

  /** The length of an axis; 1 for the axis -1, which stands for one that the array lacks. */
  int length(int axis) {
    return axis < 0 ? 1 : shape[axis];
  }

  int chunkLength(int axis) {
    return axis < 0 ? 1 : chunk[axis];
  }

  /** The bytes between neighbours within a chunk. */
  int[] strides() {
    return Arrays.stream(encoding.strides(chunk)).map(stride -> stride * type.bytes()).toArray();
  }

  PixelType type() {
    return type;
  }

  byte[] fill() {
    return fill;
  }

  /** The name of the file that holds an element. */
  String key(int[] element) {
    return Stream.concat(
            Stream.of(keyStart).filter(start -> !start.isEmpty()),
            IntStream.range(0, rank()).mapToObj(a -> Integer.toString(element[a] / perFile[a])))
        .collect(Collectors.joining(separator));
  }

  /** The chunk that holds an element; no bytes if it is missing, and so has the fill value. */
  byte[] chunk(int[] element) throws IOException {
    String key = key(element);
    int entry = 0;
    for (int axis = 0; axis < rank(); axis++) {
      entry = entry * (perFile[axis] / chunk[axis]) + element[axis] % perFile[axis] / chunk[axis];
    }
    if (!cached) {
      return load(key, entry);
    }
    int number = entry;
    return ChunkCache.get(this, key + "#" + number, () -> load(key, number));
  }

  private byte[] load(String key, int entry) throws IOException {
    if (!(store.file(key).orElse(null) instanceof Path file)) {
      return MISSING;
    }
    int bytes = (int) Region.of(chunk).voxels() * type.bytes();
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      long offset = 0;
      long length = in.length();
      if (index.isPresent()) {
        ByteBuffer entries =
            Codec.little(ChunkCache.get(this, key, () -> entries(in, index.get())));
        offset = entries.getLong(ENTRY_BYTES * entry);
        length = entries.getLong(ENTRY_BYTES * entry + Long.BYTES);
        if (offset == -1 && length == -1) {
          return MISSING;
        }
      }
      Damage.unless(length <= Encoding.mostStored(bytes), "it is longer than its stated size");
      return encoding.decode(range(in, offset, length), bytes, type.bytes());
    } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new Damage(
          "its chunk "
              + store.shown(key)
              + " cannot be read: "
              + (e instanceof Damage ? e.getMessage() : "it is damaged"),
          "copy or export the store again");
    }
  }

  private static byte[] entries(RandomAccessFile in, Index index) throws IOException {
    int stored = index.bytes + Integer.BYTES * index.encoding.codecs().size();
    return index.encoding.decode(
        range(in, index.atStart ? 0 : in.length() - stored, stored), index.bytes, Long.BYTES);
  }

  private static byte[] range(RandomAccessFile in, long offset, long length) throws IOException {
    Damage.unless(offset >= 0 && length >= 0 && length <= in.length() - offset, "it is cut off");
    byte[] bytes = new byte[(int) length];
    in.seek(offset);
    in.readFully(bytes);
    return bytes;
  }
}
