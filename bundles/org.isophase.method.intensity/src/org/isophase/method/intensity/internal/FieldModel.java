package org.isophase.method.intensity.internal;

import org.isophase.tensor.Workers;

/** A family of deformations with a cost for each, and the member of it that fits best so far. */
interface FieldModel {
  /** The side, in voxels, of the cells whose forces it follows. */
  int cellSide();

  /** The least misfit of a window, as {@link CellForces} has it. */
  float leastMisfit();

  /** Moves to the cells of another level. */
  void enter(Cells cells, Workers workers);

  /** Takes one Gauss-Newton step. */
  void step(Forces forces, Workers workers);

  /** The deformation so far. */
  Halfway deformation();

  /** A sentence for the evidence on what kind of field this is. */
  String note();
}
