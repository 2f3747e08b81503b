package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** Solves a = −Q⁻¹·q for the affine motion of a locality. An instance serves one thread. */
final class AffineFit {
  /**
   * Gives Σ w·G(row, column)·p(i)·p(j) over the locality, for p = (1, x, y, z) about its centre.
   */
  interface Moments {
    double of(int row, int column, int i, int j);
  }

  private final int n;
  private final int size;
  private final DMatrixRMaj matrix;
  private final CholeskyDecomposition_F64<DMatrixRMaj> cholesky;
  private final double[] parameters;

  AffineFit(int dimension) {
    n = dimension;
    size = n * (n + 1);
    matrix = new DMatrixRMaj(size, size);
    cholesky = DecompositionFactory_DDRM.chol(size, true);
    parameters = new double[size];
  }

  /**
   * The shift, then the change of motion along each axis; zeros where Q is singular. The array is
   * reused.
   */
  double[] solve(Moments moments) {
    for (int i = 0, a = 0; i <= n; i++) {
      for (int row = 0; row < n; row++, a++) {
        parameters[a] = -moments.of(row, n, 0, i);
        for (int j = 0, b = 0; j <= i; j++) {
          for (int column = 0; column < n; column++, b++) {
            double element = moments.of(row, column, j, i) * (a == b ? 1 + 1e-4 : 1);
            matrix.unsafe_set(a, b, element);
            matrix.unsafe_set(b, a, element);
          }
        }
      }
    }
    if (!cholesky.decompose(matrix)) {
      Arrays.fill(parameters, 0);
      return parameters;
    }
    TriangularSolver_DDRM.solveL(matrix.getData(), parameters, size);
    TriangularSolver_DDRM.solveTranL(matrix.getData(), parameters, size);
    return parameters;
  }
}
