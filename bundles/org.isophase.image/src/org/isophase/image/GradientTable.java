package org.isophase.image;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The diffusion weighting of each frame of a series. The arrays must not change.
 *
 * @param directions in LPS, with the lengths that the file gave them; zero without weighting
 * @param bValues in s/mm², if they are known
 */
public record GradientTable(List<double[]> directions, Optional<double[]> bValues) {
  /** Checks that the parts fit. */
  public GradientTable {
    directions = List.copyOf(directions);
    if (directions.stream().anyMatch(direction -> direction.length != 3)
        || bValues.isPresent() && bValues.get().length != directions.size()) {
      throw new IllegalArgumentException("Each frame needs three components and one b-value");
    }
  }

  /** The number of frames. */
  public int size() {
    return directions.size();
  }

  /** See {@link Reorientation#mapped(GradientTable, AffineTransform)}. */
  public GradientTable mapped(AffineTransform change) {
    return Reorientation.mapped(this, change);
  }

  /** See {@link Reorientation#turned}. */
  public GradientTable turned(IntFunction<Transform> targetToSource, LargeGrid target) {
    return Reorientation.turned(this, targetToSource, target);
  }
}
