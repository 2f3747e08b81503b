package org.isophase.api.format;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.isophase.api.Remedy;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * What a format may use while it reads or writes.
 *
 * @param workers the threads for parallel loops
 * @param warnings takes a line for each warning
 * @param fixedGrid the fixed image's grid; for a file of points, that of the image they lie in
 * @param movingGrid the moving image's grid
 * @param reserve the bytes per voxel that the work on an image needs, beyond the image itself
 * @param position which of a file's positions the user chose, counted from 0
 * @param provenance the files that an output is made from, as far as they are known
 */
public record FormatContext(
    Workers workers,
    Consumer<String> warnings,
    Optional<Grid> fixedGrid,
    Optional<Grid> movingGrid,
    double reserve,
    OptionalInt position,
    Provenance provenance) {
  /** A claim of more megabytes, 256 GB, is likelier a damaged header than an image in one piece. */
  private static final double PLAUSIBLE_MEGABYTES = 1 << 18;

  /** Makes a context whose warnings go, a line each, to a consumer. */
  public FormatContext(Workers workers, Consumer<String> warnings) {
    this(
        workers,
        warnings,
        Optional.empty(),
        Optional.empty(),
        0,
        OptionalInt.empty(),
        Provenance.UNKNOWN);
  }

  /** A context that tells no one of its warnings. */
  public FormatContext(Workers workers) {
    this(workers, _ -> {});
  }

  /**
   * This context with the grids of the two images between which a transform acts, as far as they
   * are known.
   */
  public FormatContext withGrids(Optional<Grid> fixed, Optional<Grid> moving) {
    return new FormatContext(workers, warnings, fixed, moving, reserve, position, provenance);
  }

  /**
   * This context for a job that needs so many bytes for each voxel of a frame, beside the image
   * itself.
   */
  public FormatContext reserving(double bytesPerVoxel) {
    return new FormatContext(
        workers, warnings, fixedGrid, movingGrid, bytesPerVoxel, position, provenance);
  }

  /** This context for reading one of a file's {@link ImageFormat#positions}, counted from 0. */
  public FormatContext atPosition(int index) {
    return new FormatContext(
        workers, warnings, fixedGrid, movingGrid, reserve, OptionalInt.of(index), provenance);
  }

  /** This context for an output that was made from these files. */
  public FormatContext withProvenance(Provenance other) {
    return new FormatContext(workers, warnings, fixedGrid, movingGrid, reserve, position, other);
  }

  /** Whether the user chose a position. */
  public boolean hasPosition() {
    return position.isPresent();
  }

  /**
   * The position that the user chose, which must be among a file's so many. If none was chosen, a
   * format reads the likeliest, and warns if that was a guess.
   */
  public OptionalInt position(Path file, int count) throws InputException {
    if (position.isPresent() && (position.getAsInt() < 0 || position.getAsInt() >= count)) {
      throw new InputException(
          file,
          "it has no position " + position.getAsInt(),
          count == 1
              ? "choose none, since it holds one image"
              : "choose one from 0 to " + (count - 1));
    }
    return position;
  }

  /** This context with its warnings dropped, for a first look at a file. */
  public FormatContext quiet() {
    return new FormatContext(
        workers, _ -> {}, fixedGrid, movingGrid, reserve, position, provenance);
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
    // Each plane is an object of its own, and a third of the heap is for new objects.
    double megabytes = (planes * (voxels * type.bytes() + 64) + reserve * voxels) / (1 << 20);
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > 0.7 * available) {
      Remedy more = Remedy.moreMemory(Math.round((reserve > 0 ? 4 : 2) * megabytes + 100));
      throw new InputException(
          file,
          String.format(
              Locale.ROOT,
              "its voxels need %.0f MB of memory, and Java may use %d MB in all",
              megabytes,
              available),
          megabytes > PLAUSIBLE_MEGABYTES
              ? Remedy.of("check that the header is intact").or(more)
              : more);
    }
  }
}
