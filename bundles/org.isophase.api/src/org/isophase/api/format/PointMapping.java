package org.isophase.api.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * The way of some {@link Geometry} from its image to another. The transforms have the geometry's
 * dimension, and act in LPS. Where one has no value, it throws an {@link UnmappedPointException}.
 *
 * @param file the geometry's, for refusals
 * @param forward takes a vertex to its new place
 * @param backward undoes that, for a format that draws its outlines anew
 * @param source the image on which the geometry lies, if it is known
 * @param target the image that it goes to, if it is known
 * @param space takes the coordinates of a file that states no space to LPS, if the user has said
 */
public record PointMapping(
    Path file,
    Transform forward,
    Transform backward,
    Optional<LargeGrid> source,
    Optional<LargeGrid> target,
    Optional<AffineTransform> space,
    Workers workers) {
  /** An edge may stray so many voxels from the curve that a deformation makes of it. */
  private static final double STRAY = 0.1;

  /** An edge of up to so many voxels is never divided. A longer one is tried at such steps. */
  private static final double SHORT_EDGE = 2;

  private static final int MOST_PARTS = 64;

  /** Whether edges stay straight. */
  public boolean isLinear() {
    return forward instanceof AffineTransform;
  }

  /** The length of the source's finest voxel; 1 if no image is known. */
  public double voxel() {
    return finest(source.or(() -> target));
  }

  /** The length up to which no edge {@link #bends}. */
  public double shortEdge() {
    return isLinear() ? Double.POSITIVE_INFINITY : SHORT_EDGE * voxel();
  }

  /** Whether the edge between two vertices would stray from its points, and must be divided. */
  public boolean bends(double[] from, double[] to) {
    double shortEdges = Vectors.distance(from, to) / shortEdge();
    if (!(shortEdges > 1)) {
      return false;
    }
    double tolerance = STRAY * finest(target.or(() -> source));
    double[] start = forward.apply(from);
    double[] along = Vectors.minus(forward.apply(to), start);
    int parts = 2 * Math.clamp((long) (shortEdges / 2), 1, MOST_PARTS / 2);
    for (int part = 1; part < parts; part++) {
      double[] point =
          Vectors.plus(from, Vectors.times(Vectors.minus(to, from), (double) part / parts));
      double[] moved = Vectors.minus(forward.apply(point), start);
      double share =
          Math.clamp(
              Vectors.dot(moved, along) / (Vectors.dot(along, along) + Double.MIN_NORMAL), 0, 1);
      if (Vectors.distance(moved, Vectors.times(along, share)) > tolerance) {
        return true;
      }
    }
    return false;
  }

  /** The image on which the geometry lies, for a file that counts in its pixels. */
  public LargeGrid requiredSource() throws InputException {
    return source.orElseThrow(this::unknownImages);
  }

  /** The image that the geometry goes to, likewise. */
  public LargeGrid requiredTarget() throws InputException {
    return target.orElseThrow(this::unknownImages);
  }

  /** The same way for coordinates in the two images' pixels, counted from their outer corner. */
  public PointMapping inPixels() throws InputException {
    int n = forward.dimension();
    var corner = AffineTransform.translation(-0.5, -0.5).withDimension(n);
    return between(
        corner.then(requiredSource().indexToPhysical().withDimension(n)),
        corner.then(requiredTarget().indexToPhysical().withDimension(n)));
  }

  /** The same way for other coordinates, given what takes those of each side to LPS. */
  public PointMapping between(AffineTransform sourceToLps, AffineTransform targetToLps) {
    return new PointMapping(
        file,
        Transform.chain(List.of(sourceToLps, forward, targetToLps.inverse())),
        Transform.chain(List.of(targetToLps, backward, sourceToLps.inverse())),
        source.map(grid -> seenFrom(grid, sourceToLps)),
        target.map(grid -> seenFrom(grid, targetToLps)),
        space,
        workers);
  }

  /** Where vertices go, given one after the other. */
  public double[] apply(double[] coordinates) {
    int n = forward.dimension();
    double[] moved = new double[coordinates.length];
    workers.forRanges(
        coordinates.length / n,
        200,
        (from, to) -> {
          double[] point = new double[n];
          double[] result = new double[n];
          for (int i = from; i < to; i++) {
            System.arraycopy(coordinates, i * n, point, 0, n);
            forward.apply(point, result);
            System.arraycopy(result, 0, moved, i * n, n);
          }
        });
    return moved;
  }

  private static double finest(Optional<LargeGrid> image) {
    double finest = image.isEmpty() ? 1 : Double.POSITIVE_INFINITY;
    for (int axis = 0; image.isPresent() && axis < image.get().dimension(); axis++) {
      finest = Math.min(finest, image.get().spacing(axis));
    }
    return finest;
  }

  private static LargeGrid seenFrom(LargeGrid grid, AffineTransform toLps) {
    AffineTransform place =
        grid.indexToPhysical().then(toLps.withDimension(grid.dimension()).inverse());
    return new LargeGrid(grid.region(), place);
  }

  private InputException unknownImages() {
    return new InputException(
        file,
        "it counts in its image's pixels, and the transform does not tell how large they are",
        Remedy.of("apply the result folder")
            .or("name both images")
            .with("fixed")
            .with("moving")
            .or("say that the transform is in pixels too")
            .with("transform-units", "px"));
  }
}
