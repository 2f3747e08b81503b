package org.isophase.job.label.internal;

import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * An atlas on the {@link Canvas}.
 *
 * @param values its standardised intensities, continued beyond its borders
 * @param codes its labels in the {@link Palette}, which also has a code for no coverage
 */
record Warped(float[] values, char[] codes) {
  private static final int CORNERS = 8;

  /** Reads an atlas's scan and labels, which may have a grid of their own, through a transform. */
  static Warped of(
      Canvas canvas,
      Transform scanToAtlas,
      ScalarImage image,
      Grid labelGrid,
      char[] labels,
      Workers workers) {
    Shape shape = canvas.grid().shape();
    int n = scanToAtlas.dimension();
    AffineTransform place = canvas.grid().indexToPhysical();
    var warped = new Warped(new float[shape.size()], new char[shape.size()]);
    workers.forRanges(
        shape.lines(0),
        50 * shape.length(0),
        (from, to) -> {
          var inImage = new Cell(image.grid());
          var inLabels = new Cell(labelGrid);
          double[] index = new double[3];
          double[] point = new double[3];
          double[] own = new double[n];
          double[] moved = new double[n];
          for (int at = from * shape.length(0); at < to * shape.length(0); at++) {
            index[0] = at % shape.length(0);
            index[1] = at / shape.length(0) % shape.length(1);
            index[2] = at / shape.stride(2);
            place.apply(index, point);
            System.arraycopy(point, 0, own, 0, n);
            scanToAtlas.apply(own, moved);
            System.arraycopy(moved, 0, point, 0, n);
            boolean covered = inImage.moveTo(point);
            warped.values[at] = inImage.value(image.values());
            warped.codes[at] =
                inLabels.moveTo(point) ? inLabels.label(labels) : covered ? 0 : Palette.NONE;
          }
        });
    return warped;
  }

  /** The eight voxels round a point, with their weights in a linear interpolation. */
  private static final class Cell {
    private final Shape shape;
    private final AffineTransform toIndex;
    private final double[] index = new double[3];
    private final int[] offsets = new int[CORNERS];
    private final float[] weights = new float[CORNERS];

    Cell(Grid grid) {
      shape = grid.withDimension(3).shape();
      toIndex = grid.withDimension(3).physicalToIndex();
    }

    /** Takes the voxels nearest to a point, and tells whether it lies in the field of view. */
    boolean moveTo(double[] point) {
      toIndex.apply(point, index);
      boolean inside = true;
      offsets[0] = 0;
      weights[0] = 1;
      for (int axis = 0, stride = 1; axis < 3; stride *= shape.length(axis++)) {
        int last = shape.length(axis) - 1;
        inside &= index[axis] >= -0.5 && index[axis] <= last + 0.5;
        double within = index[axis] > 0 ? Math.min(index[axis], last) : 0;
        int low = (int) within;
        float fraction = (float) (within - low);
        for (int corner = 0, half = 1 << axis; corner < half; corner++) {
          offsets[corner + half] = offsets[corner] + stride * Math.min(low + 1, last);
          offsets[corner] += stride * low;
          weights[corner + half] = weights[corner] * fraction;
          weights[corner] *= 1 - fraction;
        }
      }
      return inside;
    }

    float value(float[] values) {
      float sum = 0;
      for (int corner = 0; corner < CORNERS; corner++) {
        sum += weights[corner] * values[offsets[corner]];
      }
      return Float.isNaN(sum) ? 0 : sum;
    }

    /** The label with the most weight, which gives smoother borders than the nearest voxel's. */
    char label(char[] labels) {
      char best = 0;
      float most = 0;
      for (int corner = 0; corner < CORNERS && most <= 0.5f; corner++) {
        char label = labels[offsets[corner]];
        float sum = 0;
        for (int other = corner; other < CORNERS; other++) {
          sum += labels[offsets[other]] == label ? weights[other] : 0;
        }
        best = sum > most ? label : best;
        most = Math.max(most, sum);
      }
      return best;
    }
  }
}
