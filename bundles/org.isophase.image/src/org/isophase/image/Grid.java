package org.isophase.image;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.metadata.ReferenceSpace;
import org.isophase.tensor.Shape;

/** Where an image's voxels lie. Axes may be oblique, mirrored or sheared. Immutable. */
public final class Grid implements Serializable {
  private static final long serialVersionUID = 1;

  /** Three of space and one of time. */
  public static final int MAX_DIMENSION = 4;

  /**
   * Headers store geometry in single precision, so equal grids differ by up to this part of a
   * voxel.
   */
  private static final double SAME_WITHIN = 1e-3;

  private final Shape shape;
  private final AffineTransform indexToPhysical;
  private final AffineTransform physicalToIndex;
  private final boolean oriented;
  private final ReferenceSpace space;

  /** Makes a grid of 2 to 4 dimensions; the transform must be invertible. */
  public Grid(Shape shape, AffineTransform indexToPhysical) {
    this(shape, indexToPhysical, true, ReferenceSpace.SCANNER);
  }

  private Grid(
      Shape shape, AffineTransform indexToPhysical, boolean oriented, ReferenceSpace space) {
    if (shape.rank() < 2
        || shape.rank() > MAX_DIMENSION
        || shape.rank() != indexToPhysical.dimension()
        || !indexToPhysical.isInvertible()) {
      throw new IllegalArgumentException(
          "No grid has the shape " + shape + " and the geometry " + indexToPhysical);
    }
    this.shape = shape;
    this.indexToPhysical = indexToPhysical;
    this.physicalToIndex = indexToPhysical.inverse();
    this.oriented = oriented;
    this.space = space;
  }

  /** A grid of unit voxels that starts at the origin. */
  public static Grid of(int... lengths) {
    return new Grid(Shape.of(lengths), AffineTransform.identity(lengths.length));
  }

  /** This grid, marked as one whose header says that it knows no directions. */
  public Grid withoutOrientation() {
    return new Grid(shape, indexToPhysical, false, space);
  }

  /** This grid, marked as lying in a space. Whatever is resampled onto it lies there too. */
  public Grid in(ReferenceSpace other) {
    return other == space ? this : new Grid(shape, indexToPhysical, oriented, other);
  }

  /** What the coordinates refer to. */
  public ReferenceSpace space() {
    return space;
  }

  /** False if the directions are only assumed, which programs do in different ways. */
  public boolean isOriented() {
    return oriented;
  }

  /** The number of voxels along each axis. */
  public Shape shape() {
    return shape;
  }

  /** The number of axes. */
  public int dimension() {
    return shape.rank();
  }

  /** Takes a voxel's index to its centre. */
  public AffineTransform indexToPhysical() {
    return indexToPhysical;
  }

  /** Takes a point to its continuous index. */
  public AffineTransform physicalToIndex() {
    return physicalToIndex;
  }

  /** The distance between neighbours along an axis. */
  public double spacing(int axis) {
    return Vectors.length(indexToPhysical.column(axis));
  }

  /** The {@link #spacing} of every axis. */
  public double[] spacings() {
    double[] spacings = new double[dimension()];
    Arrays.setAll(spacings, this::spacing);
    return spacings;
  }

  /** The volume of the field of view; its area in two dimensions. */
  public double volume() {
    return Math.abs(indexToPhysical.determinant()) * shape.size();
  }

  /** The least of the spacings. */
  public double leastSpacing() {
    double least = spacing(0);
    for (int axis = 1; axis < dimension(); axis++) {
      least = Math.min(least, spacing(axis));
    }
    return least;
  }

  /** The edge of a cube as large as one voxel. */
  public double meanSpacing() {
    return Math.pow(volume() / shape.size(), 1.0 / dimension());
  }

  /** The middle of the field of view. */
  public double[] centre() {
    double[] index = new double[dimension()];
    Arrays.setAll(index, axis -> (shape.length(axis) - 1) / 2.0);
    return indexToPhysical.apply(index);
  }

  /** The axes along which there is more than one voxel. */
  public int[] spanningAxes() {
    return IntStream.range(0, dimension()).filter(axis -> shape.length(axis) > 1).toArray();
  }

  /** Where the voxel with an offset lies. */
  public double[] point(int offset) {
    double[] index = new double[dimension()];
    for (int axis = 0, rest = offset; axis < index.length; rest /= shape.length(axis++)) {
      index[axis] = rest % shape.length(axis);
    }
    return indexToPhysical.apply(index);
  }

