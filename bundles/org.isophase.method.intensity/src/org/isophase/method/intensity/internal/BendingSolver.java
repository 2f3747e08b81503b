package org.isophase.method.intensity.internal;

import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Finds the change of a field that balances the images' forces against its bending, by conjugate
 * gradients.
 */
final class BendingSolver {
  private static final int ITERATIONS = 40;

  /** A little tension keeps regions without structure from swinging out. */
  private static final float TENSION = 0.05f;

  private static final float RIDGE = 0.01f;

  /** Where each element of a symmetric matrix is kept. */
  private static final int[][] ELEMENT = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

  private final Shape shape;
  private final float stiffness;
  private final float[][] curvature;
  private final Workers workers;
  private final int order;
  private final int n;
  private final float[][] scratch;

  BendingSolver(Shape shape, double stiffness, int order, float[][] curvature, Workers workers) {
    this.shape = shape;
    this.order = order;
    this.stiffness = (float) stiffness;
    this.curvature = curvature;
    this.workers = workers;
    n = shape.rank();
    scratch = new float[n][shape.size()];
  }

  /**
   * Solves (H + B)·δ = −(g + B·u) for the data's curvature H and gradient g, and the bending B of
   * the steps u.
   */
  float[][] change(float[][] steps, float[][] gradient) {
    int size = shape.size();
    float[][] change = new float[n][size];
    float[][] residual = new float[n][size];
    float[][] direction = new float[n][size];
    float[][] product = new float[n][size];
    float[][] scale = new float[n][size];
    bend(steps, product);
    float diagonal = stiffness * (float) Math.pow(2 * n + 0.7, order) + RIDGE;
    double energy =
        inSlices(
            (axis, from, to) -> {
              for (int i = from; i < to; i++) {
                scale[axis][i] = 1 / (curvature[axis][i] + diagonal);
                residual[axis][i] = -gradient[axis][i] - product[axis][i];
                direction[axis][i] = scale[axis][i] * residual[axis][i];
              }
              return Kernels.dot(residual[axis], from, direction[axis], from, to - from);
            });
    for (int iteration = 0; iteration < ITERATIONS && energy > 1e-12; iteration++) {
      bend(direction, product);
      float length =
          (float)
              (energy
                  / inSlices(
                      (axis, from, to) -> addData(direction, product[axis], axis, from, to)));
      double next =
          inSlices(
              (axis, from, to) -> {
                addScaled(change[axis], length, direction[axis], from, to);
                addScaled(residual[axis], -length, product[axis], from, to);
                multiply(product[axis], scale[axis], residual[axis], from, to);
                return Kernels.dot(residual[axis], from, product[axis], from, to - from);
              });
      float keep = (float) (next / energy);
      inSlices((axis, from, to) -> renew(direction[axis], keep, product[axis], from, to));
      energy = next;
    }
    return change;
  }

  private interface Part {
    double run(int axis, int from, int to);
  }

  /** Runs a task on stretches of whole rows of each component, and adds up what it returns. */
  private double inSlices(Part part) {
    int stretch = Math.max(1, 20_000 / shape.length(0)) * shape.length(0);
    int stretches = Math.ceilDiv(shape.size(), stretch);
    return workers
        .sum(
            n * stretches,
            1,
            task ->
                new double[] {
                  part.run(
                      task % n,
                      task / n * stretch,
                      Math.min(shape.size(), (task / n + 1) * stretch))
                })[0];
  }

  /** The stiffness times L·(L + tension)^(order − 1), for the lattice's Laplacian L. */
  private void bend(float[][] in, float[][] out) {
    float[][] source = in;
    for (int left = order - 1; left >= 0; left--) {
      float[][] values = source;
      float[][] target = left % 2 == 0 ? out : scratch;
      boolean last = left == 0;
      inSlices(
          (axis, from, to) ->
              laplacian(
                  values[axis], target[axis], last ? 0 : TENSION, last ? stiffness : 1, from, to));
      source = target;
    }
  }

  private double laplacian(float[] in, float[] out, float extra, float factor, int from, int to) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    float centre = 6 + extra;
    for (int row = from; row < to; row += nx) {
      int y = row / nx % ny;
      int north = y > 0 ? -nx : 0;
      int south = y < ny - 1 ? nx : 0;
      int below = row >= nx * ny ? -nx * ny : 0;
      int above = row < in.length - nx * ny ? nx * ny : 0;
      float left = in[row];
      float here = left;
      for (int i = row; i < row + nx; i++) {
        float right = i < row + nx - 1 ? in[i + 1] : here;
        out[i] =
            factor
                * (centre * here
                    - (left + right)
                    - (in[i + north] + in[i + south])
                    - (in[i + below] + in[i + above]));
        left = here;
        here = right;
      }
    }
    return 0;
  }

  private double addData(float[][] in, float[] out, int axis, int from, int to) {
    addScaled(out, RIDGE, in[axis], from, to);
    for (int other = 0; other < n; other++) {
      float[] element = curvature[ELEMENT[axis][other]];
      float[] values = in[other];
      for (int i = from; i < to; i++) {
        out[i] += element[i] * values[i];
      }
    }
    return Kernels.dot(in[axis], from, out, from, to - from);
  }

  private static void addScaled(float[] sum, float factor, float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += factor * values[i];
    }
  }

  private static void multiply(float[] product, float[] a, float[] b, int from, int to) {
    for (int i = from; i < to; i++) {
      product[i] = a[i] * b[i];
    }
  }

  private static double renew(float[] direction, float keep, float[] fresh, int from, int to) {
    for (int i = from; i < to; i++) {
      direction[i] = keep * direction[i] + fresh[i];
    }
    return 0;
  }
}
