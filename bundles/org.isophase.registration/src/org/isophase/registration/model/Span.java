package org.isophase.registration.model;

import org.isophase.tensor.Kernels;

/**
 * The same places of several arrays, for the sums that the solvers need. The optimising compiler
 * makes vector code of both loops; having no more of them keeps its work short. Keeping 0 of the
 * sums overwrites them only if they are finite, as {@link Forces} always are.
 */
record Span(int from, int to) {
  /** Sets {@code sums} to {@code kept · sums + factor · values}. */
  void add(float[] sums, float kept, float factor, float[] values) {
    for (int i = from; i < to; i++) {
      sums[i] = kept * sums[i] + factor * values[i];
    }
  }

  /** Sets {@code sums} to {@code kept · sums + factor · a · b}. */
  void addProducts(float[] sums, float kept, float factor, float[] a, float[] b) {
    for (int i = from; i < to; i++) {
      sums[i] = kept * sums[i] + factor * a[i] * b[i];
    }
  }

  double dot(float[] a, float[] b) {
    return Kernels.dot(a, from, b, from, to - from);
  }
}
