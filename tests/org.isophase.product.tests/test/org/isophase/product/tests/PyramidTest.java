package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TIFF in blocks and with levels, against tifffile. */
class PyramidTest {
  @Test
  void tifffileReadsOurPyramids(@TempDir Path folder) throws Exception {
    Image colour = Installed.random(Grid.of(530, 40), PixelType.UINT8, Channels.RGB, 3, 1);
    Image stack = ZarrTest.patchy(PixelType.UINT16, 2, 2, 600, 21, 3);
    StringBuilder expected = new StringBuilder();
    List<String> files = new ArrayList<>(List.of("read"));
    for (Image image :
        List.of(colour, stack, ZarrTest.patchy(PixelType.FLOAT32, 1, 1, 520, 1030))) {
      Path file = folder.resolve(image.type() + ".ome.tif");
      Installed.FORMATS
          .imageWriter(file, Optional.empty())
          .writeBlocks(Blocks.of(image), file, Installed.CONTEXT);
      LazyImage read = ZarrTest.open(file);
      assertTrue(Scans.read(file).grid().coincidesWith(image.grid()));
      assertEquals(ZarrTest.line(image), ZarrTest.line(Scans.read(file)));
      assertEquals(2 * read.grid().spacing(0), read.levels().getFirst().grid().spacing(0), 1e-12);
      assertTrue(ZarrTest.lines(read).startsWith(ZarrTest.line(image)));
      expected.append(ZarrTest.lines(read));
      files.add(file.toString());
    }
    assertEquals(expected.toString(), ZarrTest.python(files.toArray(String[]::new)));
  }

  @Test
  void anyRegionOfTifffilesTilesAndStripsIsRead(@TempDir Path folder) throws Exception {
    ZarrTest.python("tiffs", folder.toString());
    var random = new SplittableRandom(1);
    for (String name : Scans.names(folder)) {
      LazyImage image = ZarrTest.open(folder.resolve(name));
      assertEquals(name.startsWith("pyramid") ? 2 : 0, image.levels().size(), name);
      for (LazyImage level : Stream.concat(Stream.of(image), image.levels().stream()).toList()) {
        int step = (int) Math.round(level.grid().spacing(0) / image.grid().spacing(0));
        Region all = level.grid().region();
        int[] start =
            Arrays.stream(all.lengths()).map(length -> random.nextInt(length / 2)).toArray();
        Region region = Region.between(all.dimension(), a -> start[a], all::end);
        Image block = level.read(region, 0, Workers.SERIAL);
        for (int channel = 0; channel < block.channelCount(); channel++) {
          double[] expected = new double[(int) region.voxels()];
          for (int i = 0; i < expected.length; i++) {
            int[] at = Arrays.copyOf(block.grid().shape().index(i), 3);
            expected[i] =
                step * (start[0] + at[0] + 7 * (start[1] + at[1]))
                    + 5000 * (channel + region.start(2) + at[2]);
          }
          assertArrayEquals(
              expected,
              IntStream.range(0, expected.length)
                  .mapToDouble(block.plane(channel, 0)::get)
                  .toArray(),
              name);
        }
      }
    }
  }
}
