package org.isophase.registration.optimise;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;

/**
 * The nodes of a field over the voxels of a level. The first node lies on the first voxel, and the
 * last beyond the last.
 *
 * @param box the voxels from one node to the next
 */
record Lattice(Grid voxels, Shape box, Grid nodes) {
  /**
   * The distance between nodes on a level that so many finer ones follow. On coarse levels of a
   * volume, a node that answers to few voxels settles on the wrong organ, and thick slices give it
   * fewer. A plane's levels have more voxels across, and can afford close nodes throughout.
   */
  static double nodeDistance(Grid voxels, double spacing, int finerLevels) {
    if (voxels.dimension() == 2) {
      return 2 * spacing;
    }
    return switch (finerLevels) {
      case 0 -> 3 * spacing;
      case 1 -> 3.4 * Math.max(spacing, voxels.meanSpacing());
      default -> 5 * spacing;
    };
  }

  /** Nodes about a distance apart, or on every voxel along axes that are coarser than that. */
  static Lattice over(Grid voxels, double distance) {
    int[] box = new int[voxels.dimension()];
    Arrays.setAll(box, axis -> (int) Math.max(1, Math.round(distance / voxels.spacing(axis))));
    int[] counts = new int[box.length];
    Arrays.setAll(counts, axis -> (voxels.shape().length(axis) - 1) / box[axis] + 2);
    AffineTransform toVoxels =
        AffineTransform.scaling(Arrays.stream(box).asDoubleStream().toArray());
    return new Lattice(
        voxels, Shape.of(box), new Grid(Shape.of(counts), toVoxels.then(voxels.indexToPhysical())));
  }
}
