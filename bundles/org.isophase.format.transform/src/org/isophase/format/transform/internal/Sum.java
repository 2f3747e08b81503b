package org.isophase.format.transform.internal;

import org.isophase.image.Transform;
import org.isophase.io.Damage;

/** Two transforms whose offsets at a point add up. */
record Sum(Transform first, Transform second) implements Transform {
  Sum {
    Damage.unless(first.dimension() == second.dimension(), "its transforms differ in dimension");
  }

  @Override
  public int dimension() {
    return first.dimension();
  }

  @Override
  public void apply(double[] point, double[] result) {
    double[] other = new double[dimension()];
    first.apply(point, result);
    second.apply(point, other);
    for (int axis = 0; axis < other.length; axis++) {
      result[axis] += other[axis] - point[axis];
    }
  }
}
