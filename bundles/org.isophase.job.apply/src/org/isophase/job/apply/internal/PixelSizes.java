package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.engine.Overview;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Shape;

/**
 * Brings the images at the two ends into the units of those that were registered. Headers do that
 * where both are calibrated. Otherwise only the sizes can tell: a mask without a pixel size has the
 * pixels of its image, and a preview has larger ones.
 *
 * @param target the output's grid, if anything tells it
 * @param sourceToRegistered takes the input's points to the space in which the transform acts
 * @param targetToRegistered likewise for the output's
 */
record PixelSizes(
    Optional<Target> source,
    Optional<Target> target,
    AffineTransform sourceToRegistered,
    AffineTransform targetToRegistered) {
  static final String SCALED = "scaled";
  static final String CROPPED = "cropped";

  /** Resizing rounds each length, by this many of the smaller image's pixels at most. */
  private static final double ROUNDING = 1.5;

  private static final AffineTransform SAME = AffineTransform.identity(3);

  /**
   * What the user has settled.
   *
   * @param transformInPixels whether the transform takes a pixel of each image for its unit
   * @param otherSize {@link #SCALED} or {@link #CROPPED}
   */
  record Choices(Optional<Boolean> transformInPixels, Optional<String> otherSize) {}

  /** Compares the images at hand with those registered. In both, {@code fixed} is the target. */
  static PixelSizes of(
      Sides given,
      Sides recorded,
      Sides registered,
      Choices choices,
      Path input,
      JobContext context)
      throws InputException {
    if (choices.transformInPixels.orElse(false)) {
      Optional<Target> target = given.fixed().or(recorded::fixed);
      return new PixelSizes(
          given.moving(),
          target,
          toPixels(given.moving()),
          toPixels(given.fixed().or(() -> target.isEmpty() ? given.moving() : Optional.empty())));
    }
    Optional<double[]> sourceFactors = factors(given.moving(), registered.moving());
    Optional<double[]> targetFactors = factors(given.fixed(), registered.fixed());
    boolean scaled = isScaled(given, registered, choices, input, context);
    AffineTransform toSource =
        sourceFactors.isEmpty()
            ? SAME
            : onto(given.moving().orElseThrow(), registered.moving().orElseThrow(), scaled);
    Optional<Target> target = given.fixed().or(recorded::fixed);
    boolean rescaled = !toSource.equals(SAME);
    if (given.fixed().isEmpty() && rescaled && registered.fixed().isPresent()) {
      double[] factors = scaled ? sourceFactors.orElseThrow() : new double[] {1, 1, 1};
      target = Optional.of(inPixels(registered.fixed().get(), factors));
    }
    AffineTransform toTarget =
        targetFactors.isPresent()
                || given.fixed().isEmpty() && rescaled && registered.fixed().isPresent()
            ? onto(target.orElseThrow(), registered.fixed().orElseThrow(), scaled)
            : SAME;
    return new PixelSizes(given.moving().or(registered::moving), target, toSource, toTarget);
  }

  /** Whether two results that meet in a chain measure their common image alike. */
  static boolean agree(Optional<Target> one, Optional<Target> other) {
    return factors(one, other).isEmpty()
        || !differs(factors(one, other).orElseThrow())
            && place(one.orElseThrow()).equals(place(other.orElseThrow()));
  }

  /** A transform from the target to the source, for the images at hand. */
  Transform around(Transform targetToSource) {
    int n = targetToSource.dimension();
    return sourceToRegistered.equals(SAME) && targetToRegistered.equals(SAME)
        ? targetToSource
        : Transform.chain(
            List.of(
                targetToRegistered.withDimension(n),
                targetToSource,
                sourceToRegistered.inverse().withDimension(n)));
  }

  /** All of an image's voxels, also where only its overview is held. */
  static LargeGrid voxels(Target image) {
    return image.full().orElseGet(() -> LargeGrid.of(image.grid()));
  }

  /** Takes an image's points to its indices. */
  static AffineTransform toPixels(Optional<Target> image) {
    return image.map(known -> place(known).inverse()).orElse(SAME);
  }

  private static AffineTransform place(Target image) {
    return voxels(image).indexToPhysical().withDimension(3);
  }

  /** How many times longer an image is than the one registered; empty if headers relate them. */
  private static Optional<double[]> factors(Optional<Target> image, Optional<Target> registered) {
    if (image.isEmpty() || registered.isEmpty()) {
      return Optional.empty();
    }
    Target a = image.get();
    Target b = registered.get();
    // An image that has no unit may still say where it lies among another's pixels.
    boolean placed = a.physical() || !place(a).equals(SAME) || !place(b).equals(SAME);
    if (a.physical() == b.physical() && placed
        || voxels(a).region().length(2) > 1 != voxels(b).region().length(2) > 1) {
      return Optional.empty();
    }
    double[] factors = new double[3];
    Arrays.setAll(
        factors, i -> (double) voxels(a).region().length(i) / voxels(b).region().length(i));
    return Optional.of(factors);
  }

  /** Whether images of other sizes show the same scenes as those registered, in other pixels. */
  private static boolean isScaled(
      Sides given, Sides registered, Choices choices, Path input, JobContext context)
      throws InputException {
    if (choices.otherSize.isPresent()) {
      return choices.otherSize.get().equals(SCALED);
    }
    Optional<double[]> source =
        factors(given.moving(), registered.moving()).filter(PixelSizes::differs);
    Optional<double[]> target =
        factors(given.fixed(), registered.fixed()).filter(PixelSizes::differs);
    boolean targetInShape =
        target.isPresent() && keepsShape(target.get(), registered.fixed().orElseThrow());
    if (source.isEmpty()
        && (target.isEmpty()
            || !targetInShape
                && given.fixed().orElseThrow().physical()
                    == registered.fixed().orElseThrow().physical())) {
      return false;
    }
    boolean ofSource = source.isPresent();
    Target image = (ofSource ? given.moving() : given.fixed()).orElseThrow();
    Target known = (ofSource ? registered.moving() : registered.fixed()).orElseThrow();
    String sizes =
        (ofSource ? "it belongs to an image of " : "it goes onto an image of ")
            + size(image)
            + " pixels, and the transform was found on one of "
            + size(known);
    if (ofSource
        && targetInShape
        && keepsShape(source.get(), known)
        && Math.abs(source.get()[0] / target.get()[0] - 1) < 0.02) {
      context.warn(
          input,
          sizes
              + "; both images are larger or smaller alike, so the transform is scaled with"
              + " them");
      return true;
    }
    throw new InputException(
        input,
        sizes + ", with no pixel size to relate them",
        Remedy.of("if both show the same scene, as a preview does, say so")
            .with("other-size", SCALED)
            .or("if their pixels are the same from the first corner on")
            .with("other-size", CROPPED));
  }

  private static boolean differs(double[] factors) {
    return Arrays.stream(factors).anyMatch(factor -> factor != 1);
  }

  private static boolean keepsShape(double[] factors, Target registered) {
    Region region = voxels(registered).region();
    double shortest = Math.min(region.length(0), region.length(1)) * Math.min(1, factors[0]);
    return Math.abs(factors[1] / factors[0] - 1) < ROUNDING / shortest;
  }

  /** An image's lengths, in words. */
  static String size(Target image) {
    return voxels(image).region().size().replace('×', 'x');
  }

  /** Takes an image's points to another's, corner to corner or pixel to pixel. */
  private static AffineTransform onto(Target image, Target registered, boolean scaled) {
    double[] steps = new double[3];
    Arrays.setAll(
        steps,
        i ->
            scaled
                ? (double) voxels(registered).region().length(i) / voxels(image).region().length(i)
                : 1);
    double[] corner = {-0.5, -0.5, -0.5};
    return place(image).equals(place(registered)) && !differs(steps)
        ? SAME
        : place(image)
            .inverse()
            .then(AffineTransform.scaling(steps).taking(corner, corner))
            .then(place(registered));
  }

  /** An image without a pixel size, so many times as long as another. */
  static Target inPixels(Target image, double... factors) {
    LargeGrid old = voxels(image);
    int n = old.dimension();
    Region region =
        Region.between(
            n, _ -> 0, i -> (int) Math.max(1, Math.round(old.region().length(i) * factors[i])));
    var grid = new LargeGrid(region, AffineTransform.identity(n));
    boolean large = image.full().isPresent() || region.voxels() > Shape.MAX_SIZE;
    return new Target(
        large ? Overview.gridOf(grid) : grid.part(region),
        false,
        image.frames(),
        image.frameSeconds(),
        Optional.of(grid).filter(_ -> large));
  }
}
