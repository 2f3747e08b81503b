package org.isophase.workbench.internal.state;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Spline;

/** Finds the voxels under the pixels of a slice, for what must not be interpolated. */
final class VoxelLookup {
  private VoxelLookup() {}

  /** Takes the points of the slices into one of the images. */
  static Transform into(Role role, Sight sight) {
    return role == Role.FIXED ? AffineTransform.identity(3) : sight.fixedToMoving();
  }

  /** For each pixel the offset of the nearest voxel of a grid, or -1 outside it. */
  static int[] under(Grid slice, Transform mapping, Grid grid) {
    Transform spaceToGrid = Spline.quickOn(slice, mapping);
    int width = slice.shape().length(0);

    int[] offsets = new int[slice.shape().size()];
    double[] pixel = new double[3];
    double[] point = new double[3];
    double[] mapped = new double[3];
    for (int i = 0; i < offsets.length; i++) {
      pixel[0] = i % width;
      pixel[1] = i / width;
      slice.indexToPhysical().apply(pixel, point);
      spaceToGrid.apply(point, mapped);
      offsets[i] = grid.nearest(mapped);
    }
    return offsets;
  }
}
