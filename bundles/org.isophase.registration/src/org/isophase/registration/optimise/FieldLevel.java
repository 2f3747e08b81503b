package org.isophase.registration.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.registration.metric.Cells;
import org.isophase.registration.metric.DenseCost;
import org.isophase.registration.metric.Forces;
import org.isophase.registration.metric.ImagePair;
import org.isophase.registration.model.MidpointField;
import org.isophase.registration.problem.Problem;
import org.isophase.registration.problem.Term;
import org.isophase.tensor.Workers;

/** A problem at one resolution, which gives the forces on any field. It serves one caller. */
final class FieldLevel {
  private final Cells cells;
  private final List<Comparison> comparisons = new ArrayList<>();
  private final float[] fixed;
  private final float[] moving;
  private final Workers workers;

  private record Comparison(ImagePair images, DenseCost cost, double weight) {}

  FieldLevel(Problem problem, double spacing, double side, Workers workers) {
    this.workers = workers;
    Grid scan = problem.pair().fixed().pyramid().nearest(spacing, workers).grid();
    double[] spacings =
        Arrays.stream(scan.spacings()).map(own -> own > spacing / 1.1 ? own : spacing).toArray();
    cells =
        Cells.of(
            Arrays.equals(spacings, scan.spacings()) ? scan : scan.withSpacing(spacings),
            side * spacing);
    fixed = new float[cells.voxels().shape().size()];
    moving = new float[fixed.length];
    for (Term term : problem.terms()) {
      if (term instanceof Term.Images images) {
        DenseCost cost = images.metric().denseCost(cells, workers);
        List<ImagePair> features = problem.features(images, spacing, workers);
        for (ImagePair feature : features) {
          comparisons.add(new Comparison(feature, cost, term.weight() / features.size()));
        }
      }
    }
  }

  Cells cells() {
    return cells;
  }

  /** The forces on a field, which hold until the next call. */
  Forces forces(MidpointField field) {
    var toFixed = new Resampler(cells.voxels(), field.toFixed(), Interpolation.LINEAR);
    var toMoving = new Resampler(cells.voxels(), field.toMoving(workers), Interpolation.LINEAR);
    Forces sum = null;
    for (Comparison each : comparisons) {
      toFixed.resample(each.images.fixed(), Float.NaN, fixed, workers);
      toMoving.resample(each.images.moving(), Float.NaN, moving, workers);
      Forces own = each.cost.compare(fixed, moving);
      // A lone term's arrays serve as they are.
      sum =
          comparisons.size() == 1
              ? own
              : (sum == null ? Forces.none(cells) : sum).add(own, each.weight);
    }
    return Objects.requireNonNull(sum);
  }
}
