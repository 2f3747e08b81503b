package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PartWriter;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.Checksum;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** OME-Zarr against zarr-python and zarrita, in both directions. */
class ZarrTest {
  private static final String OLD = "ome-zarr";
  private static final String NEW = "ome-zarr-0.5";

  static String python(String... arguments) throws Exception {
    assumeTrue(Files.exists(Path.of("/usr/lib/python3/dist-packages/zarr")), "zarr is missing");
    return Run.python(
            Stream.concat(Stream.of("tests/reference/stores.py"), Stream.of(arguments))
                .toArray(String[]::new))
        .out();
  }

  private static String zarrita(Path store) throws Exception {
    assumeTrue(
        Files.exists(Run.CHECKOUT.resolve("tests/reference/node_modules")), "zarrita is missing");
    return Run.program(Run.CHECKOUT, "node tests/reference/stores.mjs " + store).out();
  }

  static LazyImage open(Path file) throws InputException {
    return Installed.FORMATS.openImage(file, Installed.CONTEXT);
  }

  /** The line that the other readers print for an image. */
  static String line(Image image) throws Exception {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (int frame = 0; frame < image.frames(); frame++) {
      image.frame(frame).planes().forEach(plane -> digest.update(plane.bytes()));
    }
    var shape = image.grid().shape();
    return IntStream.of(
                image.frames(),
                image.channelCount(),
                shape.length(2),
                shape.length(1),
                shape.length(0))
            .filter(length -> length > 1)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(","))
        + " "
        + HexFormat.of().formatHex(digest.digest())
        + "\n";
  }

  /** The lines for an image and the levels that we read with it. */
  static String lines(LazyImage image) throws Exception {
    var lines = new StringBuilder(line(Blocks.whole(image, Workers.SERIAL)));
    for (LazyImage level : image.levels()) {
      lines.append(line(Blocks.whole(level, Workers.SERIAL)));
    }
    return lines.toString();
  }

  private static PartWriter writer(LazyImage image, Path store, String id) throws InputException {
    return Installed.FORMATS
        .imageWriter(store, Optional.of(id))
        .writeParts(image, store, Installed.CONTEXT)
        .orElseThrow();
  }

  /** Noise, which does not compress, beside zeros, which do. */
  static Image patchy(PixelType type, int channels, int frames, int... lengths) {
    int n = lengths.length;
    var place =
        AffineTransform.scaling(2e-4, -3e-4, 1e-3)
            .then(AffineTransform.translation(1, 2, 3))
            .withDimension(n);
    Image image =
        Installed.random(
            Grid.of(lengths).moved(place),
            type,
            channels > 1 ? Channels.MULTIPLE : Channels.GREY,
            channels,
            frames);
    image
        .planes()
        .forEach(
            plane -> Arrays.fill(plane.bytes(), 0, plane.count() / 3 * type.bytes(), (byte) 0));
    return image;
  }

  @Test
  void everyCodecAndLayoutOfZarrPythonIsRead(@TempDir Path folder) throws Exception {
    python("write", folder.toString());
    List<String> names = Scans.names(folder);
    assertTrue(names.size() > 30);
    for (String name : names) {
      Image image = Installed.FORMATS.readImage(folder.resolve(name), Installed.CONTEXT).image();
      int count = 150 * 41 * 5;
      for (int i = 0; i < 4 * count; i++) {
        assertEquals(
            i % 9001 / 3 * 7 % 251, image.plane(i / count % 2, i / count / 2).get(i % count), name);
      }
      assertArrayEquals(
          new double[] {22e-4, 44e-4, 70e-4}, image.grid().indexToPhysical().apply(1, 1, 1), 1e-15);
      assertEquals(0.25, image.frameSeconds());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {OLD, NEW})
  void othersReadOurStoresToTheSameValues(String id, @TempDir Path folder) throws Exception {
    for (Image image :
        List.of(
            patchy(PixelType.UINT16, 1, 1, 2100, 530),
            patchy(PixelType.INT8, 3, 2, 270, 131, 35),
            patchy(PixelType.UINT64, 1, 2, 7, 5))) {
      Path store = folder.resolve(image.type() + ".ome.zarr");
      writer(Blocks.of(image), store, id).finish();
      LazyImage read = open(store);
      assertTrue(Blocks.whole(read, Workers.SERIAL).grid().coincidesWith(image.grid()));
      String expected = lines(read);
      assertTrue(expected.startsWith(line(image)));
      assertEquals(expected, zarrita(store));
      if (id.equals(OLD)) {
        assertEquals(expected, python("read", store.toString()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "6001240_labels_v0.5.zarr",
        "6001240_labels_v0.5.zarr/labels/0",
        "xy_8bit__nuclei_PLK1_control.ome.zarr",
        "bioformats2raw_testing/bf2raw_dataset_v5.ome.zarr/1"
      })
  void realStoresHaveTheValuesThatZarritaFinds(String name) throws Exception {
    Path store = Scans.real("formats/zarr/" + name);
    assertEquals(zarrita(store).replaceAll("(?m)^(1,)+", ""), lines(open(store)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"start", "end"})
  void transposedShardsAreReadWithTheirIndexAtEitherEnd(String place) throws Exception {
    Samples values =
        Blocks.whole(
                open(Scans.real("formats/zarr/sharding_index_location/" + place)), Workers.SERIAL)
            .plane(0, 0);
    IntStream.range(0, 4096).forEach(i -> assertEquals(i, values.get(i)));
  }

  @ParameterizedTest
  @ValueSource(strings = {OLD, NEW})
  void partsFromSeveralWritersMakeTheSameBytesAndNoStoreUntilFinished(
      String id, @TempDir Path folder) throws Exception {
    LazyImage image = Blocks.of(patchy(PixelType.UINT8, 2, 2, 2100, 20));
    Path whole = folder.resolve("whole.zarr");
    Path shared = folder.resolve("shared.zarr");
    writer(image, whole, id).finish();
    for (int part = writer(image, shared, id).parts() - 1; part > 0; part--) {
      assertFalse(writer(image, shared, id).has(part));
      writer(image, shared, id).write(part);
      assertTrue(writer(image, shared, id).has(part));
    }
    assertTrue(
        assertThrows(InputException.class, () -> open(shared))
            .getMessage()
            .contains("written to its end"));
    writer(image, shared, id).finish();
    assertEquals(
        Checksum.of(Installed.FORMATS.parts(whole)), Checksum.of(Installed.FORMATS.parts(shared)));
  }
}
