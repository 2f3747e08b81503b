package org.isophase.image;

import java.util.Arrays;
import org.isophase.tensor.Shape;

/**
 * Linear resampling of rows through a field that has the target's own axes. Whole rows are located
 * first, in loops that become vector code, which leaves only the reading to each voxel. An instance
 * serves one thread.
 */
final class BentResampling {
  private final float[] source;
  private final Shape shape;
  private final LinearResampling careful;
  private final FieldRows[] bends;
  private final double[] matrix;
  private final double[] origin;
  private final float[][] ramps;

  /** Along each axis: the index in the source plus 1, so that rounding to zero is rounding down. */
  private final float[][] places;

  private final float[][] fractions;

  /** The flat offset of the voxel before each place; negative unless it lies well inside. */
  private final int[] offsets;

  private final int[] missed;
  private final float[] result;

  BentResampling(float[] source, IndexMap map, IndexMap.Detour way, LinearResampling careful) {
    this.source = source;
    this.careful = careful;
    shape = map.source();
    int length = map.target().length(0);
    bends = way.rows(length);
    AffineTransform unbent = way.into().then(way.onward());
    matrix = unbent.linear();
    origin = unbent.offset();
    ramps = new float[3][length];
    for (int axis = 0; axis < 3; axis++) {
      for (int x = 0; x < length; x++) {
        ramps[axis][x] = (float) (x * matrix[3 * axis]);
      }
    }
    places = new float[3][length];
    Arrays.fill(places[2], 1);
    fractions = new float[3][length];
    offsets = new int[length];
    missed = new int[length];
    result = new float[length];
  }

  /** The values of the row at y and z, in an array that is used again. */
  float[] row(int y, int z) {
    for (int axis = 0; axis < shape.rank(); axis++) {
      double start = 1 + origin[axis] + matrix[3 * axis + 1] * y + matrix[3 * axis + 2] * z;
      bends[axis].read(y, z, (float) start, ramps[axis], places[axis]);
      locate(places[axis], shape.length(axis), shape.stride(axis), axis > 0 ? -1 : 0, fractions[axis]);
    }
    int count = gather();
    // Borders and gaps need more care.
    for (int k = 0; k < count; k++) {
      int x = missed[k];
      result[x] = careful.read(places[0][x] - 1, places[1][x] - 1, places[2][x] - 1);
    }
    return result;
  }

  /** Adds one axis to the offsets, or begins them if no bit is to be kept. */
  private void locate(float[] place, int length, int stride, int kept, float[] fraction) {
    int[] flat = offsets;
    for (int x = 0; x < flat.length; x++) {
      int whole = (int) place[x];
      fraction[x] = place[x] - whole;
      int before = flat[x] & kept;
      int outside = (before | whole - 1 | length - 1 - whole) & Integer.MIN_VALUE;
      flat[x] = before + (whole - 1) * stride | outside;
    }
  }

  /** Reads the points that lie well inside and by no gap. Lists the others, and counts them. */
  private int gather() {
    float[] in = source;
    float[] out = result;
    int[] flat = offsets;
    float[] fx = fractions[0];
    float[] fy = fractions[1];
    float[] fz = fractions[2];
    int dy = shape.length(0);
    int dz = shape.rank() > 2 ? shape.stride(2) : 0;
    int count = 0;
    for (int x = 0; x < out.length; x++) {
      float value =
          flat[x] < 0 ? Float.NaN : Trilinear.sample(in, flat[x], 1, dy, dz, fx[x], fy[x], fz[x]);
      out[x] = value;
      if (Float.isNaN(value)) {
        missed[count++] = x;
      }
    }
    return count;
  }
}
