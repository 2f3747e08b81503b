package org.isophase.io;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/** Coordinate systems. */
public final class Space {
  /** Takes RAS to LPS, and back. */
  public static final AffineTransform RAS = AffineTransform.scaling(-1, -1, 1);

  private Space() {}

  /** A mapping of LPS points as one of RAS points, and back. */
  public static AffineTransform flipped(AffineTransform mapping) {
    AffineTransform flip = RAS.withDimension(mapping.dimension());
    return flip.then(mapping).then(flip);
  }

  /** The mapping of indices for unit directions, given one axis after the other. */
  public static AffineTransform placement(double[] directions, double[] spacings, double[] origin) {
    int n = origin.length;
    double[] linear = new double[n * n];
    Arrays.setAll(linear, i -> directions[i % n * n + i / n] * spacings[i % n]);
    return AffineTransform.of(linear, origin);
  }

  /** A grid's unit directions, one axis after the other. */
  public static double[] directions(Grid grid) {
    return IntStream.range(0, grid.dimension())
        .boxed()
        .flatMapToDouble(axis -> Arrays.stream(Vectors.unit(grid.indexToPhysical().column(axis))))
        .toArray();
  }

  /** A grid's lengths, to be written as numbers. */
  public static double[] size(Grid grid) {
    return Arrays.stream(grid.shape().lengths()).asDoubleStream().toArray();
  }

  /** A square matrix with rows and columns exchanged. */
  public static double[] transposed(double[] matrix) {
    int n = (int) Math.round(Math.sqrt(matrix.length));
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i % n * n + i / n]).toArray();
  }

  /** The point by which FreeSurfer places a grid: half its lengths from the first voxel. */
  public static double[] middle(Grid grid) {
    return grid.indexToPhysical().apply(Vectors.times(size(grid), 0.5));
  }

  /** The grid in LPS for FreeSurfer's directions and {@link #middle}, which are in RAS. */
  public static Grid aroundMiddle(
      int[] size, double[] directions, double[] spacings, double[] middle) {
    double[] half = Arrays.stream(size).mapToDouble(length -> length / 2.0).toArray();
    return new Grid(
        Shape.of(size),
        placement(directions, spacings, new double[3]).taking(half, middle).then(RAS));
  }

  /**
   * From LPS to indices times spacings, the first index reversed in a right-handed image. FSL takes
   * one without an orientation for left-handed.
   */
  public static AffineTransform fsl(Grid image) {
    Grid grid = image.withDimension(3);
    AffineTransform flip =
        grid.isOriented() && grid.indexToPhysical().determinant() > 0
            ? AffineTransform.scaling(-1, 1, 1)
                .then(AffineTransform.translation(grid.shape().length(0) - 1, 0, 0))
            : AffineTransform.identity(3);
    return grid.physicalToIndex().then(flip).then(AffineTransform.scaling(grid.spacings()));
  }
}
