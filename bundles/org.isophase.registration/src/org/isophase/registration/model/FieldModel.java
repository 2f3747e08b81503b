package org.isophase.registration.model;

import java.util.Optional;
import org.isophase.image.Mask;
import org.isophase.image.Vectors;

/**
 * A deformation of the start. {@link Models} makes the usual ones.
 *
 * @param rival the penalty of a second field, which sets out from the first on a coarse level. It
 *     is taken if it foretells the finest level better.
 * @param stiffness a factor on the cost of either field's shape
 * @param axis a unit vector of the fixed space, the only direction in which points may move
 * @param rigid a region of the fixed space whose connected parts move but do not bend
 */
public record FieldModel(
    Regulariser regulariser,
    Optional<Penalty> rival,
    double stiffness,
    Optional<double[]> axis,
    Optional<Mask> rigid)
    implements TransformModel {
  /** This model with a factor on the cost of its shape. */
  public FieldModel withStiffness(double factor) {
    return new FieldModel(regulariser, rival, factor, axis, rigid);
  }

  /** This model along one direction only. */
  public FieldModel along(double... direction) {
    return new FieldModel(
        regulariser, rival, stiffness, Optional.of(Vectors.unit(direction)), rigid);
  }

  /** This model with a region that stays rigid. */
  public FieldModel keepingRigid(Mask region) {
    return new FieldModel(regulariser, rival, stiffness, axis, Optional.of(region));
  }
}
