package org.isophase.format.zarr.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InventoryTest {
  private static final ZarrFormat FORMAT = new ZarrFormat();
  private final List<String> warnings = new ArrayList<>();
  private final FormatContext context = new FormatContext(Workers.SERIAL, warnings::add);
  @TempDir Path folder;

  private Path array(String shape, String... keys) throws IOException {
    Path store = Files.createDirectories(folder.resolve("a.zarr"));
    Files.writeString(
        store.resolve(".zarray"),
        "{\"zarr_format\": 2, \"dtype\": \"|u1\", \"chunks\": [1, 1], \"shape\": " + shape + "}");
    for (String key : keys) {
      Files.createDirectories(store.resolve(key).getParent());
      Files.write(store.resolve(key), new byte[] {7});
    }
    return store;
  }

  private Path written(ZarrFormat format, Meaning meaning) throws IOException {
    Path store = folder.resolve(format.isSharded() + ".zarr");
    format.write(
        Image.of(
                Grid.of(600, 2, 2), Channels.GREY, 1, List.of(Samples.zeros(PixelType.UINT8, 2400)))
            .withMeaning(meaning),
        store,
        context);
    return store;
  }

  @Test
  void missingChunksAreCounted() throws Exception {
    assertArrayEquals(
        new byte[] {7, 0, 0, 7, 0, 0},
        FORMAT.read(array("[2, 3]", "0.0", "1.0"), context).plane(0, 0).bytes());
    assertTrue(warnings.toString().contains("4 of its 6 chunks are missing"), warnings.toString());
  }

  @Test
  void nestedChunksAreFoundWithoutAStatedSeparator() throws Exception {
    assertArrayEquals(
        new byte[] {7, 7}, FORMAT.read(array("[1, 2]", "0/0", "0/1"), context).plane(0, 0).bytes());
  }

  @Test
  void chunksUnderOtherNamesAndAbsurdShapesAreRefused() throws Exception {
    Path store = array("[1, 2]", "0_0");
    assertTrue(
        assertThrows(InputException.class, () -> FORMAT.openBlocks(store, context))
            .problem()
            .contains("other names"));
    array("[1000000, 1000000]", "0.0");
    assertTrue(
        assertThrows(InputException.class, () -> FORMAT.openBlocks(store, context))
            .problem()
            .contains("only 1 of"));
  }

  @Test
  void anIncompleteLevelIsNotUsed() throws Exception {
    Path store = written(FORMAT, Meaning.INTENSITIES);
    int levels = FORMAT.openBlocks(store, context).orElseThrow().levels().size();
    Files.delete(store.resolve("1/0/0/0"));
    assertEquals(levels - 1, FORMAT.openBlocks(store, context).orElseThrow().levels().size());
  }

  @Test
  void onlyAStoreThatHoldsNothingElseMayBeReplaced() throws Exception {
    for (ZarrFormat format : List.of(FORMAT, new ZarrFormat05())) {
      Path store = written(format, Meaning.INTENSITIES);
      assertTrue(FORMAT.holdsOnlyAnImage(store));
      for (String stranger : List.of("notes.docx", "0/notes.txt", "labels/mine/.zattrs")) {
        Files.createDirectories(store.resolve(stranger).getParent());
        Files.writeString(store.resolve(stranger), "{}");
        assertFalse(FORMAT.holdsOnlyAnImage(store), stranger);
        Files.delete(store.resolve(stranger));
      }
    }
    Files.writeString(folder.resolve(".zgroup"), "{}");
    assertFalse(FORMAT.holdsOnlyAnImage(folder));
  }

  @Test
  void labelsStayLabels() throws Exception {
    assertEquals(Meaning.LABELS, FORMAT.read(written(FORMAT, Meaning.LABELS), context).meaning());
  }

  @Test
  void xarraysNamesOrderTheAxes() throws Exception {
    Path store = array("[2, 3]");
    Files.writeString(store.resolve(".zattrs"), "{\"_ARRAY_DIMENSIONS\": [\"x\", \"y\"]}");
    assertArrayEquals(new int[] {2, 3}, FORMAT.read(store, context).grid().shape().lengths());
  }

  @Test
  void anatomicalOrientationsTurnTheAxes() throws Exception {
    Path store = written(FORMAT, Meaning.INTENSITIES);
    String text = Files.readString(store.resolve(".zattrs"));
    for (String axis :
        List.of("x left-to-right", "y superior-to-inferior", "z anterior-to-posterior")) {
      text =
          text.replace(
              "\"name\": \"" + axis.charAt(0) + "\"",
              "\"orientation\": {\"value\": \""
                  + axis.substring(2)
                  + "\"}, \"name\": \""
                  + axis.charAt(0)
                  + "\"");
    }
    Files.writeString(store.resolve(".zattrs"), text);
    assertArrayEquals(
        new double[] {-1, 0, 0, 0, 0, 1, 0, -1, 0},
        FORMAT.read(store, context).grid().indexToPhysical().linear(),
        1e-9);
  }
}
