package org.isophase.api;

import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;

/**
 * What a method found. Immutable.
 *
 * @param fixedToMoving the whole mapping, the initial transform included: {@code registered(x) =
 *     moving(fixedToMoving(x))}.
 * @param evidence what speaks for or against the result
 * @param stages the runs of other methods that this one made, in order
 * @param searched whether a search over all poses led to this result. If so, the verdict does not
 *     advise one. In a chain of methods, the engine carries it on to the last result.
 */
public record RegistrationResult(
    Transform fixedToMoving, Evidence evidence, List<Stage> stages, boolean searched) {

  /** Checks and copies its arguments. */
  public RegistrationResult {
    stages = List.copyOf(stages);
  }

  /**
   * Makes a result. For the linear models the transform is an {@link AffineTransform}, and
   * otherwise a {@link DisplacementField}.
   */
  public static RegistrationResult of(Transform fixedToMoving, Evidence evidence) {
    return new RegistrationResult(fixedToMoving, evidence, List.of(), false);
  }

  /** This result with the runs of other methods that it rests on. */
  public RegistrationResult withStages(List<Stage> runs) {
    return new RegistrationResult(fixedToMoving, evidence, runs, searched);
  }

  /** This result with other evidence. */
  public RegistrationResult withEvidence(Evidence other) {
    return new RegistrationResult(fixedToMoving, other, stages, searched);
  }

  /** This result, saying whether the method compared poses of every orientation to reach it. */
  public RegistrationResult withSearched(boolean allPoses) {
    return new RegistrationResult(fixedToMoving, evidence, stages, allPoses);
  }

  /**
   * The mapping of a linear model.
   *
   * @throws IllegalStateException if it is not affine
   */
  public AffineTransform affine() {
    if (fixedToMoving instanceof AffineTransform affine) {
      return affine;
    }
    throw new IllegalStateException("The result is not an affine transform");
  }

  /**
   * The mapping of the deformable model.
   *
   * @throws IllegalStateException if it is not a field
   */
  public DisplacementField field() {
    if (fixedToMoving instanceof DisplacementField field) {
      return field;
    }
    throw new IllegalStateException("The result is not a displacement field");
  }
}
