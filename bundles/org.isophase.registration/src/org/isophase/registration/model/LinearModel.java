package org.isophase.registration.model;

import org.isophase.api.Model;

/** The start, changed by a transform of one linear family. */
public record LinearModel(Model family) implements TransformModel {
  /** Checks that the family is linear. */
  public LinearModel {
    if (family == Model.DEFORMABLE) {
      throw new IllegalArgumentException("A deformation is no linear model");
    }
  }
}
