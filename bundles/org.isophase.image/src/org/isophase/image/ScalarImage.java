package org.isophase.image;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.isophase.image.internal.Gaps;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Trilinear;

/**
 * One single-precision number for each voxel of a grid: what methods compute on. NaN marks a voxel
 * with no usable value.
 */
public final class ScalarImage {
  private final Grid grid;
  private final RealTensor tensor;

  /** Wraps the values, first axis fastest, without copying them. */
  public ScalarImage(Grid grid, float[] values) {
    this.grid = grid;
    this.tensor = new RealTensor(grid.shape(), values);
  }

  /** Where the voxels lie. */
  public Grid grid() {
    return grid;
  }

  /** The image's own storage, not a copy. Images that others hand you are not yours to change. */
  public float[] values() {
    return tensor.values();
  }

  /** The same storage as a tensor. */
  public RealTensor tensor() {
    return tensor;
  }

  /** The same storage on another grid with as many voxels. */
  public ScalarImage on(Grid other) {
    return new ScalarImage(other, values());
  }

  /** An image with a function's value at each flat offset. Inner loops should fill an array. */
  public static ScalarImage of(Grid grid, IntToDoubleFunction value) {
    float[] values = new float[grid.shape().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return new ScalarImage(grid, values);
  }

  /** A copy in which each value has gone through a function. */
  public ScalarImage map(DoubleUnaryOperator change) {
    float[] values = values();
    return of(grid, i -> change.applyAsDouble(values[i]));
  }

  /** The product with an image of as many voxels. */
  public ScalarImage times(ScalarImage other) {
    return of(grid, i -> values()[i] * other.values()[i]);
  }

  /** A copy that is NaN outside a mask of as many voxels. */
  public ScalarImage within(Mask mask) {
    float[] values = values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = mask.contains(i) ? values[i] : Float.NaN;
    }
    return new ScalarImage(grid, values);
  }

  /** The value at a point of a picture or a volume, linear between voxels; NaN outside. */
  public float at(double... point) {
    if (!grid.contains(point)) {
      return Float.NaN;
    }
    double[] index = grid.physicalToIndex().apply(point);
    int first = 0;
    int[] strides = new int[3];
    float[] shares = new float[3];
    for (int axis = 0; axis < index.length; axis++) {
      int last = grid.shape().length(axis) - 1;
      double within = Math.clamp(index[axis], 0, last);
      first += (int) within * grid.shape().stride(axis);
      strides[axis] = within < last ? grid.shape().stride(axis) : 0;
      shares[axis] = (float) (within - (int) within);
    }
    return Trilinear.sample(
        values(), first, strides[0], strides[1], strides[2], shares[0], shares[1], shares[2]);
  }

  /** Whether any voxel is NaN. */
  public boolean hasGaps() {
    float[] values = values();
    // Short runs let the JIT compiler finish before the loop does.
    for (int from = 0; from < values.length; from += 4096) {
      if (Gaps.within(values, from, Math.min(values.length, from + 4096), 1)) {
        return true;
      }
    }
    return false;
  }

  /** The point in space at which the positive values balance. */
  public double[] centreOfMass() {
    float[] values = values();
    double[] sum = new double[grid.dimension()];
    double mass = Double.MIN_NORMAL;
    for (int i = 0; i < values.length; i++) {
      if (values[i] > 0) {
        int[] index = grid.shape().index(i);
        for (int axis = 0; axis < sum.length; axis++) {
          sum[axis] += values[i] * index[axis];
        }
        mass += values[i];
      }
    }
    return grid.indexToPhysical().apply(Vectors.times(sum, 1 / mass));
  }
}
