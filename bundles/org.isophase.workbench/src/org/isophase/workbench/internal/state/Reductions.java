package org.isophase.workbench.internal.state;

import java.util.IdentityHashMap;
import java.util.Map;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;

/**
 * Smaller copies of the pictures that are shown. Without them, a picture that is far larger than
 * its view would turn into speckle.
 */
final class Reductions {
  private final Map<ScalarImage, Pyramid> pyramids = new IdentityHashMap<>();
  private final Workers workers;

  Reductions(Workers workers) {
    this.workers = workers;
  }

  /** A side's layer with at most two voxels to a pixel of a view. */
  Layer of(Side side, Layer layer, Viewport view) {
    Grid grid = layer.image().grid();
    double voxel = Math.min(grid.spacing(0), grid.spacing(1));
    int factor = Integer.highestOneBit((int) (view.grid().spacing(0) / voxel));
    // A volume would be blurred across its slices, and each frame of a series reduced anew.
    if (factor < 2 || grid.shape().length(2) > 1 || side.frames() > 1) {
      return layer;
    }
    return layer.filtered(
        image -> pyramids.computeIfAbsent(image, Pyramid::new).level(factor * voxel, workers));
  }
}
