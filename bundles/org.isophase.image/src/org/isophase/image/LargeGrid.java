package org.isophase.image;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.metadata.ReferenceSpace;
import org.isophase.tensor.Shape;

/**
 * Where the voxels of a {@link LazyImage} lie. Unlike a {@link Grid}, it may have any number of
 * them, in two or three dimensions.
 *
 * @param region all voxels; it starts at index 0
 * @param indexToPhysical takes a voxel's index to its centre
 */
public record LargeGrid(Region region, AffineTransform indexToPhysical, ReferenceSpace space)
    implements Serializable {
  /** A thinner axis is not halved, so that a slab keeps an inside. */
  private static final int LEAST_HALVED = 24;

  /** Checks that the parts fit. */
  public LargeGrid {
    if (region.dimension() < 2
        || region.dimension() > 3
        || region.dimension() != indexToPhysical.dimension()
        || !region.equals(Region.of(region.lengths()))
        || !indexToPhysical.isInvertible()) {
      throw new IllegalArgumentException(
          "No grid has the voxels " + region + " and the geometry " + indexToPhysical);
    }
  }

  /** A grid in the instrument's own space. */
  public LargeGrid(Region region, AffineTransform indexToPhysical) {
    this(region, indexToPhysical, ReferenceSpace.SCANNER);
  }

  /** The same voxels as an ordinary grid has. */
  public static LargeGrid of(Grid grid) {
    return new LargeGrid(Region.of(grid.shape().lengths()), grid.indexToPhysical(), grid.space());
  }

  /** The number of axes. */
  public int dimension() {
    return region.dimension();
  }

  /** The distance between neighbours along an axis. */
  public double spacing(int axis) {
    return Vectors.length(indexToPhysical.column(axis));
  }

  /** The grid of some of the voxels, in their place. */
  public Grid part(Region part) {
    double[] start = IntStream.range(0, dimension()).mapToDouble(part::start).toArray();
    return new Grid(
            Shape.of(part.lengths()), AffineTransform.translation(start).then(indexToPhysical))
        .in(space);
  }

  /** All of it as an ordinary grid, which it must fit. */
  public Grid whole() {
    return part(region);
  }

  /** The grid on which each voxel stands for so many of these along each axis. */
  public LargeGrid shrunk(int... factors) {
    double[] scale = Arrays.stream(factors).asDoubleStream().toArray();
    double[] middle = Arrays.stream(scale).map(factor -> (factor - 1) / 2).toArray();
    return new LargeGrid(
        Region.between(dimension(), _ -> 0, a -> Math.ceilDiv(region.length(a), factors[a])),
        AffineTransform.scaling(scale)
            .then(AffineTransform.translation(middle))
            .then(indexToPhysical),
        space);
  }

  /**
   * The factors that lead to the next level: 2 for the axes with the finest spacing, so that voxels
   * become more nearly cubes, and 1 for the others.
   */
  public int[] halving() {
    int longest = Arrays.stream(region.lengths()).max().orElseThrow();
    double[] spacings = new double[dimension()];
    Arrays.setAll(
        spacings,
        a -> region.length(a) < Math.min(longest, LEAST_HALVED) ? Double.MAX_VALUE : spacing(a));
    double finest = Arrays.stream(spacings).min().orElseThrow();
    return Arrays.stream(spacings).mapToInt(spacing -> spacing < 1.5 * finest ? 2 : 1).toArray();
  }

  /** The factors of as many {@link #halving}s as leave at most so many voxels. */
  public int[] factorsFor(double voxels) {
    int[] factors = new int[dimension()];
    Arrays.fill(factors, 1);
    while (shrunk(factors).region.voxels() > Math.max(1, voxels)) {
      int[] next = shrunk(factors).halving();
      Arrays.setAll(factors, axis -> Math.multiplyExact(factors[axis], next[axis]));
    }
    return factors;
  }
}
