package org.isophase.workbench.internal.project;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/**
 * A thin-plate spline as the views take it, in three dimensions.
 *
 * @param linear the affine transform that is nearest to it
 */
public record Spline(Transform bent, AffineTransform linear) implements Transform {
  /** The voxels or pixels between the nodes at which it is computed. */
  private static final int PITCH = 8;

  private static final int STEPS = 30;

  /** A mapping that is quick on a grid: a spline becomes a field, and any other stays as it is. */
  public static Transform quickOn(Grid grid, Transform mapping) {
    return mapping instanceof Spline spline ? spline.on(grid) : mapping;
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public void apply(double[] point, double[] result) {
    bent.apply(point, result);
  }

  /** The point that it takes to another. Where the spline folds, this is only a guess. */
  public double[] back(double[] target) {
    AffineTransform inverse = linear.inverse();
    double[] point = inverse.apply(target);
    for (int step = 0; step < STEPS; step++) {
      // Half steps also converge where the spline stretches far more than its linear part.
      double[] miss = Vectors.times(Vectors.minus(target, apply(point)), 0.5);
      point = Vectors.plus(point, inverse.applyToVector(miss));
    }
    return point;
  }

  private DisplacementField on(Grid grid) {
    int[] lengths =
        Arrays.stream(grid.shape().lengths())
            .map(length -> Math.ceilDiv(length - 1, PITCH) + 1)
            .toArray();
    var nodes =
        new Grid(
            Shape.of(lengths),
            AffineTransform.scaling(PITCH, PITCH, PITCH).then(grid.indexToPhysical()));
    AffineTransform back = linear.inverse().then(nodes.physicalToIndex());
    float[][] steps = new float[3][nodes.shape().size()];
    for (int node = 0; node < steps[0].length; node++) {
      int[] index = nodes.shape().index(node);
      double[] moved = back.apply(apply(nodes.point(node)));
      for (int axis = 0; axis < 3; axis++) {
        steps[axis][node] = (float) (moved[axis] - index[axis]);
      }
    }
    return new DisplacementField(nodes, steps, linear);
  }
}
