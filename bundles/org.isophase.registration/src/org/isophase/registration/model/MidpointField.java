package org.isophase.registration.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Trilinear;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A deformation as seen from the middle: the point y lies at y − u(y)/2 in the fixed scan, and at
 * start(y + u(y)/2) in the moving one. Both scans bend equally, so swapping them only turns u
 * round, and the results in the two directions undo each other. Immutable.
 *
 * @param steps u at the nodes of a grid, in their spacings
 * @param start the transform that was known before
 */
public record MidpointField(Grid grid, float[][] steps, Transform start) {
  private static final int MOST_ROUNDS = 30;

  /** In node spacings. */
  private static final float CLOSE = 1e-3f;

  /** No deformation yet. */
  public static MidpointField at(Transform start, Grid scan) {
    Grid grid =
        scan.resized(
            Shape.of(IntStream.range(0, scan.dimension()).map(_ -> 1).toArray()), scan.spacings());
    return new MidpointField(grid, new float[grid.dimension()][1], start);
  }

  /** Other steps after the same start. */
  public MidpointField with(Grid nodes, float[][] others) {
    return new MidpointField(nodes, others, start);
  }

  /** The same deformation with other nodes. */
  public MidpointField on(Grid nodes, Workers workers) {
    DisplacementField moved = scaled(1).on(nodes, workers);
    float[][] others = new float[steps.length][];
    Arrays.setAll(others, moved::steps);
    return with(nodes, others);
  }

  /** The root mean square of the steps, as a length. */
  public double size() {
    double squares =
        Arrays.stream(steps).mapToDouble(part -> Kernels.dot(part, 0, part, 0, part.length)).sum();
    return grid.meanSpacing() * Math.sqrt(squares / steps[0].length);
  }

  /** Whether another deformation lies within a distance of this one at each of its nodes. */
  public boolean isNear(MidpointField other, double distance, Workers workers) {
    float[][] own = on(other.grid, workers).steps;
    double limit = Math.pow(distance / other.grid.meanSpacing(), 2);
    return IntStream.range(0, own[0].length)
        .allMatch(
            node ->
                IntStream.range(0, own.length)
                        .mapToDouble(axis -> Math.pow(own[axis][node] - other.steps[axis][node], 2))
                        .sum()
                    < limit);
  }

  /** From the middle to the fixed scan. */
  public DisplacementField toFixed() {
    return scaled(-0.5f);
  }

  /** From the middle to the moving scan. */
  public DisplacementField toMoving(Workers workers) {
    return started(scaled(0.5f), workers);
  }

  /** The whole mapping from the fixed scan to the moving one. */
  public DisplacementField fixedToMoving(Workers workers) {
    Shape shape = grid.shape();
    float[][] whole = new float[steps.length][shape.size()];
    workers.forRanges(
        shape.lines(0),
        100 * shape.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            solveRow(row, whole);
          }
        });
    return started(
        new DisplacementField(grid, whole, AffineTransform.identity(steps.length)), workers);
  }

  private void solveRow(int row, float[][] whole) {
    int nx = grid.shape().length(0);
    int y = row % grid.shape().length(1);
    int z = row / grid.shape().length(1);
    // Each node starts from its neighbour's answer.
    float[] step = new float[3];
    for (int x = 0; x < nx; x++) {
      solve(x, y, z, step);
      subtractSag(x + step[0] / 2, y + step[1] / 2, z + step[2] / 2, step, whole, row * nx + x);
    }
  }

  /** Finds the step s = u(p + s/2) of a fixed point p, by damped iteration. */
  private void solve(int px, int py, int pz, float[] step) {
    int nx = grid.shape().length(0);
    int ny = grid.shape().length(1);
    int nz = grid.shape().length(2);
    float miss = 1;

    for (int round = 0; round < MOST_ROUNDS && miss > CLOSE; round++) {
      float x = within(px + step[0] / 2, nx);
      float y = within(py + step[1] / 2, ny);
      float z = within(pz + step[2] / 2, nz);
      int at = ((int) z * ny + (int) y) * nx + (int) x;
      int dx = x < nx - 1 ? 1 : 0;
      int dy = y < ny - 1 ? nx : 0;
      int dz = z < nz - 1 ? nx * ny : 0;
      miss = 0;
      for (int axis = 0; axis < steps.length; axis++) {
        float change =
            Trilinear.sample(steps[axis], at, dx, dy, dz, x - (int) x, y - (int) y, z - (int) z)
                - step[axis];
        step[axis] += round < 3 ? change : 0.6f * change;
        miss += Math.abs(change);
      }
    }
  }

  /**
   * Stores a step, less how far linear interpolation lies above a parabola through the nodes.
   * Otherwise the result would be blurred twice: once here, and again when it is read.
   */
  private void subtractSag(float x, float y, float z, float[] step, float[][] whole, int node) {
    Shape shape = grid.shape();
    int nx = shape.length(0);
    int ny = shape.length(1);
    int nz = shape.length(2);
    int ix = (int) within(x + 0.5f, nx);
    int iy = (int) within(y + 0.5f, ny);
    int iz = (int) within(z + 0.5f, nz);
    int at = (iz * ny + iy) * nx + ix;
    for (int axis = 0; axis < whole.length; axis++) {
      float[] values = steps[axis];
      float sag =
          (ix > 0 && ix < nx - 1 ? sag(values, at, 1, Math.abs(x - ix)) : 0)
              + (iy > 0 && iy < ny - 1 ? sag(values, at, nx, Math.abs(y - iy)) : 0)
              + (iz > 0 && iz < nz - 1 ? sag(values, at, nx * ny, Math.abs(z - iz)) : 0);
      whole[axis][node] = step[axis] - sag;
    }
  }

  /** {@link Math#clamp} would bring the code for its error messages into the compiled loop. */
  private static float within(float index, int length) {
    return index > 0 ? index < length - 1 ? index : length - 1 : 0;
  }

  private static float sag(float[] values, int at, int stride, float fraction) {
    return fraction
        * (1 - fraction)
        / 2
        * (values[at - stride] - 2 * values[at] + values[at + stride]);
  }

  private DisplacementField scaled(float factor) {
    float[][] scaled = new float[steps.length][];
    for (int axis = 0; axis < steps.length; axis++) {
      scaled[axis] = steps[axis].clone();
      SpectralField.scale(scaled[axis], factor);
    }
    return new DisplacementField(grid, scaled, AffineTransform.identity(steps.length));
  }

  private DisplacementField started(DisplacementField first, Workers workers) {
    return start instanceof DisplacementField field
        ? field.after(first, workers)
        : first.withLinear((AffineTransform) start);
  }
}
