package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.api.format.UnmappedPointException;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/** Undoes transforms of any kind. */
final class Inverses {

  static final String REMEDY = "register with fixed and moving swapped";

  private Inverses() {}

  /** The inverse for images. A spline or a chain is first sampled on the fixed grid. */
  static Transform of(Transform mapping, Optional<Grid> fixed, Path file, Workers workers)
      throws InputException {
    if (mapping instanceof AffineTransform affine) {
      if (affine.isInvertible()) {
        return affine.inverse();
      }
    } else if (field(mapping, fixed, file, workers) instanceof DisplacementField field
        && field.leastJacobian(workers) > 0) {
      return field.inverse(workers);
    }
    throw new InputException(file, "the transform has no inverse", REMEDY);
  }

  /** A deformation as a field. */
  static DisplacementField field(
      Transform mapping, Optional<Grid> fixed, Path file, Workers workers) throws InputException {
    if (mapping instanceof DisplacementField field) {
      return field;
    }
    Grid grid =
        fixed.orElseThrow(
            () ->
                new InputException(
                    file,
                    "this deformation has no grid of its own",
                    Remedy.of("name the fixed image").with("fixed")));
    return DisplacementField.sampled(mapping, grid.withDimension(mapping.dimension()), workers);
  }

  /** The inverse for points. It throws an {@link UnmappedPointException} where there is none. */
  static Transform ofPoints(Transform mapping) {
    return mapping instanceof AffineTransform affine && affine.isInvertible()
        ? affine.inverse()
        : new NewtonInverse(mapping);
  }
}
