package org.isophase.api.format;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;

/**
 * How a file writes the coordinates of its points, so that they can be written back in that way.
 *
 * @param scale takes the file's numbers to millimetres in LPS, or to pixels
 * @param titles the names of the coordinates' columns, if it has columns
 * @param positions their places among all columns
 */
public record PointNotation(
    Measure measure, AffineTransform scale, List<String> titles, List<Integer> positions) {
  /** What the numbers count, and from where. */
  public enum Measure {
    /** The file does not say. They are read as millimetres, and written as x, y and z. */
    UNSTATED,
    /** Lengths in the image's space. */
    LENGTH,
    /** Voxels from the middle of the first. */
    INDEX,
    /** Pixels from the image's outer corner, as in ImageJ and QuPath. */
    PIXELS_FROM_CORNER,
    /** Lengths along the image's axes from that corner. */
    LENGTH_FROM_CORNER;

    /** Whether the numbers mean nothing without their image. */
    public boolean needsImage() {
      return this != UNSTATED && this != LENGTH;
    }
  }

  /** Copies the lists. */
  public PointNotation {
    titles = List.copyOf(titles);
    positions = List.copyOf(positions);
  }

  /** Numbers that need no scaling, in a file without columns. */
  public static PointNotation of(Measure measure, int dimension) {
    return new PointNotation(measure, AffineTransform.identity(dimension), List.of(), List.of());
  }

  /** Takes the file's numbers to LPS, given where the voxels of their image lie. */
  public AffineTransform toLps(AffineTransform indexToPhysical) {
    if (!measure.needsImage()) {
      return scale;
    }
    int n = scale.dimension();
    AffineTransform place = indexToPhysical.withDimension(n);
    double[] perPixel = new double[n];
    Arrays.setAll(
        perPixel,
        axis -> measure == Measure.LENGTH_FROM_CORNER ? 1 / Vectors.length(place.column(axis)) : 1);
    double start = measure == Measure.INDEX ? 0 : -0.5;
    return scale
        .then(AffineTransform.scaling(perPixel))
        .then(AffineTransform.translation(start, start).withDimension(n))
        .then(place);
  }
}
