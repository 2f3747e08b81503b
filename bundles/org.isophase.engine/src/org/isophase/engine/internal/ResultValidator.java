package org.isophase.engine.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;

/** Recognises results that cannot be an answer to their request. */
final class ResultValidator {
  /** No scan is this large, in any unit; beyond it sums of coordinates lose whole voxels. */
  private static final double FAR = 1e12;

  private ResultValidator() {}

  /** What is wrong with a result, as a lower-case clause; empty if it may be an answer. */
  static Optional<String> fault(RegistrationResult result, RegistrationRequest request) {
    Transform found = result.fixedToMoving();
    boolean deformable = request.model() == Model.DEFORMABLE;
    if (!(deformable ? found instanceof DisplacementField : found instanceof AffineTransform)) {
      return Optional.of(
          "it returned no " + (deformable ? "displacement field" : "linear transform"));
    }
    AffineTransform linear = deformable ? result.field().linear() : result.affine();
    if (found.dimension() != request.dimension() || linear.dimension() != request.dimension()) {
      return Optional.of(
          "its transform does not have the scans' " + request.dimension() + " dimensions");
    }
    if (!linear.isInvertible()) {
      return Optional.of("its transform flattens space");
    }
    if (Vectors.length(linear.offset()) > FAR
        || Vectors.length(linear.linear()) > FAR
        || deformable && !isBounded(result.field())) {
      return Optional.of("its transform is not finite, or absurdly large");
    }
    // Its evidence is drawn later, where a gap in it could no longer be blamed on the method.
    Evidence evidence = result.evidence();
    evidence.figures().forEach(figure -> List.of(figure.name(), figure.unit()));
    evidence
        .plots()
        .forEach(plot -> List.of(plot.title(), plot.horizontalLabel(), plot.verticalLabel()));
    return Optional.empty();
  }

  private static boolean isBounded(DisplacementField field) {
    for (int axis = 0; axis < field.dimension(); axis++) {
      for (float step : field.steps(axis)) {
        if (!(Math.abs(step) < FAR)) {
          return false;
        }
      }
    }
    return true;
  }
}
