package org.isophase.image;

import java.util.Arrays;

/** Arithmetic on points and directions. Results are new arrays. */
public final class Vectors {
  private Vectors() {}

  /** a + b. */
  public static double[] plus(double[] a, double[] b) {
    double[] sum = a.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += b[i];
    }
    return sum;
  }

  /** A vector with one value in all places. */
  public static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  /** a − b. */
  public static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    for (int i = 0; i < difference.length; i++) {
      difference[i] -= b[i];
    }
    return difference;
  }

  /** The vector times a number. */
  public static double[] times(double[] vector, double factor) {
    double[] scaled = vector.clone();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] *= factor;
    }
    return scaled;
  }

  /** The scalar product. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The vector product in three dimensions. */
  public static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  /** The Euclidean length. */
  public static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  /** The vector scaled to length 1. */
  public static double[] unit(double[] vector) {
    return times(vector, 1 / length(vector));
  }

  /** The Euclidean distance between two points. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  /** One of so many unit vectors that Fibonacci's spiral spreads evenly over half a sphere. */
  public static double[] onHemisphere(int index, int count) {
    double z = (index + 0.5) / count;
    double across = Math.sqrt(1 - z * z);
    double angle = Math.PI * (3 - Math.sqrt(5)) * index;
    return new double[] {across * Math.cos(angle), across * Math.sin(angle), z};
  }

  /**
   * Solves three equations, given by rows, by Cramer's rule, which is far faster than a general
   * solver.
   */
  public static double[] solve(double[] m, double[] right) {
    double[] solution = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int b = (axis + 1) % 3;
      int c = (axis + 2) % 3;
      double x = m[3 + b] * m[6 + c] - m[6 + b] * m[3 + c];
      double y = m[6 + b] * m[c] - m[b] * m[6 + c];
      double z = m[b] * m[3 + c] - m[3 + b] * m[c];
      double determinant = x * m[axis] + y * m[3 + axis] + z * m[6 + axis];
      solution[axis] = (x * right[0] + y * right[1] + z * right[2]) / determinant;
    }
    return solution;
  }
}
