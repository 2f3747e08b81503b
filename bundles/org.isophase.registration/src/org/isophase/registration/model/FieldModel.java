package org.isophase.registration.model;

import java.util.Optional;
import org.isophase.image.Mask;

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
    implements TransformModel {}
