package org.isophase.method.intensity.internal;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The cost of a transform at one resolution, with its analytic derivatives. An instance serves one
 * thread.
 */
final class Objective {
  private static final int CHUNK = 512;

  /** Each task has sums of its own, which must then be added up. */
  private static final int MOST_TASKS = 16;

  private static final int CURVATURE_POINTS = 1500;

  private final Probes probes;
  private final SplineReader moving;
  private final Cost cost;
  private final Motions motions;
  private final Strain strain;
  private final float[] readings;
  private final float[] pulls;
  private double[] toIndex = new double[0];
  private @Nullable Value last;

  /**
   * The outcome for one transform.
   *
   * @param compared the number of probes that fell inside the moving image
   */
  record Value(AffineTransform fixedToMoving, double cost, double[] gradient, int compared) {}

  Objective(Probes probes, SplineReader moving, Cost cost, Motions motions, Strain strain) {
    this.strain = strain;
    this.probes = probes;
    this.moving = moving;
    this.cost = cost;
    this.motions = motions;
    this.readings = new float[4 * probes.count()];
    this.pulls = new float[probes.count()];
  }

  Motions motions() {
    return motions;
  }

  Probes probes() {
    return probes;
  }

  Value at(AffineTransform fixedToMoving, Workers workers) {
    if (last instanceof Value known && known.fixedToMoving.equals(fixedToMoving)) {
      return known;
    }
    AffineTransform whole = fixedToMoving.then(moving.grid().physicalToIndex()).withDimension(3);
    toIndex = whole.linear();
    double[] origin = whole.apply(probes.centre());
    double[] totals =
        sum(
            cost.size(),
            workers,
            (from, to, sums) -> {
              read(origin, from, to);
              cost.gather(readings, from, to, sums);
            });
    double value = cost.solve(totals);
    double[] sums =
        sum(
            13,
            workers,
            (from, to, own) -> {
              cost.pull(totals, readings, from, to, pulls);
              accumulate(from, to, own);
            });
    double[] stretching = new double[12];
    double strained = strain.cost(fixedToMoving, stretching);
    Value found =
        new Value(
            fixedToMoving,
            value + strained,
            Vectors.plus(
                Vectors.times(byParameter(sums), 1 / Math.max(1, sums[12])),
                motions.project(stretching)),
            (int) sums[12]);
    last = found;
    return found;
  }

  /**
   * The curvature at the last transform, row by row, from the outer products of single points'
   * gradients.
   */
  double[] curvature() {
    int n = motions.count();
    double[] matrix = new double[n * n];
    double[] sums = new double[13];
    double count = Double.MIN_NORMAL;
    for (int i = 0; i < pulls.length; i += 1 + pulls.length / CURVATURE_POINTS) {
      Arrays.fill(sums, 0);
      accumulate(i, i + 1, sums);
      count += sums[12];
      addOuterProduct(byParameter(sums), matrix);
    }
    return Vectors.times(matrix, 1 / count);
  }

  private interface Terms {
    void add(int from, int to, double[] sums);
  }

  private double[] sum(int length, Workers workers, Terms terms) {
    int chunks = Math.ceilDiv(pulls.length, CHUNK);
    int tasks = Math.min(MOST_TASKS, Math.ceilDiv(chunks, 2));
    return workers.sum(
        tasks,
        length,
        task -> {
          double[] sums = new double[length];
          for (int chunk = task * chunks / tasks; chunk < (task + 1) * chunks / tasks; chunk++) {
            terms.add(chunk * CHUNK, Math.min(pulls.length, (chunk + 1) * CHUNK), sums);
          }
          return sums;
        });
  }

  private static void addOuterProduct(double[] vector, double[] matrix) {
    for (int row = 0; row < vector.length; row++) {
      for (int column = 0; column < vector.length; column++) {
        matrix[row * vector.length + column] += vector[row] * vector[column];
      }
    }
  }

  private void read(double[] origin, int from, int to) {
    float[] offsets = probes.offsets();
    double[] m = toIndex;
    for (int i = from; i < to; i++) {
      double x = offsets[3 * i];
      double y = offsets[3 * i + 1];
      double z = offsets[3 * i + 2];
      moving.read(
          (float) (origin[0] + m[0] * x + m[1] * y + m[2] * z),
          (float) (origin[1] + m[3] * x + m[4] * y + m[5] * z),
          (float) (origin[2] + m[6] * x + m[7] * y + m[8] * z),
          readings,
          4 * i);
    }
  }

  /**
   * Adds pull · slope ⊗ (offset, 1) for the slope along the moving axes, and counts the points in
   * the last place.
   */
  private void accumulate(int from, int to, double[] sums) {
    float[] offsets = probes.offsets();
    for (int i = from; i < to; i++) {
      if (!Float.isNaN(readings[4 * i])) {
        for (int axis = 0; axis < 3; axis++) {
          float force = pulls[i] * readings[4 * i + 1 + axis];
          sums[4 * axis] += force * offsets[3 * i];
          sums[4 * axis + 1] += force * offsets[3 * i + 1];
          sums[4 * axis + 2] += force * offsets[3 * i + 2];
          sums[4 * axis + 3] += force;
        }
        sums[12]++;
      }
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
    return motions.project(inFixedSpace);
  }
}
