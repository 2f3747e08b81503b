package org.isophase.engine;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/**
 * Coordinates within a single slice of space, which let methods treat it as a picture.
 *
 * @param planeToSpace rigid; the slice lies where the third coordinate is 0
 */
public record Plane(AffineTransform planeToSpace) {
  /** A transform within this plane, as one of space. */
  public Transform inSpace(Transform withinPlane) {
    return between(planeToSpace.inverse(), withinPlane, planeToSpace);
  }

  /**
   * A linear transform or a field between two working spaces, as one between the spaces around
   * them.
   *
   * @param into takes the first space to its working space
   * @param outOf takes the second working space to its own
   */
  public static Transform between(AffineTransform into, Transform working, AffineTransform outOf) {
    int n = into.dimension();
    if (!(working instanceof DisplacementField field)) {
      return into.then(((AffineTransform) working).withDimension(n)).then(outOf);
    }
    return field.dimension() == n ? field : field.withDimension(n).between(into, outOf);
  }

  /** Whether a volume has one slice along some axis. */
  public static boolean isFlat(Grid grid) {
    return grid.dimension() == 3 && grid.spanningAxes().length == 2;
  }

  /** The plane of a slice. */
  public static Plane of(Grid slice) {
    return new Plane(slice.sliceToSpace()).through(slice);
  }

  /**
   * The plane of another slice. A parallel one keeps these axes, so that the headers' alignment
   * holds.
   */
  public Plane partner(Grid slice) {
    Plane own = of(slice);
    return Math.abs(Vectors.dot(own.normal(), normal())) > 1 - 1e-9 ? through(slice) : own;
  }

  /** The slice's grid in two dimensions, with its voxels in the same order. */
  public Grid flatten(Grid slice) {
    int[] axes = slice.spanningAxes();
    AffineTransform place = slice.indexToPhysical().then(planeToSpace.inverse());
    double[] linear = {
      place.linear(0, axes[0]),
      place.linear(0, axes[1]),
      place.linear(1, axes[0]),
      place.linear(1, axes[1])
    };
    return new Grid(
        Shape.of(slice.shape().length(axes[0]), slice.shape().length(axes[1])),
        AffineTransform.of(linear, Arrays.copyOf(place.offset(), 2)));
  }

  private double[] normal() {
    return planeToSpace.column(2);
  }

  private Plane through(Grid slice) {
    return new Plane(
        planeToSpace.taking(
            new double[3], Vectors.times(normal(), Vectors.dot(normal(), slice.centre()))));
  }
}
