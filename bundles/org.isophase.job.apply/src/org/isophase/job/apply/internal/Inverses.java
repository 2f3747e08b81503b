package org.isophase.job.apply.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Remedy;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/** Undoes transforms of any kind. */
final class Inverses {
  private static final int MOST_STEPS = 50;
  private static final String REMEDY = "register with fixed and moving swapped";

  private Inverses() {}

  /** The inverse for images. A spline or a chain is first sampled on the fixed grid. */
  static Transform of(Transform mapping, Optional<Grid> fixed, Path file, Workers workers)
      throws InputException {
    if (mapping instanceof AffineTransform affine) {
      if (affine.isInvertible()) {
        return affine.inverse();
      }
    } else if (field(mapping, fixed, file, workers) instanceof DisplacementField field
        && field.leastJacobian(workers) > 0) {
      return field.inverse(workers);
    }
    throw new InputException(file, "the transform has no inverse", REMEDY);
  }

  /** A deformation as a field. */
  static DisplacementField field(
      Transform mapping, Optional<Grid> fixed, Path file, Workers workers) throws InputException {
    if (mapping instanceof DisplacementField field) {
      return field;
    }
    Grid grid =
        fixed.orElseThrow(
            () ->
                new InputException(
                    file,
                    "this deformation has no grid of its own",
                    Remedy.of("name the fixed image").with("fixed")));
    return DisplacementField.sampled(mapping, grid.withDimension(mapping.dimension()), workers);
  }

  /** The points that a mapping takes to these, by Newton's method with halved steps. */
  static PointTable of(Transform mapping, PointTable points, Path file) throws InputException {
    List<double[]> sources = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      int number = i + 1;
      sources.add(
          solve(mapping, points.point(i))
              .orElseThrow(
                  () ->
                      new InputException(
                          file, "the transform has no inverse at point " + number, REMEDY)));
    }
    return PointTable.of(sources)
        .withColumns(
            points.columns(), IntStream.range(0, points.size()).mapToObj(points::cells).toList());
  }

  private static Optional<double[]> solve(Transform mapping, double[] goal) {
    int n = goal.length;
    double tolerance = 1e-9 * (1e-3 + Vectors.length(goal));
    double[] point = goal;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] miss = Vectors.minus(goal, mapping.apply(point));
      if (Vectors.length(miss) <= tolerance) {
        return Optional.of(point);
      }
      double[] slopes = new double[n * n];
      for (int axis = 0; axis < n; axis++) {
        double[] beside = point.clone();
        beside[axis] += 100 * tolerance;
        double[] change = Vectors.minus(mapping.apply(beside), mapping.apply(point));
        for (int row = 0; row < n; row++) {
          slopes[row * n + axis] = change[row] / (100 * tolerance);
        }
      }
      if (!Double.isFinite(Vectors.length(slopes))
          || !AffineTransform.of(slopes, new double[n]).isInvertible()) {
        break;
      }
      double[] move = AffineTransform.of(slopes, new double[n]).inverse().apply(miss);
      for (int cut = 0;
          cut < 8
              && Vectors.distance(goal, mapping.apply(Vectors.plus(point, move)))
                  > Vectors.length(miss);
          cut++) {
        move = Vectors.times(move, 0.5);
      }
      point = Vectors.plus(point, move);
    }
    return Optional.empty();
  }
}
