package org.isophase.format.dicom.internal;

import org.isophase.image.Vectors;

/**
 * One picture of a series: a frame of a file, or a tile of a mosaic.
 *
 * @param corner the offset of its first pixel in the frame
 * @param across the step from a pixel to the next in its row, in LPS
 * @param order what sorts pictures at one place into time
 */
record Slice(
    int frame,
    int corner,
    double[] position,
    double[] across,
    double[] down,
    double slope,
    double intercept,
    double[] order) {
  /** The unit normal. */
  double[] normal() {
    return Vectors.unit(Vectors.cross(across, down));
  }

  Slice moved(int otherCorner, double[] offset) {
    return new Slice(
        frame, otherCorner, Vectors.plus(position, offset), across, down, slope, intercept, order);
  }
}
