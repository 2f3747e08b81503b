package org.isophase.image;

import java.io.Serializable;
import java.util.Arrays;
import org.isophase.image.internal.CornerJacobians;
import org.isophase.image.internal.Unfolding;
import org.isophase.tensor.Workers;

/**
 * The mapping x ↦ linear(x + u(x)) in two or three dimensions. The step u is given at the voxels of
 * a grid, in voxels along its axes; it is linear between them and constant beyond the last. The
 * arrays must not change once a field is shared.
 */
public final class DisplacementField implements Transform, Serializable {
  private static final long serialVersionUID = 1;
  private final Grid grid;
  private final float[][] steps;
  private final AffineTransform linear;
  private final AffineTransform indexToResult;
  private final FieldReader reader;
  private volatile double leastJacobian = Double.NaN;

  /** Wraps one array of steps for each axis without copying them. */
  public DisplacementField(Grid grid, float[][] steps, AffineTransform linear) {
    if (grid.dimension() > 3
        || steps.length != grid.dimension()
        || Arrays.stream(steps).anyMatch(part -> part.length != grid.shape().size())) {
      throw new IllegalArgumentException(
          "A field on " + grid.shape() + " needs one step for each voxel and axis");
    }
    this.grid = grid;
    this.steps = steps.clone();
    this.linear = linear;
    this.indexToResult = grid.indexToPhysical().then(linear);
    this.reader = new FieldReader(grid.shape(), this.steps);
  }

  /** A linear transform as a field with no steps yet. */
  public static DisplacementField zero(Grid grid, AffineTransform linear) {
    return new DisplacementField(grid, new float[grid.dimension()][grid.shape().size()], linear);
  }

  /**
   * The mapping x ↦ x + d(x) for an image of offsets d in LPS, as ITK stores it. Its best linear
   * part is split off, and continues it beyond the image.
   */
  public static DisplacementField ofOffsets(Image offsets, Workers workers) {
    return FieldImages.read(offsets, workers);
  }

  /** Any mapping of two or three dimensions, taken at the voxels of a grid. */
  public static DisplacementField sampled(Transform mapping, Grid grid, Workers workers) {
    return ofOffsets(FieldImages.write(mapping, grid, workers), workers);
  }

  /** The whole mapping as an image of offsets, rounded to a thousandth of a voxel or finer. */
  public Image offsetsOn(Grid target, Workers workers) {
    FieldOffsets offsets = FieldOffsets.of(this, target, true);
    return offsets.read(offsets.grid().region(), 0, workers).on(target);
  }

  /**
   * The same image, of which only the blocks and channels that are asked for are made.
   *
   * @param physical whether the grid is measured in millimetres
   */
  public LazyImage lazyOffsetsOn(Grid target, boolean physical) {
    return FieldOffsets.of(this, target, physical);
  }

  /** Where the steps are given. */
  public Grid grid() {
    return grid;
  }

  /** The field's own steps along an axis, not a copy. */
  public float[] steps(int axis) {
    return steps[axis];
  }

  /** The steps along every axis. They are not copies. */
  public float[][] steps() {
    return steps.clone();
  }

  FieldReader reader() {
    return reader;
  }

  /** A linear transform itself, or the linear part of a field. */
  public static AffineTransform linearOf(Transform transform) {
    return transform instanceof DisplacementField field
        ? field.linear
        : (AffineTransform) transform;
  }

  /** The transform that follows the step. */
  public AffineTransform linear() {
    return linear;
  }

  /** The same steps, followed by another transform. */
  public DisplacementField withLinear(AffineTransform other) {
    return new DisplacementField(grid, steps, other);
  }

  /** The mapping that applies one linear transform, then this field, and then another. */
  public DisplacementField between(AffineTransform first, AffineTransform last) {
    return new DisplacementField(
        grid().moved(first.inverse()), steps, first.then(linear()).then(last));
  }

  /** This field in a space of at least its dimension. It moves nothing along the further axes. */
  public DisplacementField withDimension(int dimension) {
    if (dimension == dimension()) {
      return this;
    }
    float[][] more = new float[dimension][];
    Arrays.setAll(more, axis -> axis < dimension() ? steps(axis) : new float[steps(0).length]);
    return new DisplacementField(
        grid().withDimension(dimension), more, linear().withDimension(dimension));
  }

  @Override
  public int dimension() {
    return steps.length;
  }

  @Override
  public void apply(double[] point, double[] result) {
    grid.physicalToIndex().apply(point, result);
    double[] index = new double[3];
    reader.displace(result[0], result[1], steps.length > 2 ? result[2] : 0, index, 0);
    indexToResult.apply(index, result);
  }

  /** This mapping with its steps taken on another grid. */
  public DisplacementField on(Grid other, Workers workers) {
    return after(zero(other, AffineTransform.identity(dimension())), workers);
  }

  /**
   * The mapping that takes the steps of {@code first} and then applies this one, on the grid of
   * {@code first}, whose linear part is ignored.
   */
  public DisplacementField after(DisplacementField first, Workers workers) {
    return new DisplacementField(first.grid, Fields.composed(first, this, workers), linear);
  }

  /**
   * The least factor by which a volume grows, over the corners of all cells. The mapping folds if
   * it is not positive.
   */
  public double leastJacobian(Workers workers) {
    if (Double.isNaN(leastJacobian)) {
      double least = Double.POSITIVE_INFINITY;
      for (float jacobian : CornerJacobians.least(grid.shape(), steps, workers)) {
        least = Math.min(least, jacobian);
      }
      leastJacobian = least * Math.abs(linear.determinant());
    }
    return leastJacobian;
  }

  /** This mapping, smoothed just where its steps shrink a volume below a share between 0 and 1. */
  public DisplacementField unfolded(double leastShare, Workers workers) {
    return new DisplacementField(
        grid, Unfolding.of(grid.shape(), steps, leastShare, workers), linear);
  }

  /**
   * The mapping that undoes this one, which must not fold. It is given on a finer grid of its own,
   * at whose voxels it is right to about a thousandth of one of this field's.
   */
  public DisplacementField inverse(Workers workers) {
    return inverse(grid.moved(linear), workers);
  }

  /** The {@linkplain #inverse(Workers) inverse} along the axes of a grid that will read it. */
  public DisplacementField inverse(Grid axes, Workers workers) {
    return FieldInverse.of(this, axes, workers);
  }
}
