package org.isophase.format.dicom.internal;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.junit.jupiter.api.Test;

/** What is not a DICOM image, though it looks like one. */
class StrangersTest extends DicomCase {
  @Test
  void rawLabelsAreNoDicom() {
    for (int value : new int[] {2, 8}) {
      byte[] raw = new byte[512];
      IntStream.range(0, 256).forEach(i -> raw[2 * i] = (byte) value);
      assertFalse(FORMAT.recognises(folder, raw));
    }
  }

  @Test
  void aStoreIsNotSearched() throws Exception {
    Path store = Files.createDirectories(folder.resolve("a.zarr"));
    Item.placed(0, 1).write(store.resolve("0"));
    assertFalse(FORMAT.recognisesFolder(store));
    assertFalse(FORMAT.recognisesFolder(folder));
  }

  @Test
  void aSlidesTilesAreNoSlices() {
    assertTrue(
        assertThrows(
                InputException.class,
                () -> read(Item.frames(1, 2).longs(0x00480006, 4).longs(0x00480007, 2)))
            .problem()
            .contains("whole-slide image of 4 by 2"));
  }

  @Test
  void anObjectWithoutPixelsIsNamed() {
    Item plan =
        new Item()
            .text(0x00020010, "1.2.840.10008.1.2")
            .text(0x00080016, "1.2.840.10008.5.1.4.1.1.481.5");
    assertTrue(
        assertThrows(InputException.class, () -> read(plan)).problem().contains("treatment plan"));
  }
}
