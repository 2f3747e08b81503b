package org.isophase.method.intensity.internal;

/** The constants of a {@link LatticeField}, from the stiffer kind to the softer. */
enum Regularisation {
  /** For one body whose organs slide or swell. */
  ELASTIC(
      1.5,
      3,
      3,
      0.02f,
      "An elastic field foretold finer detail better than a smooth one, as where organs slide or"
          + " swell."),

  /** For two bodies, which match nowhere perfectly and differ in the smallest parts. */
  SUPPLE(0.1, 2, 2, 0.2f, "The field is a supple one, as for two different bodies.");

  private final double stiffness;
  private final int order;
  private final int cellSide;
  private final float leastMisfit;
  private final String note;

  Regularisation(double stiffness, int order, int cellSide, float leastMisfit, String note) {
    this.stiffness = stiffness;
    this.order = order;
    this.cellSide = cellSide;
    this.leastMisfit = leastMisfit;
    this.note = note;
  }

  double stiffness() {
    return stiffness;
  }

  /** The power of the Laplacian in the cost of bending. */
  int order() {
    return order;
  }

  int cellSide() {
    return cellSide;
  }

  float leastMisfit() {
    return leastMisfit;
  }

  /** A sentence for the evidence. */
  String note() {
    return note;
  }
}
