package org.isophase.registration.optimise;

import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Cost;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/** One image term of a {@link LinearObjective}, with its analytic derivatives. */
final class ImageObjective implements TermObjective {
  private static final int CHUNK = 512;

  /** Each task has sums of its own, which must then be added up. */
  private static final int MOST_TASKS = 16;

  private static final int CURVATURE_POINTS = 1500;
  private static final int LEAST_CURVATURE_POINTS = 140;

  private final SamplePoints points;
  private final SlopeReader moving;
  private final Cost cost;
  private final LinearParameters parameters;
  private final float[] values;
  private final float[] slopes;
  private final float[] derivatives;
  private double[] toIndex = new double[0];

  ImageObjective(SamplePoints points, SlopeReader moving, Cost cost, LinearParameters parameters) {
    this.points = points;
    this.moving = moving;
    this.cost = cost;
    this.parameters = parameters;
    values = new float[points.count()];
    slopes = new float[3 * points.count()];
    derivatives = new float[points.count()];
  }

  @Override
  public Evaluation at(AffineTransform fixedToMoving, Workers workers) {
    AffineTransform whole = fixedToMoving.then(moving.grid().physicalToIndex()).withDimension(3);
    toIndex = whole.linear();
    double[] origin = whole.apply(points.centre());
    float[] map = new float[12];
    for (int i = 0; i < map.length; i++) {
      map[i] = (float) (i % 4 < 3 ? toIndex[i - i / 4] : origin[i / 4]);
    }
    double[] totals =
        sum(
            cost.size(),
            workers,
            (from, to, sums) -> {
              moving.read(points.offsets(), from, to, map, values, slopes);
              cost.gather(values, from, to, sums);
            });
    double value = cost.value(totals);
    double[] sums =
        sum(
            13,
            workers,
            (from, to, own) -> {
              cost.differentiate(totals, values, from, to, derivatives);
              accumulate(from, to, own);
            });
    double[] gradient = Vectors.times(byParameter(sums), 1 / Math.max(1, sums[12]));
    return new Evaluation(fixedToMoving, value, gradient, (int) sums[12]);
  }

  /** From the outer products of single points' gradients. */
  @Override
  public double[] curvature() {
    int wanted = Math.clamp(derivatives.length / 4, LEAST_CURVATURE_POINTS, CURVATURE_POINTS);
    int step = 1 + derivatives.length / wanted;
    int room = Math.ceilDiv(derivatives.length, step);
    float[] terms = new float[12 * room];
    int count = 0;
    for (int i = 0; i < derivatives.length; i += step) {
      if (!Float.isNaN(values[i])) {
        storeTerms(i, terms, count++, room);
      }
    }
    int n = parameters.count();
    float[][] shares = new float[n][12];
    for (int element = 0; element < 12; element++) {
      double[] unit = new double[12];
      unit[element] = 1;
      double[] column = byParameter(unit);
      for (int parameter = 0; parameter < n; parameter++) {
        shares[parameter][element] = (float) column[parameter];
      }
    }
    float[] gradients = new float[n * count];
    double[] matrix = new double[n * n];
    for (int row = 0; row < n; row++) {
      Kernels.combine(terms, 0, room, shares[row], gradients, row * count, count);
      for (int column = 0; column <= row; column++) {
        double sum = Kernels.dot(gradients, row * count, gradients, column * count, count);
        matrix[row * n + column] = sum / Math.max(1, count);
        matrix[column * n + row] = matrix[row * n + column];
      }
    }
    return matrix;
  }

  /** Stores one point's twelve terms of {@link #accumulate}, a stride apart. */
  private void storeTerms(int i, float[] terms, int first, int stride) {
    float[] offsets = points.offsets();
    for (int axis = 0, at = first; axis < 3; axis++, at += 4 * stride) {
      float force = derivatives[i] * slopes[3 * i + axis];
      terms[at] = force * offsets[3 * i];
      terms[at + stride] = force * offsets[3 * i + 1];
      terms[at + 2 * stride] = force * offsets[3 * i + 2];
      terms[at + 3 * stride] = force;
    }
  }

  private interface Terms {
    void add(int from, int to, double[] sums);
  }

  private double[] sum(int length, Workers workers, Terms terms) {
    int chunks = Math.ceilDiv(derivatives.length, CHUNK);
    int tasks = Math.min(MOST_TASKS, Math.ceilDiv(chunks, 2));
    return workers.sum(
        tasks,
        length,
        task -> {
          double[] sums = new double[length];
          for (int chunk = task * chunks / tasks; chunk < (task + 1) * chunks / tasks; chunk++) {
            terms.add(chunk * CHUNK, Math.min(derivatives.length, (chunk + 1) * CHUNK), sums);
          }
          return sums;
        });
  }

  /**
   * Adds derivative · slope ⊗ (offset, 1) for the slope along the moving axes, and counts the
   * points in the last place.
   */
  private void accumulate(int from, int to, double[] sums) {
    float[] offsets = points.offsets();

    // Local variables stay in registers, where an array would not.
    float xx = 0;
    float xy = 0;
    float xz = 0;
    float x1 = 0;
    float yx = 0;
    float yy = 0;
    float yz = 0;
    float y1 = 0;
    float zx = 0;
    float zy = 0;
    float zz = 0;
    float z1 = 0;
    int count = 0;
    for (int i = from; i < to; i++) {
      if (!Float.isNaN(values[i])) {
        float x = offsets[3 * i];
        float y = offsets[3 * i + 1];
        float z = offsets[3 * i + 2];
        float force = derivatives[i] * slopes[3 * i];
        xx += force * x;
        xy += force * y;
        xz += force * z;
        x1 += force;
        force = derivatives[i] * slopes[3 * i + 1];
        yx += force * x;
        yy += force * y;
        yz += force * z;
        y1 += force;
        force = derivatives[i] * slopes[3 * i + 2];
        zx += force * x;
        zy += force * y;
        zz += force * z;
        z1 += force;
        count++;
      }
    }
    float[] own = {xx, xy, xz, x1, yx, yy, yz, y1, zx, zy, zz, z1, count};
    for (int i = 0; i < own.length; i++) {
      sums[i] += own[i];
    }
  }

  private double[] byParameter(double[] sums) {
    double[] inFixedSpace = new double[12];
    for (int i = 0; i < 12; i++) {
      inFixedSpace[i] =
          toIndex[i / 4] * sums[i % 4]
              + toIndex[3 + i / 4] * sums[4 + i % 4]
              + toIndex[6 + i / 4] * sums[8 + i % 4];
    }
    return parameters.project(inFixedSpace, points.centre());
  }
}
