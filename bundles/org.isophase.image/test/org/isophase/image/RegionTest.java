package org.isophase.image;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RegionTest {
  private final Random random = new Random(1);

  @Test
  void piecesAndIntersectionsHoldExactlyTheirVoxels() {
    for (int trial = 0; trial < 300; trial++) {
      Region a = region();
      Region b = region();
      int[] index = random.ints(3, -3, 6).toArray();
      List<Region> pieces = a.split(random.ints(3, 1, 5).toArray());
      assertEquals(a.voxels(), pieces.stream().mapToDouble(Region::voxels).sum());
      assertEquals(
          a.contains(index) ? 1 : 0, pieces.stream().filter(p -> p.contains(index)).count());
      assertEquals(
          a.contains(index) && b.contains(index),
          a.intersection(b).filter(both -> both.contains(index)).isPresent());
      assertEquals(Optional.of(a), a.union(b).intersection(a));
      assertEquals(a, a.grown(1, 2, 3).grown(-1, -2, -3));
    }
  }

  private Region region() {
    return Region.of(random.ints(3, 1, 9).toArray()).moved(random.ints(3, -3, 3).toArray());
  }
}
