package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class BlocksTest {
  /** A plane in the indices, whose mean over a box is its value at the box's middle. */
  private static Image ramp(int... lengths) {
    Grid grid = Grid.of(lengths);
    Samples samples = Samples.zeros(PixelType.UINT16, grid.shape().size());
    for (int i = 0; i < samples.count(); i++) {
      int[] index = grid.shape().index(i);
      samples.set(i, 2 * index[0] + 6 * index[1] + 10 * index[2]);
    }
    return Image.of(grid, Channels.GREY, 1, List.of(samples));
  }

  @Property(tries = 50, seed = "1")
  void blocksCoverARegionOnce(
      @ForAll @IntRange(min = -20, max = 20) int start,
      @ForAll @IntRange(min = 1, max = 30) int length,
      @ForAll @IntRange(min = 1, max = 12) int step) {
    Region region = Region.of(length, 7).at(start, 3);
    List<Region> blocks = region.blocks(step, 4);
    assertEquals(region.voxels(), blocks.stream().mapToDouble(Region::voxels).sum());
    for (Region block : blocks) {
      assertEquals(block, block.intersection(region).orElseThrow());
      assertEquals(1, blocks.stream().filter(b -> b.intersection(block).isPresent()).count());
    }
  }

  @Test
  void anImageSurvivesBeingCutIntoBlocks() throws IOException {
    Image image = ramp(150, 131, 35);
    assertArrayEquals(
        image.plane(0, 0).bytes(),
        Blocks.whole(Blocks.of(image), Workers.SERIAL).plane(0, 0).bytes());
  }

  @Test
  void aShrunkVoxelLiesAtTheMiddleOfWhatItAverages() throws IOException {
    Image coarse =
        Blocks.whole(Blocks.shrunk(Blocks.of(ramp(300, 132, 4)), 3, 4, 2), Workers.SERIAL);
    for (int i = 0; i < coarse.grid().shape().size(); i++) {
      int[] index = coarse.grid().shape().index(i);
      double[] at = coarse.grid().indexToPhysical().apply(index[0], index[1], index[2]);
      assertEquals(2 * at[0] + 6 * at[1] + 10 * at[2], coarse.plane(0, 0).get(i));
    }
  }

  @Test
  void thickSlicesAreHalvedLast() {
    var grid = new LargeGrid(Region.of(80_000, 80_000, 400), AffineTransform.scaling(1, 1, 8));
    assertArrayEquals(new int[] {2, 2, 1}, grid.halving());
    assertArrayEquals(new int[] {32, 32, 4}, grid.factorsFor(2500.0 * 2500 * 100));
  }
}
