package org.isophase.engine.internal;

import java.util.Optional;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;

/** Fits the caller's first guess to the images and to the first method. */
final class Initial {
  private Initial() {}

  /** Linear, or a field if that is wanted and the guess is a deformation. */
  static Optional<Transform> of(Task task, int dimension, boolean wantField, Monitor monitor)
      throws InputException {
    if (task.initial().isEmpty()) {
      return Optional.empty();
    }
    Transform guess = task.initial().get();
    String name = task.name(Task.Role.INITIAL);
    if (guess.dimension() > dimension && !Target.keepsThePlane(guess)
        || guess.dimension() != dimension && !(guess instanceof AffineTransform)) {
      throw new InputException(
          name,
          "it has " + guess.dimension() + " dimensions and the images have " + dimension,
          "give a transform made for these images");
    }
    if (!(guess instanceof AffineTransform)) {
      DisplacementField field =
          guess instanceof DisplacementField given
              ? given
              : DisplacementField.sampled(
                  guess, task.fixed().grid().withDimension(dimension), monitor.workers());
      if (wantField) {
        return Optional.of(field);
      }
      monitor.warn(name + ": only the linear part of this deformation is used");
      guess = field.linear();
    }
    if (guess instanceof AffineTransform affine && affine.isInvertible()) {
      return Optional.of(affine.withDimension(dimension));
    }
    throw new InputException(
        name, "it is not an invertible transform", "start from a rigid or affine one");
  }
}
