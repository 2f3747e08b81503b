package org.isophase.tensor;

import java.util.SplittableRandom;

/**
 * The unit vector u that maximises ‖unfold(A)ᴴ·u‖ along one axis: the first column of that axis's
 * {@link Hosvd} factor, up to a constant phase. Found by power iteration, in time linear in the
 * tensor's size.
 *
 * @param vector the vector, as a tensor of rank 1
 * @param share the first squared singular value over the sum of all: 1 for a tensor of rank one
 */
public record DominantVector(ComplexTensor vector, double share) {
  private static final int MAX_STEPS = 50;
  private static final double TOLERANCE = 3e-5;
  private static final int ELEMENTS_PER_TASK = 1 << 15;

  /**
   * Finds the dominant left singular vector of an axis. Where the first two singular values nearly
   * coincide, it is a mixture of their vectors.
   */
  public static DominantVector of(ComplexTensor tensor, int axis, Workers workers) {
    float[] matrix = tensor.unfold(axis).values();
    int n = 2 * tensor.shape().length(axis);
    double energy = Kernels.dot(matrix, 0, matrix, 0, matrix.length);
    float[] u = new float[n];
    // A fixed pseudo-random start is orthogonal to no vector that occurs in practice.
    var random = new SplittableRandom(1);
    for (int i = 0; i < n; i++) {
      u[i] = (float) (random.nextDouble() + 0.5) / n;
    }
    double eigenvalue = 0;
    double change = 1;
    for (int step = 0; step < MAX_STEPS && change > TOLERANCE && energy > 0; step++) {
      double[] next = timesGram(matrix, u, workers);
      double squares = 0;
      for (double part : next) {
        squares += part * part;
      }
      eigenvalue = Math.sqrt(squares);
      change = 0;
      for (int i = 0; i < n; i++) {
        change = Math.max(change, Math.abs(next[i] / eigenvalue - u[i]));
        u[i] = (float) (next[i] / eigenvalue);
      }
    }
    return new DominantVector(
        new ComplexTensor(Shape.of(n / 2), u), energy > 0 ? eigenvalue / energy : 0);
  }

  /** A·Aᴴ·u, without forming A·Aᴴ. */
  private static double[] timesGram(float[] matrix, float[] u, Workers workers) {
    int n = u.length;
    int step = Math.max(1, ELEMENTS_PER_TASK / n) * n;
    return workers.sum(
        Math.ceilDiv(matrix.length, step),
        n,
        task -> {
          double[] sum = new double[n];
          for (int from = task * step;
              from < Math.min(matrix.length, (task + 1) * step);
              from += n) {
            addProjection(matrix, from, u, sum);
          }
          return sum;
        });
  }

  /** Adds c·(cᴴ·u) for the column c that starts at {@code from}. */
  private static void addProjection(float[] matrix, int from, float[] u, double[] sum) {
    float re = 0;
    float im = 0;
    for (int i = 0; i < u.length; i += 2) {
      re += matrix[from + i] * u[i] + matrix[from + i + 1] * u[i + 1];
      im += matrix[from + i] * u[i + 1] - matrix[from + i + 1] * u[i];
    }
    for (int i = 0; i < u.length; i += 2) {
      sum[i] += matrix[from + i] * re - matrix[from + i + 1] * im;
      sum[i + 1] += matrix[from + i] * im + matrix[from + i + 1] * re;
    }
  }
}
