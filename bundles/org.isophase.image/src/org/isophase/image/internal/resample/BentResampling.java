package org.isophase.image.internal.resample;

import java.util.Arrays;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

/**
 * Linear resampling through a field that has the target's own axes. A whole {@link RowBand} is
 * located first, in loops that become vector code, which leaves only the reading to each voxel. An
 * instance serves one thread.
 */
final class BentResampling {
  private final float[] source;
  private final Shape shape;
  private final ZeroCells blanks;
  private final LinearResampling careful;
  private final FieldBands[] bends;

  /** Along each axis: the index in the source plus 1, so that rounding to zero is rounding down. */
  private final float[][] places;

  /** The flat offset of the voxel before each place; negative unless it lies well inside. */
  private final int[] offsets;

  private final float[][] fractions;
  private final float[] result;

  private BentResampling(
      float[] source, Sampling map, FieldPath way, ZeroCells blanks, float fill) {
    this.source = source;
    this.blanks = blanks;
    careful = new LinearResampling(source, map, fill);
    shape = map.source();
    double[][] unbent = new double[3][];
    for (int axis = 0; axis < unbent.length; axis++) {
      unbent[axis] = way.unbent()[axis].clone();
      unbent[axis][3] += 1;
    }
    bends = new FieldBands[shape.rank()];
    Arrays.setAll(bends, axis -> new FieldBands(way, unbent, axis, map.target()));
    int capacity = RowBand.capacity(map.target());
    places = new float[shape.rank()][capacity];
    offsets = new int[capacity];
    fractions = new float[3][capacity];
    result = new float[capacity];
  }

  static void resample(
      float[] source,
      Sampling map,
      FieldPath way,
      float fill,
      Workers workers,
      LinearResampling.Sink sink) {
    ZeroCells blanks = ZeroCells.of(source, map.source(), map.target().size(), workers);
    RowBand.cover(
        map.target(),
        workers,
        () -> {
          var reader = new BentResampling(source, map, way, blanks, fill);
          return band -> sink.put(band.offset(), reader.read(band), band.size());
        });
  }

  private float[] read(RowBand band) {
    for (int axis = 0; axis < bends.length; axis++) {
      bends[axis].read(band, places[axis]);
      locate(axis, shape.length(axis), shape.stride(axis), axis > 0 ? -1 : 0, band.size());
    }
    int missed = gather(shape.stride(1), bends.length > 2 ? shape.stride(2) : 0, band.size());
    // Borders and gaps need more care.
    for (int k = 0; k < missed; k++) {
      int i = offsets[k];
      result[i] =
          careful.read(places[0][i] - 1, places[1][i] - 1, bends.length > 2 ? places[2][i] - 1 : 0);
    }
    return result;
  }

  /** Adds an axis to the offsets, of which some bits are kept: none for the first, or else all. */
  private void locate(int axis, int length, int stride, int kept, int count) {
    float[] place = places[axis];
    float[] fraction = fractions[axis];
    int[] flat = offsets;
    for (int i = 0; i < count; i++) {
      int whole = (int) place[i];
      fraction[i] = place[i] - whole;
      int before = flat[i] & kept;
      int outside = (before | whole - 1 | length - 1 - whole) & Integer.MIN_VALUE;
      flat[i] = before + (whole - 1) * stride | outside;
    }
  }

  /**
   * Reads the points that lie well inside and by no gap. Lists the others in place of the offsets,
   * and returns their number.
   */
  private int gather(int dy, int dz, int count) {
    float[] in = source;
    float[] out = result;
    int[] flat = offsets;
    float[] fx = fractions[0];
    float[] fy = fractions[1];
    float[] fz = fractions[2];
    int missed = 0;
    for (int i = 0; i < count; i++) {
      float value =
          flat[i] < 0
              ? Float.NaN
              : blanks.at(flat[i])
                  ? 0
                  : Trilinear.sample(in, flat[i], 1, dy, dz, fx[i], fy[i], fz[i]);
      out[i] = value;
      if (Float.isNaN(value)) {
        flat[missed++] = i;
      }
    }
    return missed;
  }
}
