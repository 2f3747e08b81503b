package org.isophase.report.view;

import java.util.Arrays;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Draws a field's steps on a slice, without its linear part. Colours are 0xRRGGBB. */
final class DeformationPainter {
  private static final int INK = 0xe6e63c;

  private final int width;

  /** How far the next voxel lies along each axis of the {@link #offsets}. */
  private final int[] strides;

  /** The steps in physical space, on the slice and one voxel beyond it. */
  private final float[][] offsets = new float[3][];

  private final double[] toPixels;

  /** Counted from the origin of space, the lines stay with the anatomy when the view moves. */
  private final double[] origin;

  /** Prepares a slice in space. Only the change of volume needs a second layer of steps. */
  DeformationPainter(DisplacementField field, Grid slice, boolean volumes, Workers workers) {
    width = slice.shape().length(0);
    Shape shape = Shape.of(width + 1, slice.shape().length(1) + 1, volumes ? 2 : 1);
    strides = new int[] {1, shape.stride(1), shape.stride(2)};
    Image steps =
        field
            .withLinear(AffineTransform.identity(3))
            .offsetsOn(new Grid(shape, slice.indexToPhysical()), workers);
    Arrays.setAll(offsets, axis -> steps.values(axis, 0, workers).values());
    toPixels = slice.physicalToIndex().linear();
    origin = slice.physicalToIndex().applyToVector(slice.indexToPhysical().offset());
  }

  /** A pixel of a square grid of the moving side, with lines so many pixels apart. */
  int grid(int pixel, double pitch, int background) {
    int at = pixel + pixel / width;
    int row = pixel / width;
    double distance =
        Math.min(
            offLine(origin[0] + pixel % width + step(0, at), pitch),
            offLine(origin[1] + row + step(1, at), pitch));
    return ColourMap.mix(ColourMap.mix(background, 0, 0.3), INK, Math.max(0, 1 - distance));
  }

  /** Blue for half the volume and red for twice, shaded by a level from 0 to 255. */
  int jacobian(int pixel, int level) {
    int at = pixel + pixel / width;
    double[][] slopes = {slopes(0, at), slopes(1, at), slopes(2, at)};
    double volume = Vectors.dot(slopes[0], Vectors.cross(slopes[1], slopes[2]));
    return ColourMap.diverging(Math.log(Math.max(volume, 0.5)) / Math.log(2), level);
  }

  /** How one coordinate of the moved pixel changes along the three axes. */
  private double[] slopes(int axis, int at) {
    double here = step(axis, at);
    double[] slopes = new double[3];
    for (int along = 0; along < 3; along++) {
      slopes[along] = step(axis, at + strides[along]) - here + (along == axis ? 1 : 0);
    }
    return slopes;
  }

  /** In pixels. */
  private double step(int axis, int at) {
    return toPixels[3 * axis] * offsets[0][at]
        + toPixels[3 * axis + 1] * offsets[1][at]
        + toPixels[3 * axis + 2] * offsets[2][at];
  }

  private static double offLine(double place, double pitch) {
    return Math.abs(place - pitch * Math.rint(place / pitch));
  }
}
