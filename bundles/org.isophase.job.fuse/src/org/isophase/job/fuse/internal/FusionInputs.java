package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plane;
import org.isophase.image.Grid;

/** What every fusion asks of its inputs. */
final class FusionInputs {
  private FusionInputs() {}

  /** Refuses an image that cannot be fused with the first one, which it may itself be. */
  static void check(ImageFile file, ImageFile first) throws InputException {
    Path name = first.path().getFileName();
    Grid grid = file.image().grid();
    if (Plane.isFlat(grid)) {
      throw new InputException(file.path(), "it is a single slice", "give volumes");
    }
    if (grid.dimension() != first.image().grid().dimension()) {
      throw new InputException(
          file.path(),
          "it has other dimensions than " + name,
          "give only volumes, or only pictures");
    }
    if (file.blocks().kind().frames() != first.blocks().kind().frames()) {
      throw new InputException(
          file.path(),
          "it has another number of time points than " + name,
          "give images of the same time points");
    }
    Dyes.check(file, first);
  }
}
