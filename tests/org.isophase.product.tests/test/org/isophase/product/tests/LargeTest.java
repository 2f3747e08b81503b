package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.isophase.api.format.InputException;
import org.isophase.image.Blocks;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.results.Checksum;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on images that a small heap makes large. */
class LargeTest {
  private static final String HEAP = "-Xmx64m";
  private static final int EDGE = 1100;
  private static final LazyImage SCENE = scene();

  @TempDir Path folder;

  private static LazyImage scene() {
    Grid grid = Grid.of(EDGE + 40, EDGE + 40);
    var random = new SplittableRandom(1);
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextInt(100) == 0 ? 60_000 : 0;
    }
    ScalarImage spots = Filters.gaussian(new ScalarImage(grid, values), 2, Workers.SERIAL);
    return Blocks.of(Image.of(spots, PixelType.UINT16, Workers.SERIAL));
  }

  private static Image crop(int left, int top) throws IOException {
    return SCENE
        .read(Region.of(EDGE, EDGE).at(left, top), 0, Workers.SERIAL)
        .on(Grid.of(EDGE, EDGE))
        .withPhysical(false);
  }

  /** Across the corner at which four blocks meet. */
  private void assertShows(Image expected, String name, int frame) throws Exception {
    Region middle = Region.of(60, 60).at(480, 480);
    LazyImage written = ZarrTest.open(folder.resolve(name));
    assertEquals(Region.of(EDGE, EDGE), written.grid().region());
    assertArrayEquals(
        Blocks.of(expected).read(middle, 0, Workers.SERIAL).values(0, 0, Workers.SERIAL).values(),
        written.read(middle, frame, Workers.SERIAL).values(0, 0, Workers.SERIAL).values(),
        25);
  }

  private String checksum(String store) throws InputException {
    return Checksum.of(Installed.FORMATS.parts(folder.resolve(store)));
  }

  @Test
  void aStoreIsRegisteredToATiffAndAppliedAlike() throws Exception {
    Scans.write(folder.resolve("fixed.tif"), crop(25, 3));
    Scans.write(folder.resolve("moving.ome.zarr"), crop(4, 30));
    Run.with(HEAP, folder, "register fixed.tif moving.ome.zarr -o out").succeeds();
    assertArrayEquals(
        new double[] {21, -27}, Scans.transform(folder.resolve("out")).offset(), 0.02);
    JsonObject fixed =
        Scans.summary(folder.resolve("out")).getAsJsonObject("inputs").getAsJsonObject("fixed");
    assertEquals("[1100,1100][550,550]", fixed.get("size").toString() + fixed.get("overviewSize"));
    assertShows(crop(25, 3), "out/registered.ome.zarr", 0);
    Run.with(HEAP, folder, "apply out moving.ome.zarr -o out/registered.ome.zarr")
        .isRefused("exists already");
    String registered = checksum("out/registered.ome.zarr");
    Run.with(
            HEAP,
            folder,
            "apply out moving.ome.zarr -o out/registered.ome.zarr --force --threads 1")
        .succeeds();
    assertEquals(registered, checksum("out/registered.ome.zarr"));
  }

  @Test
  void aFolderOfLargeFramesIsStabilized() throws Exception {
    Files.createDirectory(folder.resolve("film"));
    Scans.write(folder.resolve("film/1.tif"), crop(10, 10));
    Scans.write(folder.resolve("film/2.tif"), crop(15, 7));
    Run.with("-Xmx70m", folder, "stabilize film -o out").succeeds();
    assertTrue(Scans.summary(folder.resolve("out")).toString().contains("overviewSize"));
    assertShows(crop(10, 10), "out/stabilized.tif", 1);
  }

  @Test
  void aKilledRunLeavesNoStoreThatOpens() throws Exception {
    // A long strip of missing chunks costs nothing to make, and far longer to write than a kill.
    Path input = Files.createDirectory(folder.resolve("strip.zarr"));
    Files.writeString(
        input.resolve(".zarray"),
        """
        {"zarr_format": 2, "shape": [1024, 1000000], "chunks": [512, 512], "dtype": "<u2",
         "order": "C", "fill_value": 7, "filters": null, "compressor": null}
        """);
    Path place = Files.createDirectory(folder.resolve("to"));
    Process process =
        Run.command(folder, List.of("convert", "strip.zarr", "to/out.ome.zarr")).start();
    Optional<Path> draft = Optional.empty();
    try {
      while (draft.isEmpty() && process.isAlive()) {
        Thread.sleep(10);
        draft =
            Scans.names(place).stream()
                .map(name -> place.resolve(name).resolve("out.ome.zarr"))
                .filter(store -> Files.exists(store.resolve("0/0/3")))
                .findFirst();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertFalse(Files.exists(place.resolve("out.ome.zarr")));
    Path left = draft.orElseThrow();
    assertThrows(InputException.class, () -> ZarrTest.open(left));
    assertThrows(InputException.class, () -> ZarrTest.open(left.resolve("0")));
    Scans.write(folder.resolve("small.tif"), crop(0, 0));
    Run.of(folder, "convert small.tif to/out.ome.zarr").succeeds();
    assertEquals(List.of("out.ome.zarr"), Scans.names(place));
  }

  @Test
  void channelsKeepTheirNamesAndColours() throws Exception {
    Path source = Scans.real("formats/zarr/6001240_labels_v0.5.zarr");
    Run.of(
            folder,
            "register " + source + " " + source + " -o out --method hosvd --zarr-version 0.5")
        .succeeds();
    Path store = folder.resolve("out/registered.ome.zarr");
    assertTrue(Files.exists(store.resolve("zarr.json")));
    var window = Optional.of(new ChannelLook.Window(0, 1500));
    assertEquals(
        List.of(
            new ChannelLook("LaminB1", OptionalInt.of(0x0000ff), window),
            new ChannelLook("Dapi", OptionalInt.of(0xffff00), window)),
        ZarrTest.open(store).kind().looks());
  }

  @Test
  void labelsGoAlongFromStoreToStore() throws Exception {
    Path source = Scans.real("formats/zarr/6001240_labels_v0.5.zarr");
    Run.of(folder, "convert " + source + " copy.ome.zarr").succeeds();
    LazyImage labels = ZarrTest.open(folder.resolve("copy.ome.zarr")).labels().get("0");
    assertTrue(labels.isLabels());
    assertEquals(
        ZarrTest.line(Blocks.whole(ZarrTest.open(source.resolve("labels/0")), Workers.SERIAL)),
        ZarrTest.line(Blocks.whole(labels, Workers.SERIAL)));
    Run.of(folder, "convert copy.ome.zarr/labels/0 copy.ome.zarr --force").isRefused("is an input");
  }
}
