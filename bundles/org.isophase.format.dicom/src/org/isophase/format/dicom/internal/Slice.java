package org.isophase.format.dicom.internal;

import java.util.List;
import java.util.Map;
import org.isophase.image.Vectors;

/**
 * One picture of a series: a frame of a file, or a tile of a mosaic.
 *
 * @param corner the offset of its first pixel in the frame
 * @param across the step from a pixel to the next in its row, in LPS
 * @param keys what it says of its turn among the pictures at its place
 * @param traits what it shows, by each of {@link Kinds}'s facets
 */
record Slice(
    int frame,
    int corner,
    double[] position,
    double[] across,
    double[] down,
    double slope,
    double intercept,
    Map<SortKey, double[]> keys,
    List<Kinds.Trait> traits) {
  /** The unit normal. */
  double[] normal() {
    return Vectors.unit(Vectors.cross(across, down));
  }

  /** Whether another picture is as fine and as oriented as this one. */
  boolean isParallel(Slice other) {
    return Vectors.distance(across, other.across) + Vectors.distance(down, other.down)
        <= 2e-3 * Vectors.length(across);
  }

  Slice tile(int otherCorner, double[] otherPosition) {
    return new Slice(
        frame, otherCorner, otherPosition, across, down, slope, intercept, keys, traits);
  }
}
