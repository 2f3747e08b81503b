package org.isophase.tensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The left singular vectors of a matrix A, as the eigenvectors of A·Aᴴ. EJML has no complex
 * eigensolver, so a Hermitian matrix goes through its real embedding of twice the size.
 *
 * @param columns a square matrix, column by column, in the input's layout
 * @param singularValues in falling order
 */
record LeftSingularVectors(float[] columns, double[] singularValues) {
  /** Decomposes a matrix given column by column, with interleaved parts if it is complex. */
  static LeftSingularVectors of(float[] matrix, int rows, boolean complex, Workers workers) {
    int n = complex ? 2 * rows : rows;
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(gram(matrix, n, complex, workers))) {
      throw new IllegalArgumentException(
          "The tensor cannot be decomposed: are all its values finite?");
    }
    double[] eigenvalues = new double[n];
    double[][] candidates = new double[n][];
    for (int i = 0; i < n; i++) {
      eigenvalues[i] = Math.max(0, eigen.getEigenvalue(i).real);
      candidates[i] = Objects.requireNonNull(eigen.getEigenVector(i)).getData().clone();
    }
    // The embedding holds each vector twice, as u and iu, mixed at will where eigenvalues coincide.
    // Taking the candidate that is least spanned so far always yields a unitary basis.
    List<Integer> chosen = new ArrayList<>();
    for (int k = 0; k < rows; k++) {
      int best = -1;
      for (int i = 0; i < n; i++) {
        if (!chosen.contains(i)
            && (best < 0
                || dot(candidates[i], candidates[i]) > dot(candidates[best], candidates[best]))) {
          best = i;
        }
      }
      chosen.add(best);
      double[] unit = candidates[best];
      double length = Math.sqrt(dot(unit, unit));
      Arrays.setAll(unit, i -> unit[i] / length);
      for (int i = 0; complex && i < n; i++) {
        if (!chosen.contains(i)) {
          remove(unit, candidates[i]);
          remove(timesI(unit), candidates[i]);
        }
      }
    }
    chosen.sort(Comparator.comparingDouble(i -> -eigenvalues[i]));
    float[] columns = new float[n * rows];
    double[] singularValues = new double[rows];
    for (int k = 0; k < rows; k++) {
      singularValues[k] = Math.sqrt(eigenvalues[chosen.get(k)]);
      for (int i = 0; i < n; i++) {
        columns[k * n + i] = (float) candidates[chosen.get(k)][i];
      }
    }
    return new LeftSingularVectors(columns, singularValues);
  }

  private static DMatrixRMaj gram(float[] matrix, int n, boolean complex, Workers workers) {
    double[][] products = new double[n][n];
    workers.forEach(
        n,
        i -> {
          for (int column = 0; column < matrix.length; column += n) {
            double weight = matrix[column + i];
            for (int j = 0; j < n; j++) {
              products[i][j] += weight * matrix[column + j];
            }
          }
        });
    DMatrixRMaj gram = new DMatrixRMaj(products);
    for (int i = 0; complex && i < n; i++) {
      for (int j = 0; j < n; j++) {
        // Adds the same products for the columns times i: parts swapped, one sign changed.
        gram.add(i, j, ((i + j) % 2 == 0 ? 1 : -1) * products[i ^ 1][j ^ 1]);
      }
    }
    return gram;
  }

  private static double[] timesI(double[] vector) {
    double[] turned = new double[vector.length];
    Arrays.setAll(turned, i -> i % 2 == 0 ? -vector[i + 1] : vector[i - 1]);
    return turned;
  }

  private static void remove(double[] unit, double[] from) {
    double along = dot(unit, from);
    Arrays.setAll(from, i -> from[i] - along * unit[i]);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
