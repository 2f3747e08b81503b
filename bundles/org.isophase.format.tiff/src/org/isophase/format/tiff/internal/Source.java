package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.isophase.api.format.FormatContext;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/**
 * A file as its dialects see it.
 *
 * @param pages those that are like the first
 * @param tags the first page's
 */
record Source(
    TiffFile file,
    List<Integer> pages,
    TiffFile.Directory tags,
    List<String> descriptions,
    FormatContext context) {
  static Source of(TiffFile file, FormatContext context) throws IOException {
    List<Integer> pages = file.kinds().getFirst();
    TiffFile.Directory tags = file.page(pages.getFirst());
    return new Source(file, pages, tags, tags.descriptions(), context);
  }

  Optional<String> description(Predicate<String> test) {
    return descriptions.stream().filter(test).findFirst();
  }

  int samples() throws IOException {
    return Numbers.counts(tags.number(TiffTag.SAMPLES, 1))[0];
  }

  /** The pixel size by TIFF's own tags. */
  Calibration resolution() throws IOException {
    return Resolution.of(tags, this::warn);
  }

  void warn(String message) {
    context.warn(file.path(), message);
  }

  /**
   * So many planes in their stored order. MetaMorph, and ImageJ beyond 4 GB, write one directory,
   * and all planes after each other.
   */
  IntFunction<PlaneLocation> planes(int count) {
    if (pages.size() == 1) {
      return plane -> new PlaneLocation(file.path(), pages.getFirst(), plane, 0);
    }
    Damage.unless(count <= pages.size(), "it has fewer pages than its description claims");
    if (count < pages.size()) {
      warn(
          "its description covers "
              + count
              + " of its "
              + pages.size()
              + " pages, and the rest are left out");
    }
    return plane -> new PlaneLocation(file.path(), pages.get(plane), 0, 0);
  }
}
