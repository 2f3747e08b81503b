package org.isophase.registration.optimise;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Workers;

/**
 * Half the logarithm of the landmarks' mean squared distance: their likelihood under an error of
 * unknown size, so that they need no weight in the images' units.
 */
final class LandmarkObjective implements TermObjective {
  private final Term.Landmarks landmarks;
  private final LinearParameters parameters;
  private final double leastVariance;
  private double[] curvature = {};

  /** No landmark is taken to be placed more exactly than a spacing. */
  LandmarkObjective(Term.Landmarks landmarks, LinearParameters parameters, double spacing) {
    this.landmarks = landmarks;
    this.parameters = parameters;
    leastVariance = spacing * spacing;
  }

  @Override
  public Evaluation at(AffineTransform fixedToMoving, Workers workers) {
    int n = parameters.count();
    double[] gradient = new double[n];
    double[] products = new double[n * n];
    double squares = leastVariance * landmarks.points().size();
    for (int i = 0; i < landmarks.points().size(); i++) {
      double[] point = landmarks.points().get(i);
      double[] miss = Vectors.minus(fixedToMoving.apply(point), landmarks.partners().get(i));
      squares += Vectors.dot(miss, miss);
      for (int row = 0; row < miss.length; row++) {
        double[] byElement = new double[12];
        for (int axis = 0; axis < miss.length; axis++) {
          byElement[4 * axis + 3] = fixedToMoving.linear(row, axis);
        }
        double[] slope = parameters.project(byElement, point);
        gradient = Vectors.plus(gradient, Vectors.times(slope, miss[row]));
        Arrays.setAll(products, k -> products[k] + slope[k / n] * slope[k % n]);
      }
    }
    curvature = Vectors.times(products, 1 / squares);
    double cost = Math.log(squares / leastVariance / landmarks.points().size()) / 2;
    return new Evaluation(fixedToMoving, cost, Vectors.times(gradient, 1 / squares), 0);
  }

  @Override
  public double[] curvature() {
    return curvature;
  }
}
