package org.isophase.job.apply.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;

/**
 * ITK, and so elastix, ANTs and 3D Slicer, ignore the pixel size that ImageJ and OME put into a
 * TIFF's description, and take those pixels as 1 wide. Their transforms for such files are in
 * pixels, and ours in millimetres.
 */
final class ItkUnits {
  private ItkUnits() {}

  /** Whether ITK reads an image's file with another pixel size than we do. */
  static boolean differ(Path file, Image kind, Target image) {
    LargeGrid grid = PixelSizes.voxels(image);
    double seen = kind.field("tiff.tagSpacing").map(Double::parseDouble).orElse(1.0);
    return isTiff(file) && image.physical() && Math.abs(grid.spacing(0) / seen - 1) > 1e-3;
  }

  /** The same for an image whose file may not be at hand, and is then judged by its name. */
  static boolean differ(Path file, Optional<Target> image, JobContext context)
      throws InputException {
    if (!isTiff(file) || image.isEmpty() || !image.get().physical()) {
      return false;
    }
    return Files.exists(file)
        ? differ(
            file,
            context.formats().openImage(file, context.formatContext().quiet()).kind(),
            image.get())
        : Math.abs(PixelSizes.voxels(image.get()).spacing(0) - 1) > 1e-3;
  }

  /**
   * Refuses a transform of unknown units if, in millimetres, it takes the middle of the target far
   * from the source, and in pixels it does not.
   */
  static void check(Transform targetToSource, Target target, Target source, Path file)
      throws InputException {
    int n = targetToSource.dimension();
    if (n > 3 || source.grid().dimension() > n || target.grid().dimension() > n) {
      return;
    }
    double[] middle = target.grid().withDimension(n).centre();
    AffineTransform toPixels = PixelSizes.toPixels(Optional.of(source)).withDimension(n);
    double[] asMillimetres = toPixels.apply(targetToSource.apply(middle));
    double[] asPixels =
        targetToSource.apply(
            PixelSizes.toPixels(Optional.of(target)).withDimension(n).apply(middle));
    Region all = PixelSizes.voxels(source).region();
    if (!isNear(asMillimetres, all) && isNear(asPixels, all)) {
      throw new InputException(
          file,
          "in millimetres it leads far outside the image, so it seems to be in pixels, as ITK's"
              + " are for a TIFF",
          Remedy.of("say so")
              .with("transform-units", "px")
              .or("insist")
              .with("transform-units", "mm"));
    }
  }

  /** A transform between the pixels of its two images. */
  static Transform inPixels(Transform fixedToMoving, Sides sides) {
    int n = fixedToMoving.dimension();
    AffineTransform fixed = PixelSizes.toPixels(sides.fixed()).withDimension(n);
    AffineTransform moving = PixelSizes.toPixels(sides.moving().or(sides::fixed)).withDimension(n);
    if (fixedToMoving instanceof DisplacementField field) {
      return field.between(fixed.inverse(), moving);
    }
    return Transform.chain(List.of(fixed.inverse(), fixedToMoving, moving));
  }

  /** Two images without their pixel sizes. */
  static Sides inPixels(Sides sides) {
    return new Sides(
        sides.fixed().map(image -> PixelSizes.inPixels(image, 1, 1, 1)),
        sides.moving().map(image -> PixelSizes.inPixels(image, 1, 1, 1)));
  }

  private static boolean isNear(double[] index, Region all) {
    return IntStream.range(0, index.length)
        .allMatch(axis -> Math.abs(index[axis] + 0.5 - all.length(axis) / 2.0) < all.length(axis));
  }

  private static boolean isTiff(Path file) {
    return file.toString().matches("(?is).*\\.(tiff?|btf|tf2|tf8|lsm|stk)");
  }
}
