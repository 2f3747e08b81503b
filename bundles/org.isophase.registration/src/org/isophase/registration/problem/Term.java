package org.isophase.registration.problem;

import java.util.List;
import org.isophase.api.Scan;
import org.isophase.registration.metric.Metric;

/**
 * One part of the cost of a transform. Every term is a log-likelihood, so a weight of 1 suits any
 * units and any noise. Masks belong to the scans.
 */
public sealed interface Term {
  /** A factor on the term's cost. */
  double weight();

  /** This term with another weight. */
  Term weighted(double factor);

  /** Two scans under a metric. */
  static Term images(Scan fixed, Scan moving, Metric metric) {
    return new Images(fixed, moving, metric, 1);
  }

  /** Points of the fixed space, and where each lies in the moving one. */
  static Term landmarks(List<double[]> points, List<double[]> partners) {
    return new Landmarks(points, partners, 1);
  }

  /** Two scans under a metric. */
  record Images(Scan fixed, Scan moving, Metric metric, double weight) implements Term {
    @Override
    public Term weighted(double factor) {
      return new Images(fixed, moving, metric, factor);
    }
  }

  /** Pairs of corresponding points. */
  record Landmarks(List<double[]> points, List<double[]> partners, double weight) implements Term {
    /** Checks that each point has a partner. */
    public Landmarks {
      if (points.isEmpty() || points.size() != partners.size()) {
        throw new IllegalArgumentException(
            "Landmarks come in pairs, got " + points.size() + " and " + partners.size());
      }
    }

    @Override
    public Term weighted(double factor) {
      return new Landmarks(points, partners, factor);
    }
  }
}
