package org.isophase.job.label.internal;

import org.isophase.engine.LabelCodes;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * An atlas on the {@link PaddedGrid}.
 *
 * @param values its standardised intensities, continued beyond its borders
 * @param codes its labels in the {@link LabelCodes}, which also has a code for no coverage
 * @param seconds where a voxel lies on a border between labels, the one on its other side
 * @param shares how much of a voxel that second label has, in 256ths
 */
record WarpedAtlas(float[] values, char[] codes, char[] seconds, byte[] shares) {
  private static final float WHOLE = 256;
  private static final int CORNERS = 8;

  /** Reads an atlas's scan and labels, which may have a grid of their own, through a transform. */
  static WarpedAtlas of(
      PaddedGrid padded,
      Transform scanToAtlas,
      ScalarImage image,
      Grid labelGrid,
      char[] labels,
      Workers workers) {
    Shape shape = padded.grid().shape();
    int n = scanToAtlas.dimension();
    AffineTransform place = padded.grid().indexToPhysical();
    int size = shape.size();
    var warped = new WarpedAtlas(new float[size], new char[size], new char[size], new byte[size]);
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
            if (inLabels.moveTo(point)) {
              inLabels.strongest(labels, warped, at);
            } else {
              warped.codes[at] = covered ? 0 : LabelCodes.NONE;
            }
          }
        });
    return warped;
  }

  /** The part of a voxel that its second label has, from 0 to a half. */
  float share(int at) {
    return Byte.toUnsignedInt(shares[at]) / WHOLE;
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

    /** Notes the two labels with the most weight, which place a border within the voxel. */
    void strongest(char[] labels, WarpedAtlas warped, int at) {
      float most = 0;
      float next = 0;
      for (int corner = 0; corner < CORNERS && most + next < 1 - 1 / WHOLE; corner++) {
        char label = labels[offsets[corner]];
        float sum = 0;
        for (int other = corner; other < CORNERS; other++) {
          sum += labels[offsets[other]] == label ? weights[other] : 0;
        }
        if (sum > most) {
          warped.seconds[at] = warped.codes[at];
          next = most;
          warped.codes[at] = label;
          most = sum;
        } else if (sum > next && label != warped.codes[at]) {
          warped.seconds[at] = label;
          next = sum;
        }
      }
      warped.shares[at] = (byte) Math.round(WHOLE * next / (most + next));
    }
  }
}
