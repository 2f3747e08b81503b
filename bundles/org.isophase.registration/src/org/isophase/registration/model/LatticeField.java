package org.isophase.registration.model;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.tensor.Workers;

/**
 * A field with a free step at every cell, under a {@link Penalty} on its gradient. A step minimises
 * the forces' quadratic model plus the penalty by reweighted least squares, and each of those by
 * over-relaxed Gauss-Seidel sweeps over the red and the black nodes in turn.
 */
public final class LatticeField implements FieldEstimate {
  /** In nodes: the images say nothing about motions much larger than their detail. */
  private static final float LONGEST_STEP = 0.5f;

  /** A step reweights so many times, with so many sweeps each. */
  private static final int ROUNDS = 3;

  private static final int SWEEPS = 4;
  private static final float RELAXATION = 1.7f;

  /** A step goes on by this share of the one before. */
  private static final float MOMENTUM = 0.35f;

  /** Holds a node that nothing else does. */
  private static final float RIDGE = 0.01f;

  /** What these rounds leave of a fold, the next step's take up. */
  private static final int UNFOLDING_ROUNDS = 10;

  private final Penalty penalty;
  private final double stiffness;
  private Grid nodes;
  private float[][] steps;

  /** The steps before the last on these nodes, if there was one. */
  private float[][] earlier = {};

  private int nx;
  private int ny;
  private int nz;

  /** The squared spacing along each axis, as a share of the least. */
  private final float[] squares = new float[3];

  /** Goes on from some steps, under a penalty with a factor on it. */
  public LatticeField(Grid nodes, float[][] steps, Penalty penalty, double stiffness) {
    this.nodes = nodes;
    this.steps = steps;
    this.penalty = penalty;
    this.stiffness = stiffness;
  }

  @Override
  public void enter(Grid grid, Workers workers) {
    DisplacementField field =
        new DisplacementField(nodes, steps, AffineTransform.identity(steps.length))
            .on(grid, workers);
    nodes = grid;
    earlier = new float[0][];
    steps = new float[grid.dimension()][];
    Arrays.setAll(steps, field::steps);
  }

  private void measure() {
    nx = nodes.shape().length(0);
    ny = nodes.shape().length(1);
    nz = nodes.shape().length(2);
    double least = nodes.leastSpacing();
    for (int axis = 0; axis < 3; axis++) {
      squares[axis] =
          axis < nodes.dimension() ? (float) Math.pow(nodes.spacing(axis) / least, 2) : 1;
    }
  }

  @Override
  public void step(Forces forces, double misfit, Workers workers) {
    measure();
    float[][] before = steps;
    int count = nx * ny * nz;
    float[][] now = new float[3][];
    Arrays.setAll(now, axis -> axis < before.length ? before[axis] : new float[count]);
    float[][] next = Arrays.stream(now).map(float[]::clone).toArray(float[][]::new);
    float[] weights = new float[count];
    float[] systems = new float[9 * count];
    for (int round = 0; round < ROUNDS; round++) {
      forRows(workers, row -> weigh(row, next, weights));
      forRows(workers, row -> invert(row, forces, now, weights, systems));
      for (int sweep = 0; sweep < 2 * SWEEPS; sweep++) {
        int colour = sweep % 2;
        forRows(workers, row -> relax(row, colour, weights, systems, next));
      }
    }
    forRows(workers, row -> shorten(row, now, next));
    for (int axis = 0; axis < earlier.length; axis++) {
      for (int i = 0; i < count; i++) {
        next[axis][i] += MOMENTUM * (now[axis][i] - earlier[axis][i]);
      }
    }
    earlier = before;
    steps = Arrays.copyOf(next, before.length);
    JacobianConstraint.enforce(forces.nodes(), steps, _ -> false, UNFOLDING_ROUNDS, workers);
  }

  @Override
  public float[][] steps() {
    return steps;
  }

