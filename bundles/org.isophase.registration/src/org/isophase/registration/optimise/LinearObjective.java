package org.isophase.registration.optimise;

import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** The weighted sum of a problem's terms at one resolution. An instance serves one thread. */
final class LinearObjective {
  private final List<TermObjective> terms;
  private final double[] weights;
  private final LinearParameters parameters;
  private final Strain strain;
  private @Nullable Evaluation last;

  LinearObjective(
      List<TermObjective> terms, double[] weights, LinearParameters parameters, Strain strain) {
    this.terms = terms;
    this.weights = weights;
    this.parameters = parameters;
    this.strain = strain;
  }

  LinearParameters parameters() {
    return parameters;
  }

  /** The points that were compared are counted for the first term. */
  Evaluation at(AffineTransform fixedToMoving, Workers workers) {
    if (last instanceof Evaluation known && known.fixedToMoving().equals(fixedToMoving)) {
      return known;
    }
    List<Evaluation> parts = terms.stream().map(term -> term.at(fixedToMoving, workers)).toList();
    double[] byElement = new double[12];
    double cost = strain.cost(fixedToMoving, byElement);
    double[] gradient = parameters.project(byElement);
    for (int i = 0; i < weights.length; i++) {
      cost += weights[i] * parts.get(i).cost();
      gradient = Vectors.plus(gradient, Vectors.times(parts.get(i).gradient(), weights[i]));
    }
    var found = new Evaluation(fixedToMoving, cost, gradient, parts.getFirst().compared());
    last = found;
    return found;
  }

  /** An estimate of the second derivatives at the last transform, row by row. */
  double[] curvature() {
    double[] sum = new double[parameters.count() * parameters.count()];
    for (int i = 0; i < weights.length; i++) {
      sum = Vectors.plus(sum, Vectors.times(terms.get(i).curvature(), weights[i]));
    }
    return sum;
  }
}
