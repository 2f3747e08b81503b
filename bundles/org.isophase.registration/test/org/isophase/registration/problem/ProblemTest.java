package org.isophase.registration.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Set;
import org.isophase.api.Guidance;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.ScalarImage;
import org.isophase.registration.metric.Metrics;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class ProblemTest {
  private static final Grid GRID = Grid.of(16, 16);
  private static final Scan SCAN = Scan.of(ScalarImage.of(GRID, i -> i % 7), Workers.SERIAL);
  private static final RegistrationRequest PAIR = RegistrationRequest.of(SCAN, SCAN, Model.AFFINE);
  private static final List<double[]> POINTS = List.of(new double[] {1, 2}, new double[] {9, 4});

  @Test
  void anotherStartKeepsTheTerms() {
    Problem problem =
        Problem.of(PAIR, Metrics.correlation()).and(Term.landmarks(POINTS, POINTS).weighted(0.5));
    AffineTransform shift = AffineTransform.translation(3, -1);

    Problem shifted = problem.from(shift);

    assertEquals(shift, shifted.pair().initial());
    assertEquals(List.of(1.0, 0.5), shifted.terms().stream().map(Term::weight).toList());
  }

  @Test
  void eachKindOfGuidanceWeighsAsMuchAsTheScans() {
    ScalarImage labels = ScalarImage.of(GRID, i -> i / 64);
    Guidance guidance =
        Guidance.NONE
            .withPair(SCAN, SCAN)
            .withLabels(labels, labels)
            .withLandmarks(PointPairs.of(POINTS, POINTS));

    List<Term> terms =
        Problem.guided(PAIR.withGuidance(guidance), Metrics.correlation(), Workers.SERIAL).terms();

    assertEquals(4, terms.stream().mapToDouble(Term::weight).sum(), 1e-9);
    assertInstanceOf(Term.Landmarks.class, terms.getLast());
  }

  @Test
  void aLabelThatOneMapLacksIsNotShared() {
    var maps =
        new Guidance.LabelMaps(
            ScalarImage.of(GRID, i -> i / 64), ScalarImage.of(GRID, i -> 2 + i / 64));

    assertEquals(Set.of(2f, 3f), maps.shared());
  }

  @Test
  void aLandmarkWithoutAPartnerIsRefused() {
    assertThrows(
        IllegalArgumentException.class, () -> Term.landmarks(POINTS, POINTS.subList(0, 1)));
  }
}
