package org.isophase.image;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Composes displacement fields. */
final class Fields {
  private Fields() {}

  /** The steps, on the first field's grid, of its step followed by the second's. */
  static float[][] composed(DisplacementField first, DisplacementField second, Workers workers) {
    Grid grid = first.grid();
    int n = grid.dimension();
    AffineTransform identity = AffineTransform.identity(n);
    AffineTransform back =
        second.grid().indexToPhysical().then(grid.physicalToIndex()).withDimension(3);
    FieldReader reader = second.reader();
    float[][] steps = new float[n][grid.shape().size()];
    new IndexMap(grid, first.withLinear(identity), second.grid())
        .forEachRow(
            workers,
            (offset, indices) -> {
              reader.displaceEach(indices);
              IndexMap.transform(back, indices);
              storeSteps(grid.shape(), offset, indices, steps);
            });
    return steps;
  }

  /** Stores, for the row at a flat offset, where each voxel went less where it is. */
  static void storeSteps(Shape shape, int offset, double[] indices, float[][] steps) {
    int[] first = shape.index(offset);
    for (int axis = 0; axis < steps.length; axis++) {
      for (int x = 0; x < shape.length(0); x++) {
        steps[axis][offset + x] =
            (float) (indices[IndexMap.STRIDE * x + axis] - (axis == 0 ? x : first[axis]));
      }
    }
  }
}
