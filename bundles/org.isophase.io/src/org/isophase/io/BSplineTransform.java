package org.isophase.io;

import org.isophase.image.Grid;
import org.isophase.image.Transform;

/**
 * The mapping x ↦ x + Σ c·B(x) of ITK and elastix. Where the grid does not hold a point's whole
 * support, the point stays where it is.
 *
 * @param coefficients all of the first axis, then all of the next
 */
public record BSplineTransform(Grid grid, int order, double[] coefficients) implements Transform {
  /** Refuses parts that do not fit. */
  public BSplineTransform {
    Damage.unless(
        order >= 1 && order <= 3 && grid.dimension() <= 3,
        "only B-splines of order 1 to 3 in two or three dimensions are supported");
    Damage.unless(
        coefficients.length == (long) grid.dimension() * grid.shape().size(),
        "the number of coefficients does not fit the B-spline's grid");
  }

  @Override
  public int dimension() {
    return grid.dimension();
  }

  @Override
  public void apply(double[] point, double[] result) {
    int n = dimension();
    grid.physicalToIndex().apply(point, result);
    double[] weights = {0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0};
    int corner = 0;
    boolean inside = true;
    for (int axis = 0; axis < n; axis++) {
      double place = result[axis] - (order - 1) / 2.0;
      inside &= place >= 0 && place < grid.shape().length(axis) - order;
      corner += (int) place * grid.shape().stride(axis);
      weigh(place - (int) place, weights, 4 * axis);
    }
    for (int axis = 0; axis < n; axis++) {
      result[axis] = point[axis] + (inside ? sum(corner + axis * grid.shape().size(), weights) : 0);
    }
  }

  private double sum(int corner, double[] weights) {
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    double sum = 0;
    for (int z = 0; z <= (dimension() == 3 ? order : 0); z++) {
      for (int y = 0; y <= order; y++) {
        double row = 0;
        for (int x = 0; x <= order; x++) {
          row += weights[x] * coefficients[corner + (z * height + y) * width + x];
        }
        sum += weights[8 + z] * weights[4 + y] * row;
      }
    }
    return sum;
  }

  /** De Boor's recursion for uniform knots. */
  private void weigh(double fraction, double[] weights, int at) {
    weights[at] = 1;
    for (int degree = 1; degree <= order; degree++) {
      for (int i = degree; i >= 0; i--) {
        double rising = i > 0 ? (fraction + degree - i) * weights[at + i - 1] : 0;
        weights[at + i] = (rising + (i + 1 - fraction) * weights[at + i]) / degree;
      }
    }
  }
}
