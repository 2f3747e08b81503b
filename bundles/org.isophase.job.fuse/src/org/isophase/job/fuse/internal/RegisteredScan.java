package org.isophase.job.fuse.internal;

import java.nio.file.Path;
import java.util.List;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plane;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;

/** A scan of a fusion, registered to the first one. */
record RegisteredScan(
    ImageFile file, Scan scan, AffineTransform firstToScan, Verdict verdict, List<Stage> stages) {
  /** The first scan, which stays where it is. */
  static RegisteredScan first(ImageFile file, Scan scan) {
    return new RegisteredScan(
        file, scan, AffineTransform.identity(scan.grid().dimension()), Verdict.ALIGNED, List.of());
  }

  /** The file's name. */
  String name() {
    return String.valueOf(file.path().getFileName());
  }

  /** Where its voxels lie in the first scan's space. */
  Grid placed() {
    return scan.grid().moved(firstToScan.inverse());
  }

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
