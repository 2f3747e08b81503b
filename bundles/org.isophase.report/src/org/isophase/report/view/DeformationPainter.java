package org.isophase.report.view;

import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;

/** Draws a field's steps on a slice, without its linear part. Colours are 0xRRGGBB. */
final class DeformationPainter {
  private static final int INK = 0xe6e63c;

  private final Grid slice;
  private final DisplacementField toPixels;
  private final double pitch;

  /** Prepares to draw grid lines this many pixels apart. */
  DeformationPainter(DisplacementField field, Grid slice, double pitch) {
    this.slice = slice;
    this.pitch = pitch;
    // Counted from the origin of space, the lines stay with the anatomy when the view moves.
    this.toPixels =
        field.withLinear(
            AffineTransform.of(slice.physicalToIndex().linear(), new double[slice.dimension()]));
  }

  /** A pixel of a square grid of the moving side, over a background. */
  int grid(int pixel, int background) {
    double[] place = toPixels.apply(point(pixel));
    double distance = Math.min(offLine(place[0]), offLine(place[1]));
    return ColourMap.mix(ColourMap.mix(background, 0, 0.3), INK, Math.max(0, 1 - distance));
  }

  /** Blue for half the volume and red for twice, shaded by a level from 0 to 255. */
  int jacobian(int pixel, int level) {
    int n = slice.dimension();
    double[] point = point(pixel);
    double[] place = toPixels.apply(point);
    double[] slopes = new double[n * n];
    for (int axis = 0; axis < n; axis++) {
      double[] beside = toPixels.apply(Vectors.plus(point, slice.indexToPhysical().column(axis)));
      System.arraycopy(Vectors.minus(beside, place), 0, slopes, n * axis, n);
    }
    double change =
        Math.clamp(
            Math.log(Math.max(1e-3, AffineTransform.of(slopes, place).determinant())) / Math.log(2),
            -1,
            1);
    int pale = 150 + 2 * level / 5;
    return ColourMap.mix(pale * 0x10101, change > 0 ? pale << 16 : pale, Math.abs(change));
  }

  private double offLine(double place) {
    return Math.abs(place - pitch * Math.rint(place / pitch));
  }

  private double[] point(int pixel) {
    double[] index = new double[slice.dimension()];
    index[0] = pixel % slice.shape().length(0);
    index[1] = pixel / slice.shape().length(0);
    return slice.indexToPhysical().apply(index);
  }
}
