package org.isophase.registration.problem;

import java.util.List;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.metric.Metric;
import org.isophase.tensor.Workers;

/**
 * What is to be solved: weighted terms, and a start. The first term's scans set the levels and the
 * grid of a field. Immutable.
 *
 * @param pair the first term's scans with the start, which know the spacings that suit them
 * @param terms the terms; the first is of images
 */
public record Problem(RegistrationRequest pair, List<Term> terms) {

  /** Two scans under a metric, from their headers' alignment. */
  public static Problem of(Scan fixed, Scan moving, Metric metric) {
    return of(RegistrationRequest.of(fixed, moving, Model.DEFORMABLE), metric);
  }

  /** A request's scans under a metric, from its initial transform. */
  public static Problem of(RegistrationRequest request, Metric metric) {
    return new Problem(request, List.of(Term.images(request.fixed(), request.moving(), metric)));
  }

  /** The same with the request's further pairs, label maps and landmarks as further terms. */
  public static Problem guided(RegistrationRequest request, Metric metric, Workers workers) {
    Problem problem = of(request, metric);
    for (Term term : Guides.terms(request.guidance(), metric, workers)) {
      problem = problem.and(term);
    }
    return problem;
  }

  /** This problem and one more term. */
  public Problem and(Term term) {
    return new Problem(pair, Stream.concat(terms.stream(), Stream.of(term)).toList());
  }

  /** This problem from another start: an affine transform or a displacement field. */
  public Problem from(Transform start) {
    if (start instanceof AffineTransform affine) {
      return new Problem(pair.withInitial(affine), terms);
    }
    if (start instanceof DisplacementField field) {
      return new Problem(pair.withInitial(field), terms);
    }
    throw new IllegalArgumentException("A start is affine or a field, got " + start);
  }

  /** What one of the terms compares at a spacing. */
  public List<ImagePair> features(Term.Images term, double spacing, Workers workers) {
    return term.metric().features(pair.withScans(term.fixed(), term.moving()), spacing, workers);
  }
}
