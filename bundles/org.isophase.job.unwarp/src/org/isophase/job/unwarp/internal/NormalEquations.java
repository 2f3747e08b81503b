package org.isophase.job.unwarp.internal;

import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * One Gauss-Newton step for shifts along an axis and a few global parameters. Each residual depends
 * on its own shift, on the slope there and on the globals; |∇u|² is added. The unknowns are the
 * changes of the shifts, followed by those of the globals.
 */
final class NormalEquations {
  private static final int MOST_ITERATIONS = 20;

  /** Conjugate gradients stop when the squared residual has fallen to this share. */
  private static final double SOLVED = 0.003;

  private final Shifts shifts;
  private final Shape shape;
  private final float smoothness;
  private final int size;
  private final int stride;
  private final float[] residuals;
  private final float[] byShift;

  /** By the next shift along the axis; by the one before it is the opposite. */
  private final float[] byNext;

  private final float[][] byGlobal;
  private final Workers workers;
  private double cost = Double.NaN;

  NormalEquations(Shifts shifts, float smoothness, int globals, Workers workers) {
    this.shifts = shifts;
    this.smoothness = smoothness;
    this.workers = workers;
    shape = shifts.grid().shape();
    size = shape.size();
    stride = shape.stride(shifts.axis());
    residuals = new float[size];
    byShift = new float[size];
    byNext = new float[size];
    byGlobal = new float[globals][size];
  }

  /** Sets a voxel's residual, and its derivatives by the voxel's shift and slope. */
  void set(int voxel, double residual, double ofShift, double ofSlope) {
    int along = voxel / stride % shape.length(shifts.axis());
    residuals[voxel] = (float) residual;
    byShift[voxel] = (float) ofShift;
    byNext[voxel] = along > 0 && along < shape.length(shifts.axis()) - 1 ? (float) ofSlope / 2 : 0;
  }

  /** The residuals' derivatives by a global parameter, to be filled. */
  float[] global(int parameter) {
    return byGlobal[parameter];
  }

  /** The cost where the equations were set up. */
  double cost() {
    if (Double.isNaN(cost)) {
      float[] roughness = new float[size];
      addLaplacian(shifts.voxels(), roughness);
      cost = dot(residuals, residuals, size) + dot(shifts.voxels(), roughness, size);
    }
    return cost;
  }

  /** The step, by conjugate gradients under the diagonal. */
  float[] solve() {
    int n = size + byGlobal.length;
    float[] rest = transposed(residuals, shifts.voxels());
    float[] diagonal = diagonal();
    float[] step = new float[n];
    float[] scaled = new float[n];
    float[] direction = new float[n];
    double first = 0;
    double last = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      workers.checkCancelled();
      for (int i = 0; i < n; i++) {
        scaled[i] = rest[i] / diagonal[i];
      }
      double power = dot(rest, scaled, n);
      first = iteration == 0 ? power : first;
      if (!(power > SOLVED * first)) {
        break;
      }
      addTimes(scaled, iteration == 0 ? 0 : power / last, direction);
      System.arraycopy(scaled, 0, direction, 0, n);
      last = power;
      float[] product = transposed(forward(direction), direction);
      double length = power / dot(direction, product, n);
      addTimes(step, -length, direction);
      addTimes(rest, -length, product);
    }
    return step;
  }

  /** J v. */
  private float[] forward(float[] v) {
    float[] result = new float[size];
    for (int i = 0; i < size; i++) {
      result[i] = byShift[i] * v[i];
    }
    for (int i = stride; i < size - stride; i++) {
      result[i] += byNext[i] * (v[i + stride] - v[i - stride]);
    }
    for (int k = 0; k < byGlobal.length; k++) {
      addTimes(result, v[size + k], byGlobal[k]);
    }
    return result;
  }

  /** Jᵀ r + α L v, with L the negative Laplacian. */
  private float[] transposed(float[] r, float[] v) {
    float[] result = new float[size + byGlobal.length];
    workers.forEach(
        2,
        part -> {
          for (int k = 0; part == 0 && k < byGlobal.length; k++) {
            result[size + k] = (float) dot(byGlobal[k], r, size);
          }
          if (part == 1) {
            addLocal(r, result);
            addLaplacian(v, result);
          }
        });
    return result;
  }

  private void addLocal(float[] r, float[] result) {
    for (int i = 0; i < size; i++) {
      result[i] += byShift[i] * r[i];
    }
    for (int i = stride; i < size - stride; i++) {
      result[i + stride] += byNext[i] * r[i];
      result[i - stride] -= byNext[i] * r[i];
    }
  }

  private void addLaplacian(float[] v, float[] result) {
    for (int axis = 0; axis < 3; axis++) {
      float weight = weight(axis);
      int step = shape.stride(axis);
      int run = step * shape.length(axis);
      for (int line = 0; line < size; line += run) {
        for (int i = line; i < line + run - step; i++) {
          float difference = weight * (v[i] - v[i + step]);
          result[i] += difference;
          result[i + step] -= difference;
        }
      }
    }
  }

  /** Slopes are taken in space, so thick slices are coupled less. */
  private float weight(int axis) {
    return smoothness
        * (float) Math.pow(shifts.grid().spacing(shifts.axis()) / shifts.grid().spacing(axis), 2);
  }

  private float[] diagonal() {
    float[] diagonal = new float[size + byGlobal.length];
    float coupling = 2 * (weight(0) + weight(1) + weight(2));
    for (int i = 0; i < size; i++) {
      float before = i >= stride ? byNext[i - stride] : 0;
      float after = i + stride < size ? byNext[i + stride] : 0;
      diagonal[i] = coupling + byShift[i] * byShift[i] + before * before + after * after;
    }
    for (int k = 0; k < byGlobal.length; k++) {
      diagonal[size + k] = (float) dot(byGlobal[k], byGlobal[k], size) + Float.MIN_NORMAL;
    }
    return diagonal;
  }

  private static void addTimes(float[] sum, double factor, float[] values) {
    float times = (float) factor;
    for (int i = 0; i < sum.length; i++) {
      sum[i] += times * values[i];
    }
  }

  private static double dot(float[] a, float[] b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
