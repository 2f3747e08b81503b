package org.isophase.method.cpcm.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.tensor.Workers;

/**
 * The paper's loop: a shift, a rotation about the first axis, a shift, a rotation about the second,
 * and so on.
 */
final class Alternation {
  private static final int IDLE_STEPS = 6;

  /** An update below this many voxels counts as none. */
  private static final double NOTHING = 0.02;

  private final CpcmLevel level;
  private final List<Cylinder> cylinders;

  /**
   * Where a loop ended.
   *
   * @param updates how far each step moved the content, in voxels
   */
  record Run(AffineTransform fixedToMoving, double score, double[] updates) {}

  /** The columns of {@code axes} are the three axes; a picture has only its normal. */
  Alternation(
      CpcmLevel level, AffineTransform axes, Cylinder.Estimator estimator, Workers workers) {
    this.level = level;
    AffineTransform next = Rotations.ofQuaternion(1, 1, 1, 1);
    List<AffineTransform> orientations =
        axes.dimension() == 2
            ? List.of(axes)
            : List.of(next.then(axes), next.then(next).then(axes), axes);
    cylinders =
        orientations.stream()
            .map(orientation -> new Cylinder(level, orientation, estimator, workers))
            .toList();
  }

  /**
   * Rotations alone. While the centres lie together, a shift would only lock onto the strongest
   * feature.
   */
  AffineTransform turned(AffineTransform start, Workers workers) {
    AffineTransform estimate = start;
    for (int step = 0; step < 3 * cylinders.size(); step++) {
      AffineTransform update =
          cylinders.get(step % cylinders.size()).update(estimate, true, workers);
      estimate = update.taking(level.centre(), level.centre()).then(estimate);
    }
    return estimate;
  }

  Run run(AffineTransform start, int maxSteps, boolean subVoxel, Workers workers) {
    AffineTransform estimate = start;
    double[] updates = new double[maxSteps];
    List<AffineTransform> visited = new ArrayList<>();
    int step = 0;
    for (int idle = 0;
        step < maxSteps && idle < Math.min(IDLE_STEPS, 2 * cylinders.size());
        step++) {
      // Back at the same pose after whole rounds, the loop would only repeat itself.
      if (step % (2 * cylinders.size()) == 0 && !isNew(estimate, visited)) {
        break;
      }
      AffineTransform update =
          step % 2 == 0
              ? level.update(estimate, subVoxel, workers)
              : cylinders.get(step / 2 % cylinders.size()).update(estimate, subVoxel, workers);
      updates[step] = level.distance(update, AffineTransform.identity(start.dimension()));
      idle = updates[step] < NOTHING ? idle + 1 : 0;
      estimate = update.then(estimate);
    }
    return new Run(estimate, level.score(estimate, workers), Arrays.copyOf(updates, step));
  }

  private boolean isNew(AffineTransform estimate, List<AffineTransform> visited) {
    boolean isNew =
        visited.stream().allMatch(earlier -> level.distance(earlier, estimate) >= NOTHING);
    visited.add(estimate);
    return isNew;
  }
}
