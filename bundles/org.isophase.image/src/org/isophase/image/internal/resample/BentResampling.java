package org.isophase.image.internal.resample;

import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

/**
 * Linear resampling through a field that has the target's own axes. A whole {@link RowBand} is
 * located first, in loops that become vector code, which leaves only the reading to each voxel. An
 * instance serves one thread.
 */
final class BentResampling {
  private final Shape shape;
  private final FieldBands[] bends;

  /** Along each axis: the index in the source plus 1, so that rounding to zero is rounding down. */
  private final float[][] places;

  /** The flat offset of the voxel before each place; negative unless it lies well inside. */
  private final int[] offsets;

  private final float[][] fractions;
  private final float[] result;

  /** The voxels of the band that need more care. */
  private final int[] missed;

  private BentResampling(Sampling map, FieldPath way) {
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
    missed = new int[capacity];
  }

  /** Each band is located once for all sources. */
  static void resample(
      List<float[]> sources,
      Sampling map,
      FieldPath way,
      float fill,
      Workers workers,
      List<LinearResampling.Sink> sinks) {
    List<ZeroCells> blanks =
        sources.stream()
            .map(source -> ZeroCells.of(source, map.source(), map.target().size(), workers))
            .toList();
    RowBand.cover(
        map.target(),
        workers,
        () -> {
          var reader = new BentResampling(map, way);
          List<LinearResampling> careful =
              sources.stream().map(source -> new LinearResampling(source, map, fill)).toList();
          return band -> {
            reader.locate(band);
            for (int i = 0; i < sources.size(); i++) {
              reader.readBorders(
                  careful.get(i), reader.gather(sources.get(i), blanks.get(i), band.size()));
              sinks.get(i).put(band.offset(), reader.result, band.size());
            }
          };
        });
  }

  private void locate(RowBand band) {
    for (int axis = 0; axis < bends.length; axis++) {
      bends[axis].read(band, places[axis]);
      locate(axis, shape.length(axis), shape.stride(axis), axis > 0 ? -1 : 0, band.size());
    }
  }

  /** Reads so many of the missed voxels, which lie outside, at a border or beside a gap. */
  private void readBorders(LinearResampling careful, int count) {
    float[] x = places[0];
    float[] y = places[1];
    float[] z = places[places.length - 1];
    boolean volume = places.length > 2;
    for (int k = 0; k < count; k++) {
      int i = missed[k];
      result[i] = careful.read(x[i] - 1, y[i] - 1, volume ? z[i] - 1 : 0);
    }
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
   * Reads the points that lie well inside and by no gap. Lists the others, and returns their
   * number.
   */
  private int gather(float[] in, ZeroCells blanks, int count) {
    int dy = shape.stride(1);
    int dz = bends.length > 2 ? shape.stride(2) : 0;
    float[] out = result;
    int[] flat = offsets;
    float[] fx = fractions[0];
    float[] fy = fractions[1];
    float[] fz = fractions[2];
    int[] others = missed;
    int listed = 0;
    for (int i = 0; i < count; i++) {
      float value =
          flat[i] < 0
              ? Float.NaN
              : blanks.at(flat[i])
                  ? 0
                  : Trilinear.sample(in, flat[i], 1, dy, dz, fx[i], fy[i], fz[i]);
      out[i] = value;
      if (Float.isNaN(value)) {
        others[listed++] = i;
      }
    }
    return listed;
  }
}
