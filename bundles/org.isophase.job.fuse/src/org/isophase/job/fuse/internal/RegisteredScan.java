package org.isophase.job.fuse.internal;

import java.util.List;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.engine.ImageFile;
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
}