  private void forRows(Workers workers, IntConsumer task) {
    workers.forRanges(
        ny * nz,
        8 * nx,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            task.accept(row);
          }
        });
  }

  /** The weight of the squared differences from each node to the three after it. */
  private void weigh(int row, float[][] field, float[] weights) {
    int dy = row % ny < ny - 1 ? nx : 0;
    int dz = row / ny < nz - 1 ? nx * ny : 0;
    for (int i = row * nx, last = i + nx - 1; i <= last; i++) {
      float sum = 0;
      for (int axis = 0; axis < 3; axis++) {
        float[] u = field[axis];
        float x = u[i < last ? i + 1 : i] - u[i];
        float y = u[i + dy] - u[i];
        float z = u[i + dz] - u[i];
        sum += squares[axis] * (x * x / squares[0] + y * y / squares[1] + z * z / squares[2]);
      }
      weights[i] = (float) (2 * stiffness * penalty.derivative(sum));
    }
  }

  /**
   * Solves each node's 3×3 system (H + w·D)·u = H·u₀ − g + D·Σ wₖ·uₖ for u, as far as the
   * neighbours uₖ leave that possible: stores the inverse matrix, and the part that is known.
   */
  private void invert(int row, Forces forces, float[][] now, float[] weights, float[] systems) {
    int y = row % ny;
    int z = row / ny;
    for (int first = row * nx, last = first + nx - 1, i = first; i <= last; i++) {
      float own = weights[i];
      float w =
          ((i > first ? weights[i - 1] : 0) + (i < last ? own : 0)) / squares[0]
              + ((y > 0 ? weights[i - nx] : 0) + (y < ny - 1 ? own : 0)) / squares[1]
              + ((z > 0 ? weights[i - nx * ny] : 0) + (z < nz - 1 ? own : 0)) / squares[2];
      invertAt(i, w, forces, now, systems);
    }
  }

  /** Apart from its loop, which the optimising compiler would spend long on unrolling. */
  private void invertAt(int i, float w, Forces forces, float[][] now, float[] systems) {
    float[][] h = forces.curvature();
    float[][] g = forces.gradient();
    double xx = h[0][i] + RIDGE;
    double yy = h[1][i] + RIDGE;
    double zz = h[2][i] + RIDGE;
    double xy = h[3][i];
    double xz = h[4][i];
    double yz = h[5][i];
    int at = 9 * i;
    systems[at + 6] = (float) (xx * now[0][i] + xy * now[1][i] + xz * now[2][i] - g[0][i]);
    systems[at + 7] = (float) (xy * now[0][i] + yy * now[1][i] + yz * now[2][i] - g[1][i]);
    systems[at + 8] = (float) (xz * now[0][i] + yz * now[1][i] + zz * now[2][i] - g[2][i]);
    xx += w * squares[0];
    yy += w * squares[1];
    zz += w * squares[2];
    double a = yy * zz - yz * yz;
    double b = xz * yz - xy * zz;
    double c = xy * yz - xz * yy;
    double scale = 1 / (xx * a + xy * b + xz * c);
    systems[at] = (float) (scale * a);
    systems[at + 1] = (float) (scale * (xx * zz - xz * xz));
    systems[at + 2] = (float) (scale * (xx * yy - xy * xy));
    systems[at + 3] = (float) (scale * b);
    systems[at + 4] = (float) (scale * c);
    systems[at + 5] = (float) (scale * (xy * xz - xx * yz));
  }

  /** Updates every second node of a row. A missing neighbour has no weight. */
  private void relax(int row, int colour, float[] weights, float[] systems, float[][] field) {
    int y = row % ny;
    int z = row / ny;
    int up = y > 0 ? nx : 0;
    int down = y < ny - 1 ? nx : 0;
    int back = z > 0 ? nx * ny : 0;
    int front = z < nz - 1 ? nx * ny : 0;
    float byX = 1 / squares[0];
    float byUp = Math.min(up, 1) / squares[1];
    float byDown = Math.min(down, 1) / squares[1];
    float byBack = Math.min(back, 1) / squares[2];
    float byFront = Math.min(front, 1) / squares[2];
    float[] u = field[0];
    float[] v = field[1];
    float[] w = field[2];
    for (int first = row * nx, last = first + nx - 1, i = first + (y + z + colour) % 2;
        i <= last;
        i += 2) {
      int left = i > first ? 1 : 0;
      int right = i < last ? 1 : 0;
      float a = left * byX * weights[i - left];
      float b = right * byX * weights[i];
      float c = byUp * weights[i - up];
      float d = byDown * weights[i];
      float e = byBack * weights[i - back];
      float f = byFront * weights[i];
      int at = 9 * i;
      float p =
          systems[at + 6]
              + squares[0]
                  * (a * u[i - left]
                      + b * u[i + right]
                      + c * u[i - up]
                      + d * u[i + down]
                      + e * u[i - back]
                      + f * u[i + front]);
      float q =
          systems[at + 7]
              + squares[1]
                  * (a * v[i - left]
                      + b * v[i + right]
                      + c * v[i - up]
                      + d * v[i + down]
                      + e * v[i - back]
                      + f * v[i + front]);
      float r =
          systems[at + 8]
              + squares[2]
                  * (a * w[i - left]
                      + b * w[i + right]
                      + c * w[i - up]
                      + d * w[i + down]
                      + e * w[i - back]
                      + f * w[i + front]);
      u[i] += RELAXATION * (systems[at] * p + systems[at + 3] * q + systems[at + 4] * r - u[i]);
      v[i] += RELAXATION * (systems[at + 3] * p + systems[at + 1] * q + systems[at + 5] * r - v[i]);
      w[i] += RELAXATION * (systems[at + 4] * p + systems[at + 5] * q + systems[at + 2] * r - w[i]);
    }
  }

  private void shorten(int row, float[][] now, float[][] next) {
    for (int i = row * nx; i < (row + 1) * nx; i++) {
      float square = 0;
      for (int axis = 0; axis < 3; axis++) {
        square += (next[axis][i] - now[axis][i]) * (next[axis][i] - now[axis][i]);
      }
      float scale = (float) (1 / Math.sqrt(1 + square / (LONGEST_STEP * LONGEST_STEP)));
      for (int axis = 0; axis < 3; axis++) {
        next[axis][i] = now[axis][i] + scale * (next[axis][i] - now[axis][i]);
      }
    }
  }
}
