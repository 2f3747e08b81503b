package org.isophase.method.intensity.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Solves (H + B)·δ = −(g + B·u) with B = stiffness · L·(L + tension)^(order − 1), for the lattice's
 * Laplacian L. That is the change δ of a field u that balances the images' forces against its
 * bending, found by conjugate gradients. Bending resists ripples far more than the data does, so
 * the preconditioner diffuses them away, which saves most of the iterations.
 */
final class BendingSolver {
  /** Each further power of the Laplacian makes the system harder, by this many iterations. */
  private static final int ITERATIONS_PER_ORDER = 3;

  /** The preconditioner scales down only those nodes whose curvature is about this or more. */
  private static final float CURVATURE = 100;

  /** A little tension keeps regions without structure from swinging out. */
  private static final float TENSION = 0.05f;

  private static final float RIDGE = 0.01f;

  private final Shape shape;
  private final float stiffness;
  private final int order;
  private final Workers workers;
  private final int n;
  private final Diffusion diffusion;
  private final float[][] direction;
  private final float[][] product;
  private final float[][] residual;
  private final float[][] scale;
  private final float[][] scratch;

  /** A solver serves any number of steps on one shape. */
  BendingSolver(Shape shape, double stiffness, int order, Workers workers) {
    this.shape = shape;
    this.order = order;
    this.stiffness = (float) stiffness;
    this.workers = workers;
    n = shape.rank();
    // The stiffer the field, the longer the ripples at which bending overtakes the data.
    diffusion = new Diffusion(shape, 0.8 * Math.pow(stiffness, 1.0 / order));
    direction = new float[n][shape.size()];
    product = new float[n][shape.size()];
    residual = new float[n][shape.size()];
    scale = new float[n][shape.size()];
    scratch = new float[n][shape.size()];
  }

  /**
   * Solves (H + B)·δ = −(g + B·u) for the data's curvature H and gradient g, and the bending B of
   * the steps u.
   */
  float[][] change(float[][] steps, Forces forces) {
    float[][] gradient = forces.gradient();
    float[][] curvature = forces.curvature();
    float[][] change = new float[n][shape.size()];
    bend(
        steps,
        (axis, part) -> {
          for (int i = part.from(); i < part.to(); i++) {
            scale[axis][i] = 1 / (float) Math.sqrt(curvature[axis][i] + CURVATURE);
            residual[axis][i] = -gradient[axis][i] - product[axis][i];
          }
          return 0;
        });
    double energy = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration <= ITERATIONS_PER_ORDER * order; iteration++) {
      double next = precondition();
      if (!(next > 1e-12)) {
        break;
      }
      float keep = (float) (next / energy);
      energy = next;
      inSlices((axis, part) -> turn(keep, axis, part));
      float length =
          (float) (energy / bend(direction, (axis, part) -> addData(forces, axis, part)));
      inSlices((axis, part) -> advance(change[axis], length, axis, part));
    }
    return change;
  }

  /**
   * Leaves the preconditioned residual in the scratch, and returns its product with the plain one.
   */
  private double precondition() {
    inSlices((axis, part) -> rescale(residual[axis], axis, part));
    diffusion.apply(scratch, workers);
    return inSlices(
        (axis, part) -> {
          rescale(scratch[axis], axis, part);
          return part.dot(scratch[axis], residual[axis]);
        });
  }

  private interface Task {
    double run(int axis, Stretch part);
  }

  /** Runs a task on stretches of whole rows of each component, and adds up what it returns. */
  private double inSlices(Task task) {
    int stretch = Math.max(1, 4000 / shape.length(0)) * shape.length(0);
    return workers
        .sum(
            Math.ceilDiv(shape.size(), stretch),
            1,
            index -> {
              var part =
                  new Stretch(index * stretch, Math.min(shape.size(), (index + 1) * stretch));
              double sum = 0;
              for (int axis = 0; axis < n; axis++) {
                sum += task.run(axis, part);
              }
              return new double[] {sum};
            })[0];
  }

  /**
   * Sets the product to the stiffness times L·(L + tension)^(order − 1), for the lattice's
   * Laplacian L. Each finished stretch goes on to a task while it is in the cache.
   */
  private double bend(float[][] in, Task then) {
    float[][] source = in;
    double sum = 0;
    for (int left = order - 1; left >= 0; left--) {
      float[][] values = source;
      float[][] target = left % 2 == 0 ? product : scratch;
      boolean last = left == 0;
      sum =
          inSlices(
              (axis, part) -> {
                laplacian(
                    values[axis],
                    target[axis],
                    last ? 6 : 6 + TENSION,
                    last ? stiffness : 1,
                    part.from(),
                    part.to());
                return last ? then.run(axis, part) : 0;
              });
      source = target;
    }
    return sum;
  }

  private void laplacian(float[] in, float[] out, float centre, float factor, int from, int to) {
    int nx = shape.length(0);
    int ny = shape.length(1);
    for (int row = from, y = from / nx % ny; row < to; row += nx, y = y + 1 < ny ? y + 1 : 0) {
      int north = y > 0 ? -nx : 0;
      int south = y < ny - 1 ? nx : 0;
      int below = row >= nx * ny ? -nx * ny : 0;
      int above = row < in.length - nx * ny ? nx * ny : 0;
      float left = in[row];
      float here = left;
      int last = row + nx - 1;
      for (int i = row; i < last; i++) {
        float right = in[i + 1];
        out[i] =
            factor
                * (centre * here
                    - (left + right)
                    - (in[i + north] + in[i + south])
                    - (in[i + below] + in[i + above]));
        left = here;
        here = right;
      }
      out[last] =
          factor
              * (centre * here
                  - (left + here)
                  - (in[last + north] + in[last + south])
                  - (in[last + below] + in[last + above]));
    }
  }

  /** Adds the data's part to the product, and returns its scalar product with the direction. */
  private double addData(Forces forces, int axis, Stretch part) {
    part.add(product[axis], 1, RIDGE, direction[axis]);
    for (int other = 0; other < n; other++) {
      part.addProducts(product[axis], 1, 1, forces.curvature(axis, other), direction[other]);
    }
    return part.dot(direction[axis], product[axis]);
  }

  private double rescale(float[] in, int axis, Stretch part) {
    part.addProducts(scratch[axis], 0, 1, scale[axis], in);
    return 0;
  }

  private double turn(float keep, int axis, Stretch part) {
    part.add(direction[axis], keep, 1, scratch[axis]);
    return 0;
  }

  private double advance(float[] change, float length, int axis, Stretch part) {
    part.add(change, 1, length, direction[axis]);
    part.add(residual[axis], 1, -length, product[axis]);
    return 0;
  }
}
