package org.isophase.assembly;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.results.job.JobContext;
import org.osgi.annotation.versioning.ProviderType;

/** The service by which other jobs take a folder of tiles for one image. */
@ProviderType
public interface Stitcher {
  /** A mosaic that has not been written, with the verdict on its tiles. */
  record Mosaic(ImageRecipe recipe, Verdict verdict) {}

  /** Every file that stitching some tiles reads. */
  List<Path> files(Path tiles, JobContext context) throws InputException;

  /**
   * Lays out tiles as {@code stitch} does by default.
   *
   * @param channel to match on, by its number or its name
   */
  Mosaic stitch(Path tiles, Optional<String> channel, JobContext context) throws InputException;
}
