package org.isophase.method.intensity.internal;

/**
 * The constants that suit one kind of pair.
 *
 * @param order the power of the Laplacian in the cost of bending
 * @param detail structure wider than this many voxels is dropped
 * @param leastMisfit keeps well matched windows from outweighing the others
 * @param anySign whether a window may be bright where the other scan's is dark
 */
record Regularisation(
    double stiffness, int order, double detail, float leastMisfit, boolean anySign) {
  static final Regularisation SAME = new Regularisation(1.5, 3, 2.5, 0.02f, true);
  static final Regularisation EDGES = new Regularisation(1.5, 3, 2.5, 0.02f, false);
  static final Regularisation DIFFERENT =
      new Regularisation(0.06, 2, Double.POSITIVE_INFINITY, 0.2f, false);
}
