package org.isophase.method.hosvd.internal;

import java.util.Optional;
import org.isophase.tensor.Shape;

/**
 * The voxels that two arrays share under a whole shift, with the index of the first of them in
 * each.
 */
record Box(int[] inFixed, int[] inMoving, Shape shape) {
  /** Where the fixed index i meets the moving index i + lag, if anywhere. */
  static Optional<Box> shared(Shape fixed, Shape moving, int[] lag) {
    int[] inFixed = new int[lag.length];
    int[] inMoving = new int[lag.length];
    int[] lengths = new int[lag.length];
    for (int axis = 0; axis < lag.length; axis++) {
      inFixed[axis] = Math.max(0, -lag[axis]);
      inMoving[axis] = inFixed[axis] + lag[axis];
      lengths[axis] = Math.min(fixed.length(axis), moving.length(axis) - lag[axis]) - inFixed[axis];
      if (lengths[axis] < 1) {
        return Optional.empty();
      }
    }
    return Optional.of(new Box(inFixed, inMoving, Shape.of(lengths)));
  }
}
