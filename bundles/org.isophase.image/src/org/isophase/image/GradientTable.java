package org.isophase.image;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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

  /** This table with every direction taken through the linear part of a transform. */
  public GradientTable mapped(AffineTransform change) {
    return new GradientTable(directions.stream().map(change::applyToVector).toList(), bValues);
  }

  /**
   * The table of a series that was resampled onto a grid, through a transform for each frame. The
   * scanner's gradient stayed where it was while the head turned, so it goes back through that turn
   * with the frame. One direction serves a whole frame, so a deformation gives its mean turn.
   */
  public GradientTable turned(IntFunction<Transform> targetToSource, LargeGrid target) {
    return new GradientTable(
        IntStream.range(0, size())
            .mapToObj(
                frame ->
                    Reorientation.meanTurn(targetToSource.apply(frame), target)
                        .applyToVector(directions.get(frame)))
            .toList(),
        bValues);
  }
}