  /**
   * For a single slice in space: the rigid motion that takes 0 to its centre, the first axis along
   * its rows, and the third along its normal.
   */
  public AffineTransform sliceToSpace() {
    int[] axes = spanningAxes();
    if (dimension() != 3 || axes.length != 2) {
      throw new IllegalStateException("Not a single slice in space: " + this);
    }
    double[] u = Vectors.unit(indexToPhysical.column(axes[0]));
    double[] w = Vectors.unit(Vectors.cross(u, indexToPhysical.column(axes[1])));
    double[] v = Vectors.cross(w, u);
    return AffineTransform.ofColumns(centre(), u, v, w);
  }

  /** Whether a point lies in the field of view. */
  public boolean contains(double... point) {
    double[] index = physicalToIndex.apply(point);
    for (int axis = 0; axis < index.length; axis++) {
      if (!(index[axis] >= -0.5 && index[axis] < shape.length(axis) - 0.5)) {
        return false;
      }
    }
    return true;
  }

  /** The flat offset of the voxel in which a point lies; -1 if it lies in none. */
  public int nearest(double... point) {
    double[] index = physicalToIndex().apply(point);
    int offset = 0;
    for (int axis = index.length - 1; axis >= 0 && offset >= 0; axis--) {
      double at = Math.floor(index[axis] + 0.5);
      offset = !(at >= 0 && at < shape.length(axis)) ? -1 : offset * shape.length(axis) + (int) at;
    }
    return offset;
  }

  /** The centres of the corner voxels. */
  public List<double[]> corners() {
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << dimension(); bits++) {
      double[] index = new double[dimension()];
      for (int axis = 0; axis < index.length; axis++) {
        index[axis] = (bits >> axis & 1) * (shape.length(axis) - 1);
      }
      corners.add(indexToPhysical.apply(index));
    }
    return corners;
  }

  /** How far the voxels reach along each axis of the space that a map takes them to. */
  public double[] extents(AffineTransform fromPhysical) {
    AffineTransform steps = indexToPhysical.then(fromPhysical);
    double[] extents = new double[dimension()];
    for (int axis = 0; axis < extents.length; axis++) {
      for (int column = 0; column < extents.length; column++) {
        extents[axis] += Math.abs(steps.linear(axis, column)) * shape.length(column);
      }
    }
    return extents;
  }

  /** The same voxels, carried elsewhere by a transform. */
  public Grid moved(AffineTransform transform) {
    return new Grid(shape, indexToPhysical.then(transform));
  }

  /** Other voxels, whose steps and whose first place are given in this grid's indices. */
  public Grid sampled(Shape otherShape, double[] steps, double... first) {
    return new Grid(
        otherShape,
        AffineTransform.scaling(steps)
            .then(AffineTransform.translation(first))
            .then(indexToPhysical));
  }

  /** A grid with the same axes and centre, but another shape and spacing. */
  public Grid resized(Shape otherShape, double... spacings) {
    double[] factors = new double[dimension()];
    double[] middle = new double[dimension()];
    for (int axis = 0; axis < factors.length; axis++) {
      factors[axis] = spacings[axis] / spacing(axis);
      middle[axis] = (otherShape.length(axis) - 1) / 2.0;
    }
    return new Grid(
            otherShape,
            AffineTransform.scaling(factors).then(indexToPhysical).taking(middle, centre()))
        .in(space);
  }

  /**
   * A grid with the same axes and centre whose voxels of another size fit into this field of view.
   */
  public Grid withSpacing(double... spacings) {
    int[] lengths = new int[dimension()];
    Arrays.setAll(
        lengths,
        axis ->
            Math.max(1, (int) (shape.length(axis) * spacing(axis) / spacings[axis] + SAME_WITHIN)));
    return resized(Shape.of(lengths), spacings);
  }

  /** This grid with its last axes dropped, or with further ones of length 1. */
  public Grid withDimension(int dimension) {
    int[] lengths = new int[dimension];
    Arrays.setAll(lengths, shape::length);
    return new Grid(Shape.of(lengths), indexToPhysical.withDimension(dimension), oriented, space);
  }

  /**
   * Whether both grids have the same voxels in the same order, up to the rounding of a file's
   * header.
   */
  public boolean coincidesWith(Grid other) {
    if (!shape.equals(other.shape)) {
      return false;
    }
    for (double[] corner : corners()) {
      if (Vectors.distance(physicalToIndex.apply(corner), other.physicalToIndex.apply(corner))
          > SAME_WITHIN) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return shape + " at " + indexToPhysical;
  }
}
