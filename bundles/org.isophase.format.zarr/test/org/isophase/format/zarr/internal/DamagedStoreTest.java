package org.isophase.format.zarr.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.airlift.compress.v3.Compressor;
import io.airlift.compress.v3.lz4.Lz4JavaCompressor;
import io.airlift.compress.v3.snappy.SnappyJavaCompressor;
import io.airlift.compress.v3.zstd.ZstdJavaCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.io.Damage;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedStoreTest {
  private static final FormatContext CONTEXT = new FormatContext(Workers.SERIAL);
  private static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "1",
          "3",
          "1e308",
          "0.5",
          "40000",
          "2147483647",
          "99999999999",
          "null",
          "[]",
          "{}",
          "[[1]]",
          "true",
          "\"\"",
          "\"..\"",
          "\"x\"",
          "\"c\"",
          "\"bytes\"",
          "\"zstd\"",
          "\"crc32c\"",
          "\"transpose\"",
          "\"NaN\"");
  private static final Pattern TOKEN = Pattern.compile("-?\\d[\\d.]*|\"[^\"]*\"|\\[[^\\[\\]]*]");

  @TempDir Path folder;

  private static byte[] ramp(int length) {
    byte[] bytes = new byte[length];
    IntStream.range(0, length).forEach(i -> bytes[i] = (byte) (i % 97 / 4));
    return bytes;
  }

  private Path store(ZarrFormat format) throws IOException {
    var plane = new Samples(PixelType.UINT16, ramp(2 * 520 * 6));
    Path store = folder.resolve(format.isSharded() + ".zarr");
    format.write(
        Image.of(Grid.of(520, 3, 2), Channels.MULTIPLE, 2, Collections.nCopies(4, plane)),
        store,
        CONTEXT);
    return store;
  }

  private static Image read(Path store) throws InputException {
    return InputException.whileReading(store, () -> new ZarrFormat().read(store, CONTEXT));
  }

  private static void assertRefused(Path store, String words) {
    String message = assertThrows(InputException.class, () -> read(store)).getMessage();
    assertTrue(message.contains(words), message);
  }

  private static void replace(Path file, String old, String text) throws IOException {
    assertTrue(Files.readString(file).contains(old));
    Files.writeString(file, Files.readString(file).replace(old, text));
  }

  private static byte[] packed(Codec codec, byte[] data) throws IOException {
    var bytes = new ByteArrayOutputStream();
    if (codec == Codec.GZIP || codec == Codec.ZLIB) {
      try (var out =
          codec == Codec.GZIP ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
        out.write(data);
      }
      return bytes.toByteArray();
    }
    Compressor packer =
        codec == Codec.ZSTD
            ? new ZstdJavaCompressor()
            : codec == Codec.SNAPPY ? new SnappyJavaCompressor() : new Lz4JavaCompressor();
    byte[] room = new byte[packer.maxCompressedLength(data.length)];
    return codec == Codec.BLOSC
        ? Blosc.encode(data, 2)
        : Arrays.copyOf(room, packer.compress(data, 0, data.length, room, 0, room.length));
  }

  @Test
  void aMissingChunkHasTheFillValue() throws Exception {
    Path store = store(new ZarrFormat());
    Files.delete(store.resolve("0/0/0/0/0/1"));
    replace(store.resolve("0/.zarray"), "\"fill_value\": 0", "\"fill_value\": 60000");
    Samples values = read(store).plane(0, 0);
    assertEquals(60_000, values.get(128));
    assertEquals(0x0f0f, values.get(127));
  }

  @Test
  void aDamagedChunkOrIndexIsNamed() throws Exception {
    Path store = store(new ZarrFormat());
    Path chunk = store.resolve("0/1/0/0/0/2");
    Files.write(chunk, Arrays.copyOf(Files.readAllBytes(chunk), 30));
    assertRefused(store, "its chunk 0/1/0/0/0/2 cannot be read: it is cut off");
    Path sharded = store(new ZarrFormat05());
    Path shard = sharded.resolve("0/c/0/1/0/0/0");
    byte[] bytes = Files.readAllBytes(shard);
    bytes[bytes.length - 12] ^= 1;
    Files.write(shard, bytes);
    assertRefused(sharded, "0/c/0/1/0/0/0 cannot be read: its checksum is wrong");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blosc", "zstd", "gzip", "zlib"})
  void aChunkMustUnpackToItsStatedSize(String codec) throws Exception {
    Path store = store(new ZarrFormat());
    replace(store.resolve("0/.zarray"), "blosc", codec);
    Files.write(store.resolve("0/0/0/0/0/0"), packed(Codec.named(codec), new byte[300_000]));
    assertRefused(store, "unpacks beyond its stated size");
    Files.write(store.resolve("0/0/0/0/0/0"), packed(Codec.named(codec), new byte[100]));
    assertRefused(store, "it holds 100 bytes");
  }

  @Test
  void nothingOutsideTheStoreIsRead() throws Exception {
    Path other = store(new ZarrFormat05());
    Path store = store(new ZarrFormat());
    Path chunk = store.resolve("0/0/0/0/0/0");
    Files.createSymbolicLink(chunk, Files.move(chunk, folder.resolve("outside")));
    assertRefused(store, "is a link that leads out of the store");
    Files.delete(folder.resolve("outside"));
    assertRefused(store, "leads nowhere");
    String attributes = Files.readString(store.resolve(".zattrs"));
    for (String path : List.of("../" + other.getFileName() + "/0", other + "/0")) {
      Files.writeString(store.resolve(".zattrs"), attributes.replace("\"0\"", "\"" + path + "\""));
      assertRefused(store, "leads out of the store");
    }
  }

  @Test
  void everyMutationOfAStoreIsReadOrRefused() throws Exception {
    List<Path> stores = List.of(store(new ZarrFormat()), store(new ZarrFormat05()));
    List<String> files =
        List.of(
            "false.zarr/.zattrs",
            "false.zarr/0/.zarray",
            "false.zarr/0/0/0/0/0/0",
            "true.zarr/zarr.json",
            "true.zarr/0/zarr.json",
            "true.zarr/0/c/0/0/0/0/0");
    int inputs = Integer.getInteger("fuzz.inputs", 15_000) / 15;
    int refused = 0;
    for (int input = 0; input < inputs; input++) {
      Path file = folder.resolve(files.get(input % files.size()));
      Path store = stores.get(input % files.size() / 3);
      byte[] original = Files.readAllBytes(file);
      Files.write(file, mutated(original, input % 3 < 2, new SplittableRandom(input)));
      try {
        LazyImage image = new ZarrFormat().openBlocks(store, CONTEXT).orElseThrow();
        Region all = image.grid().region();
        image.read(
            Region.between(all.dimension(), _ -> 0, a -> Math.min(all.length(a), 200)),
            0,
            Workers.SERIAL);
      } catch (InputException _) {
        refused++;
      } catch (IOException e) {
        assertTrue(e.getCause() instanceof InputException, input + ": " + e);
        refused++;
      }
      Files.write(file, original);
    }
    assertTrue(refused > inputs / 4 && refused < inputs, refused + " refused");
  }

  @Test
  void everyMutationOfPackedBytesIsUnpackedOrRefused() throws IOException {
    byte[] data = ramp(3000);
    for (Codec codec :
        List.of(Codec.ZSTD, Codec.GZIP, Codec.LZ4_BLOCK, Codec.SNAPPY, Codec.BLOSCLZ)) {
      byte[] packed = packed(codec, data);
      for (int input = 0; input < Integer.getInteger("fuzz.inputs", 15_000) / 5; input++) {
        try {
          assertTrue(
              codec.decode(mutated(packed, false, new SplittableRandom(input)), data.length).length
                  <= data.length);
        } catch (Damage e) {
          assertEquals(Codec.TOO_LONG, e.getMessage());
        }
      }
    }
  }

  @Property(tries = 60, seed = "1")
  void bloscGivesBackWhatItWasGiven(
      @ForAll @IntRange(min = 1, max = 70_000) int count,
      @ForAll @IntRange(min = 0, max = 3) int power) {
    byte[] data = ramp(count << power);
    assertArrayEquals(data, Blosc.decode(Blosc.encode(data, 1 << power), data.length));
  }

  private static byte[] mutated(byte[] original, boolean isText, SplittableRandom random) {
    if (isText) {
      var text = new StringBuilder(new String(original, StandardCharsets.UTF_8));
      for (int left = 1 + random.nextInt(2); left > 0; left--) {
        var tokens = TOKEN.matcher(text.toString()).results().toList();
        var token = tokens.get(random.nextInt(tokens.size()));
        text.replace(token.start(), token.end(), WORDS.get(random.nextInt(WORDS.size())));
      }
      return text.toString().getBytes(StandardCharsets.UTF_8);
    }
    byte[] bytes =
        Arrays.copyOf(
            original, random.nextInt(8) == 0 ? random.nextInt(original.length) : original.length);
    for (int left = 1 + random.nextInt(3); left > 0 && bytes.length > 0; left--) {
      bytes[random.nextInt(random.nextBoolean() ? bytes.length : Math.min(28, bytes.length))] =
          (byte) random.nextInt();
    }
    return bytes;
  }
}
