package org.isophase.api.format;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** What a format may use while it reads or writes. */
public final class FormatContext {
  private final Workers workers;
  private final Consumer<String> warnings;

  /** Makes a context whose warnings go, a line each, to a consumer. */
  public FormatContext(Workers workers, Consumer<String> warnings) {
    this.workers = workers;
    this.warnings = warnings;
  }

  /** The threads for parallel loops. */
  public Workers workers() {
    return workers;
  }

  /**
   * Tells the user, in a lower-case clause, of a guess or an oddity that does not stop the work.
   */
  public void warn(Path file, String message) {
    warnings.accept(file + ": " + message);
  }

  /**
   * Refuses, before anything is allocated, an image that is too large to hold.
   *
   * @param voxels in one frame, as the header claims
   * @param planes frames times channels
   */
  public void checkSize(Path file, double voxels, double planes, PixelType type)
      throws InputException {
    double limit = Math.min(Shape.MAX_SIZE, Samples.MAX_BYTES / type.bytes());
    if (voxels > limit) {
      throw new InputException(
          file,
          String.format(
              Locale.ROOT,
              "it claims %.3g voxels in a frame, and the limit for %s is %.3g",
              voxels,
              type,
              limit),
          "check that the header is intact, or crop the image");
    }
    // Each plane is an object of its own.
    double megabytes = planes * (voxels * type.bytes() + 64) / (1 << 20);
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > available) {
      throw new InputException(
          file,
          String.format(
              Locale.ROOT,
              "it claims %.0f MB of voxels, and Java may use %d MB",
              megabytes,
              available),
          "check that the header is intact, or allow more with ISOPHASE_JAVA_OPTS=-Xmx<size>");
    }
  }
}
