package org.isophase.io;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;

/** The scaled voxels in which FSL's matrices and warps act. */
public final class FslSpace {
  private FslSpace() {}

  /**
   * From LPS to indices times spacings, the first index reversed in a right-handed image. FSL takes
   * one without an orientation for left-handed.
   */
  public static AffineTransform of(Grid image) {
    Grid grid = image.withDimension(3);
    AffineTransform flip =
        grid.isOriented() && grid.indexToPhysical().determinant() > 0
            ? AffineTransform.scaling(-1, 1, 1)
                .then(AffineTransform.translation(grid.shape().length(0) - 1, 0, 0))
            : AffineTransform.identity(3);
    return grid.physicalToIndex().then(flip).then(AffineTransform.scaling(grid.spacings()));
  }
}
