package org.isophase.verdict.internal;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.isophase.image.Vectors;
import org.isophase.registration.search.Agreement;

/**
 * The part of the blocks' offsets that one linear motion explains: what a near miss leaves, and
 * unlike anatomy does not.
 *
 * @param size the root mean square length of that motion at the blocks, less what their scatter
 *     would give by chance
 * @param scatter the same of what no linear motion explains
 */
record Misfit(double size, double scatter) {
  private static final int ROUNDS = 8;

  static Misfit of(List<Agreement.Block> blocks, double spacing) {
    if (blocks.isEmpty()) {
      return new Misfit(0, 0);
    }
    int n = blocks.getFirst().centre().length;
    int terms = blocks.size() < 4 * (n + 1) ? 1 : n + 1;
    DMatrixRMaj places = new DMatrixRMaj(blocks.size(), terms);
    DMatrixRMaj offsets = new DMatrixRMaj(blocks.size(), n);
    double[] weights = new double[blocks.size()];
    double[] origin = blocks.getFirst().centre();
    for (int i = 0; i < weights.length; i++) {
      Agreement.Block block = blocks.get(i);
      for (int term = 0; term < terms; term++) {
        places.set(
            i, term, term == 0 ? 1 : (block.centre()[term - 1] - origin[term - 1]) / spacing);
      }
      System.arraycopy(Vectors.times(block.offset(), 1 / spacing), 0, offsets.getData(), i * n, n);
      weights[i] = block.agrees() ? 1 : 0.2;
    }
    var found = new Misfit(0, 0);
    for (int round = 0; round < ROUNDS; round++) {
      found = reweigh(fit(places, offsets, weights), offsets, weights, terms);
    }
    return new Misfit(spacing * found.size, spacing * found.scatter);
  }

  private static DMatrixRMaj fit(DMatrixRMaj places, DMatrixRMaj offsets, double[] weights) {
    DMatrixRMaj weighted = places.copy();
    CommonOps_DDRM.multRows(weights, weighted);
    DMatrixRMaj normal = CommonOps_DDRM.multTransA(weighted, places, new DMatrixRMaj(0, 0));
    for (int i = 0; i < normal.numRows; i++) {
      // Blocks in one plane say nothing about the direction across it.
      normal.add(i, i, 1e-6);
    }
    CommonOps_DDRM.invert(normal);
    return CommonOps_DDRM.mult(
        places,
        CommonOps_DDRM.mult(
            normal,
            CommonOps_DDRM.multTransA(weighted, offsets, new DMatrixRMaj(0, 0)),
            new DMatrixRMaj(0, 0)),
        new DMatrixRMaj(0, 0));
  }

  /** Trusts blocks less the further they lie from the fit, and measures it in voxels. */
  private static Misfit reweigh(
      DMatrixRMaj fitted, DMatrixRMaj offsets, double[] weights, int terms) {
    double total = 0;
    double explained = 0;
    double scatter = 0;
    for (int i = 0; i < weights.length; i++) {
      double square = 0;
      double left = 0;
      for (int axis = 0; axis < offsets.numCols; axis++) {
        square += Math.pow(fitted.get(i, axis), 2);
        left += Math.pow(offsets.get(i, axis) - fitted.get(i, axis), 2);
      }
      weights[i] = 1 / Math.pow(1 + left / 2, 2);
      total += weights[i];
      explained += weights[i] * square;
      scatter += weights[i] * left;
    }
    double signal = (explained - 2 * terms * scatter / total) / total;
    return new Misfit(Math.sqrt(Math.max(0, signal)), Math.sqrt(scatter / total));
  }
}
