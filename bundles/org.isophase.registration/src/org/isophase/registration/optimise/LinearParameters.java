package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.Model;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;

/**
 * The small changes that a model allows, about a centre. A parameter of 1 moves points at the
 * radius by about one unit.
 */
final class LinearParameters {
  private final int dimension;
  private final Model model;
  private final double[] centre;
  private final double radius;

  /**
   * For each parameter, the 3×4 matrix by which it moves the offset from the centre, with a 1
   * appended.
   */
  private final List<double[]> generators = new ArrayList<>();

  LinearParameters(Model model, double[] centre, double scale) {
    this.dimension = centre.length;
    this.model = model;
    this.centre = centre;
    this.radius = Math.max(scale, Double.MIN_NORMAL);
    for (int axis = 0; axis < dimension; axis++) {
      add()[4 * axis + 3] = 1;
    }
    if (model == Model.AFFINE) {
      for (int i = 0; i < dimension * dimension; i++) {
        add()[4 * (i / dimension) + i % dimension] = 1 / radius;
      }
    } else if (model != Model.TRANSLATION) {
      for (int axis = dimension == 2 ? 2 : 0; axis < 3; axis++) {
        double[] turn = add();
        turn[4 * ((axis + 2) % 3) + (axis + 1) % 3] = 1 / radius;
        turn[4 * ((axis + 1) % 3) + (axis + 2) % 3] = -1 / radius;
      }
    }
    if (model == Model.SIMILARITY) {
      double[] growth = add();
      for (int axis = 0; axis < dimension; axis++) {
        growth[5 * axis] = 1 / radius;
      }
    }
  }

  double radius() {
    return radius;
  }

  int count() {
    return generators.size();
  }

  /** Turns derivatives by the twelve elements of a generator into those by the parameters. */
  double[] project(double[] byElement) {
    double[] derivatives = new double[count()];
    for (int i = 0; i < derivatives.length; i++) {
      derivatives[i] = Vectors.dot(generators.get(i), byElement);
    }
    return derivatives;
  }

  /** The same for a generator that acts on the offsets from another point. */
  double[] project(double[] byElement, double[] origin) {
    double[] shifted = byElement.clone();
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] += i % 4 < dimension ? byElement[i | 3] * (origin[i % 4] - centre[i % 4]) : 0;
    }
    return project(shifted);
  }

  /** The change for these parameters. It is exactly of the model, however large. */
  AffineTransform change(double[] parameters) {
    AffineTransform linear = AffineTransform.identity(dimension);
    double[] rest =
        Vectors.times(Arrays.copyOfRange(parameters, dimension, parameters.length), 1 / radius);
    if (model == Model.AFFINE) {
      linear = AffineTransform.of(Vectors.plus(linear.linear(), rest), new double[dimension]);
    } else if (model != Model.TRANSLATION) {
      linear = Rotations.of(Arrays.copyOf(rest, dimension == 2 ? 1 : 3));
    }
    if (model == Model.SIMILARITY) {
      linear =
          AffineTransform.of(
              Vectors.times(linear.linear(), Math.exp(rest[rest.length - 1])),
              new double[dimension]);
    }
    return linear.taking(centre, Vectors.plus(centre, parameters));
  }

  private double[] add() {
    generators.add(new double[12]);
    return generators.getLast();
  }
}
