package org.isophase.image.metadata;

import java.util.List;
import java.util.Optional;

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
}
