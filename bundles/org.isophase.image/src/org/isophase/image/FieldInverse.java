package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Inverts a field voxel by voxel, by Newton's method from the neighbour's answer. An instance
 * serves one thread.
 */
final class FieldInverse {
  /** The inverse is finer than the field, as far as so many nodes allow. */
  private static final double MOST_NODES = 1_500_000;

  private static final int MAX_STEPS = 100;

  /** A step that makes things worse is halved, down to this share. */
  private static final double LEAST_SHARE = 1 / 32.0;

  /** In voxels of the field. A last step this short leaves a tenth of itself, or less. */
  private static final double TOLERANCE = 5e-3;

  private static final float[] IDENTITY = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  private final FieldReader reader;

  /** See {@link FieldReader#linearise}. */
  private final float[] local = new float[12];

  /** The inverse of the last slopes, row by row. */
  private final float[] undoing = IDENTITY.clone();

  /** How far the answer so far lies from its goal, in the field's voxels. */
  private float x;

  private float y;
  private float z;
  private float stepX;
  private float stepY;
  private float stepZ;

  private FieldInverse(FieldReader reader) {
    this.reader = reader;
  }

  /** See {@link DisplacementField#inverse(Grid, Workers)}. */
  static DisplacementField of(DisplacementField field, Grid axes, Workers workers) {
    Grid grid = field.grid();
    int n = grid.dimension();
    Grid fine = nodes(field, axes.moved(field.linear().inverse()));
    AffineTransform into = fine.indexToPhysical().then(grid.physicalToIndex()).withDimension(3);
    double[] along = into.column(0);
    double[] back = into.inverse().linear();
    FieldReader reader = field.reader();
    Shape shape = fine.shape();
    float[][] steps = new float[n][shape.size()];
    workers.forRanges(
        shape.lines(0),
        8 * shape.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double[] first = into.apply(0, row % shape.length(1), row / shape.length(1));
            new FieldInverse(reader)
                .solveRow(first, along, back, steps, row * shape.length(0), shape.length(0));
          }
        });
    return new DisplacementField(fine.moved(field.linear()), steps, field.linear().inverse());
  }

  /** A grid along some axes that holds every place to which the steps lead. */
  private static Grid nodes(DisplacementField field, Grid axes) {
    Grid grid = field.grid();
    int n = grid.dimension();
    int[] own = grid.shape().lengths();
    Arrays.setAll(
        own,
        axis ->
            own[axis] == 1
                ? 1
                : own[axis]
                    + 2 * Math.min(own[axis] / 2, (int) Math.ceil(longest(field.steps(axis)))));
    // How far apart the field's nodes lie along each of the axes, and how many span it.
    double[] spacings = new double[n];
    int[] lengths = new int[n];
    AffineTransform toAxes = grid.indexToPhysical().then(axes.physicalToIndex());
    for (int axis = 0; axis < n; axis++) {
      double width = 0;
      double squares = 0;
      for (int column = 0; column < n; column++) {
        width += Math.abs(toAxes.linear(axis, column)) * (own[column] - 1);
        squares += Math.pow(toAxes.linear(axis, column), 2);
      }
      spacings[axis] = Math.sqrt(squares) * axes.spacing(axis);
      lengths[axis] = 1 + (int) Math.ceil(width / Math.sqrt(squares) - 1e-6);
    }
    double refinement = Math.clamp(Math.pow(MOST_NODES / Shape.of(lengths).size(), 1.0 / n), 1, 3);
    Arrays.setAll(lengths, axis -> (int) Math.ceil(refinement * (lengths[axis] - 1)) + 1);
    Grid fine = axes.resized(Shape.of(lengths), Vectors.times(spacings, 1.0 / refinement));
    return fine.moved(AffineTransform.identity(n).taking(fine.centre(), grid.centre()));
  }

  private static double longest(float[] steps) {
    float longest = 0;
    for (float step : steps) {
      longest = Math.max(longest, Math.abs(step));
    }
    return longest;
  }

  /**
   * Solves so many nodes from a flat offset on.
   *
   * @param first the first one's place in the field's voxels, and {@code along} the way to the next
   * @param back the matrix that takes a step from those voxels to the inverse's
   */
  private void solveRow(
      double[] first, double[] along, double[] back, float[][] steps, int offset, int count) {
    for (int i = 0; i < count; i++) {
      solve(first[0] + i * along[0], first[1] + i * along[1], first[2] + i * along[2]);
      for (int axis = 0; axis < steps.length; axis++) {
        steps[axis][offset + i] =
            (float) (back[3 * axis] * x + back[3 * axis + 1] * y + back[3 * axis + 2] * z);
      }
      // The slopes at this answer predict the next.
      move((float) along[0], (float) along[1], (float) along[2]);
      x -= (float) along[0];
      y -= (float) along[1];
      z -= (float) along[2];
    }
  }

  private void solve(double goalX, double goalY, double goalZ) {
    float least = Float.POSITIVE_INFINITY;
    float share = 1;
    for (int round = 0; round < MAX_STEPS; round++) {
      reader.linearise(goalX + x, goalY + y, goalZ + z, local);
      float missX = -x - local[0];
      float missY = -y - local[4];
      float missZ = -z - local[8];
      float error = missX * missX + missY * missY + missZ * missZ;
      if (error >= least && share > LEAST_SHARE) {
        share /= 2;
        x -= share * stepX;
        y -= share * stepY;
        z -= share * stepZ;
        continue;
      }
      least = error;
      share = 1;
      invertSlopes();
      move(missX, missY, missZ);
      if (stepX * stepX + stepY * stepY + stepZ * stepZ < TOLERANCE * TOLERANCE) {
        return;
      }
    }
  }

  /** Takes the step that the last slopes expect to make up for a miss. */
  private void move(float missX, float missY, float missZ) {
    float[] m = undoing;
    stepX = m[0] * missX + m[1] * missY + m[2] * missZ;
    stepY = m[3] * missX + m[4] * missY + m[5] * missZ;
    stepZ = m[6] * missX + m[7] * missY + m[8] * missZ;
    x += stepX;
    y += stepY;
    z += stepZ;
  }

  /** By cofactors. Where the slopes fold, a miss is its own step. */
  private void invertSlopes() {
    float xx = local[1] + 1;
    float xy = local[2];
    float xz = local[3];
    float yx = local[5];
    float yy = local[6] + 1;
    float yz = local[7];
    float zx = local[9];
    float zy = local[10];
    float zz = local[11] + 1;
    float first = yy * zz - yz * zy;
    float second = yz * zx - yx * zz;
    float third = yx * zy - yy * zx;
    float determinant = xx * first + xy * second + xz * third;
    float[] m = undoing;
    if (!(determinant > 1e-3f)) {
      System.arraycopy(IDENTITY, 0, m, 0, m.length);
      return;
    }
    float scale = 1 / determinant;
    m[0] = scale * first;
    m[1] = scale * (xz * zy - xy * zz);
    m[2] = scale * (xy * yz - xz * yy);
    m[3] = scale * second;
    m[4] = scale * (xx * zz - xz * zx);
    m[5] = scale * (xz * yx - xx * yz);
    m[6] = scale * third;
    m[7] = scale * (xy * zx - xx * zy);
    m[8] = scale * (xx * yy - xy * yx);
  }
}
