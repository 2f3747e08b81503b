package org.isophase.jobs.internal.fusion;

import java.util.List;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Verdict;

/** A scan of a fusion, registered to the first one. */
public record Member(
    ImageFile file, Scan scan, AffineTransform firstToScan, Verdict verdict, List<Stage> stages) {
  /** The file's name. */
  public String name() {
    return String.valueOf(file.path().getFileName());
  }

  /** Where its voxels lie in the first scan's space. */
  Grid placed() {
    return scan.grid().moved(firstToScan.inverse());
  }
}
