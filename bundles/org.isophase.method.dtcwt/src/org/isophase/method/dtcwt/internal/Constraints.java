package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.Grid;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.wavelet.DualTree;

/**
 * The paper's motion constraints at one level, as G = Σ c·cᵀ over the subbands, for each cube of
 * neighbouring coefficients. Motion is measured in steps of the level. A ring of empty cubes covers
 * the borders, where mirrored data would mislead.
 *
 * @param grid where the cubes' centres lie in the fixed space
 * @param elements G row by row, its last row and column being the phase change; only the upper
 *     triangle is filled
 */
record Constraints(Grid grid, float[][] elements) {
  /** The amplitude of noise in a coefficient of level 2, on the scale of a standardised scan. */
  private static final double NOISE = 0.005;

  /**
   * Compares the subbands of a level, whose coefficients lie on a grid. As published, a constraint
   * weighs as the square of its amplitude; otherwise as the amplitude.
   */
  static Constraints of(
      List<ComplexTensor> fixed,
      List<ComplexTensor> moving,
      Grid coefficients,
      boolean published,
      Workers workers) {
    int n = coefficients.dimension();
    Shape shape = coefficients.shape();
    Grid grid = coefficients.resized(shape.map(length -> length + 1), coefficients.spacings());
    float[][] elements = new float[(n + 1) * (n + 1)][];
    Arrays.setAll(elements, i -> new float[i / (n + 1) <= i % (n + 1) ? grid.shape().size() : 0]);
    List<Products> products =
        workers.map(
            fixed.size(),
            subband -> new Products(fixed.get(subband), moving.get(subband), subband));
    workers.forRanges(
        shape.lines(0),
        200 * shape.length(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int[] index = shape.index(row * shape.length(0));
            if (IntStream.range(1, n).allMatch(axis -> index[axis] < shape.length(axis) - 1)) {
              Arrays.setAll(index, axis -> index[axis] + 1);
              for (Products subband : products) {
                subband.addRow(
                    row * shape.length(0), published, elements, grid.shape().offset(index));
              }
            }
          }
        });
    return new Constraints(grid, elements);
  }

  float[] element(int row, int column) {
    return elements[Math.min(row, column) * (grid.dimension() + 1) + Math.max(row, column)];
  }

  /** The squared changes of phase over the squared slopes; NaN if there is no constraint. */
  double misfit() {
    int n = grid.dimension();
    return sum(element(n, n)) / IntStream.range(0, n).mapToDouble(i -> sum(element(i, i))).sum();
  }

  static double sum(float[] element) {
    double sum = 0;
    for (float value : element) {
      sum += value;
    }
    return sum;
  }

  /** Scales each cube's constraints by a weight. */
  void weigh(float[] weights) {
    for (float[] element : elements) {
      for (int i = 0; i < element.length; i++) {
        element[i] *= weights[i];
      }
    }
  }

  /** One subband of both scans. */
  private static final class Products {
    private final float[] u;
    private final float[] v;
    private final Shape shape;
    private final int n;
    private final float[] cubes;
    private final int[] corners;
    private final double[] rates;

    Products(ComplexTensor fixed, ComplexTensor moving, int subband) {
      u = fixed.values();
      v = moving.values();
      shape = fixed.shape();
      n = shape.rank();
      cubes = new float[shape.size()];
      for (int i = 0; i < cubes.length; i++) {
        float a = u[2 * i] * u[2 * i] + u[2 * i + 1] * u[2 * i + 1];
        float b = v[2 * i] * v[2 * i] + v[2 * i + 1] * v[2 * i + 1];
        cubes[i] = a * (float) Math.sqrt(a) + b * (float) Math.sqrt(b);
      }
      corners =
          IntStream.range(0, 1 << n)
              .map(
                  bits ->
                      (bits & 1)
                          + (bits >> 1 & 1) * shape.stride(1)
                          + (bits >> 2) * shape.stride(2))
              .toArray();
      rates =
          IntStream.range(0, n)
              .mapToDouble(axis -> DualTree.expectedRate(n, subband, axis))
              .toArray();
    }

    void addRow(int from, boolean published, float[][] elements, int to) {
      float[] c = new float[n + 1];
      float epsilon = (float) (2 * corners.length * NOISE * NOISE * NOISE);
      for (int x = 0; x < shape.length(0) - 1; x++) {
        float re = 0;
        float im = 0;
        float denominator = epsilon;
        for (int corner : corners) {
          int i = 2 * (from + x + corner);
          re += u[i] * v[i] + u[i + 1] * v[i + 1];
          im += u[i] * v[i + 1] - u[i + 1] * v[i];
          denominator += cubes[from + x + corner];
        }
        // Equation 14: strong features that both scans share count most.
        float confidence = (re * re + im * im) / denominator;
        if (confidence > 1e-5f) {
          confidence /= published ? 1 : (float) Math.sqrt(Math.cbrt(denominator));
          for (int axis = 0; axis < n; axis++) {
            c[axis] = confidence * slope(from + x, axis);
          }
          c[n] = confidence * Phase.of(re, im);
          for (int row = 0; row <= n; row++) {
            for (int column = row; column <= n; column++) {
              elements[row * (n + 1) + column][to + x] += c[row] * c[column];
            }
          }
        }
      }
    }

    /**
     * The phase gained across the cube, taken about the expected rate, since the high-pass's wraps.
     */
    private float slope(int cube, int axis) {
      int next = 2 * corners[1 << axis];
      float re = 0;
      float im = 0;
      for (int corner = 0; corner < corners.length; corner++) {
        if ((corner >> axis & 1) == 0) {
          int i = 2 * (cube + corners[corner]);
          re +=
              u[i] * u[i + next]
                  + u[i + 1] * u[i + next + 1]
                  + v[i] * v[i + next]
                  + v[i + 1] * v[i + next + 1];
          im +=
              u[i] * u[i + next + 1]
                  - u[i + 1] * u[i + next]
                  + v[i] * v[i + next + 1]
                  - v[i + 1] * v[i + next];
        }
      }
      double phase = Phase.of(re, im);
      return (float) (phase + 2 * Math.PI * Math.rint((rates[axis] - phase) / (2 * Math.PI)));
    }
  }
}
