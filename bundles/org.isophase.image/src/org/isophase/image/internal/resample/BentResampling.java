package org.isophase.image.internal.resample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Trilinear;
import org.isophase.tensor.Workers;

/**
 * Linear resampling through a field that has the target's own axes. A whole {@link RowBand} is
 * located first, in loops that become vector code, which leaves only the reading to each voxel. An
 * instance serves one thread.
 */
final class BentResampling {
  /** The offset of a kept voxel that lies outside. */
  private static final int OUTSIDE = -1;

  /** So many voxels are read in one call. A command optimises a loop only after many calls. */
  private static final int RUN = 512;

  private final Shape shape;
  private final FieldBands[] bends;

  /** Along each axis: the index in the source plus 1, so that rounding to zero is rounding down. */
  private final float[][] places;

  private final Cells cells;

  /**
   * Where a band's voxels lie among the source's.
   *
   * @param offsets of the voxel before each place; negative unless it lies well inside
   * @param fractions along each axis, how far each place lies beyond that voxel
   * @param rims where the offset is negative, the {@link #places}
   */
  record Cells(int[] offsets, float[][] fractions, float[][] rims) {}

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
    cells = new Cells(new int[capacity], new float[3][capacity], places);
  }

  /** Each band is located once for all sources, and for all calls if the sampling is reused. */
  static void resample(
      List<float[]> sources,
      Sampling map,
      FieldPath way,
      float fill,
      Workers workers,
      List<LinearResampling.Sink> sinks) {
    Shape shape = map.source();
    List<ZeroCells> blanks =
        sources.stream()
            .map(source -> ZeroCells.of(source, shape, map.target().size(), workers))
            .toList();
    RowBand.cover(
        map.target(),
        workers,
        () -> {
          Function<RowBand, Cells> locator = locator(map, way);
          List<LinearResampling> careful =
              sources.stream().map(source -> new LinearResampling(source, map, fill)).toList();
          float[] result = new float[RowBand.capacity(map.target())];
          int[] missed = new int[result.length];
          return band -> {
            Cells located = locator.apply(band);
            for (int i = 0; i < sources.size(); i++) {
              int count = 0;
              for (int from = 0; from < band.size(); from += RUN) {
                int to = Math.min(from + RUN, band.size());
                count =
                    gather(
                        located,
                        shape,
                        sources.get(i),
                        blanks.get(i),
                        fill,
                        from,
                        to,
                        result,
                        missed,
                        count);
              }
              readBorders(located, shape, careful.get(i), missed, count, result);
              sinks.get(i).put(band.offset(), result, band.size());
            }
          };
        });
  }

  /** It serves one thread. */
  private static Function<RowBand, Cells> locator(Sampling map, FieldPath way) {
    if (!map.isReused()) {
      return new BentResampling(map, way)::locate;
    }
    List<BentResampling> made = new ArrayList<>();
    return band ->
        map.kept()
            .computeIfAbsent(
                band.offset(),
                _ -> {
                  if (made.isEmpty()) {
                    made.add(new BentResampling(map, way));
                  }
                  return made.getFirst().keep(band);
                });
  }

  /** Cells in arrays of their own, in which the rims take the room of the unused fractions. */
  private Cells keep(RowBand band) {
    locate(band);
    int[] offsets = Arrays.copyOf(cells.offsets, band.size());
    float[][] parts = new float[3][];
    Arrays.setAll(parts, axis -> Arrays.copyOf(cells.fractions[axis], offsets.length));
    for (int from = 0; from < offsets.length; from += band.length()) {
      keepRims(offsets, parts, from, from + band.length());
    }
    return new Cells(offsets, parts, parts);
  }

  private void keepRims(int[] offsets, float[][] parts, int from, int to) {
    for (int i = from; i < to; i++) {
      if (offsets[i] < 0) {
        offsets[i] = Integer.MIN_VALUE;
        for (int axis = 0; axis < places.length; axis++) {
          float place = places[axis][i];
          parts[axis][i] = place;
          offsets[i] = place < 0 || place > shape.length(axis) + 1 ? OUTSIDE : offsets[i];
        }
      }
    }
  }

  private Cells locate(RowBand band) {
    for (int axis = 0; axis < bends.length; axis++) {
      bends[axis].read(band, places[axis]);
      locate(axis, shape.length(axis), shape.stride(axis), axis > 0 ? -1 : 0, band.size());
    }
    return cells;
  }

  /** Reads so many of the missed voxels, which lie outside, at a border or beside a gap. */
  private static void readBorders(
      Cells cells, Shape shape, LinearResampling careful, int[] missed, int count, float[] out) {
    boolean volume = shape.rank() > 2;
    int nx = shape.length(0);
    int ny = shape.length(1);
    float[][] rims = cells.rims;
    float[][] fractions = cells.fractions;
    for (int k = 0; k < count; k++) {
      int i = missed[k];
      int at = cells.offsets[i];
      out[i] =
          at < 0
              ? careful.read(rims[0][i] - 1, rims[1][i] - 1, volume ? rims[2][i] - 1 : 0)
              : careful.read(
                  at % nx + fractions[0][i],
                  at / nx % ny + fractions[1][i],
                  at / nx / ny + fractions[2][i]);
    }
  }

  /** Adds an axis to the offsets, of which some bits are kept: none for the first, or else all. */
  private void locate(int axis, int length, int stride, int kept, int count) {
    float[] place = places[axis];
    float[] fraction = cells.fractions[axis];
    int[] flat = cells.offsets;
    for (int i = 0; i < count; i++) {
      int whole = (int) place[i];
      fraction[i] = place[i] - whole;
      int before = flat[i] & kept;
      int outside = (before | whole - 1 | length - 1 - whole) & Integer.MIN_VALUE;
      flat[i] = before + (whole - 1) * stride | outside;
    }
  }

  /**
   * Reads the points that lie well inside and by no gap. Lists the others after those before, and
   * returns the number of all.
   */
  private static int gather(
      Cells cells,
      Shape shape,
      float[] in,
      ZeroCells blanks,
      float fill,
      int from,
      int to,
      float[] out,
      int[] others,
      int before) {
    int dy = shape.stride(1);
    int dz = shape.rank() > 2 ? shape.stride(2) : 0;
    int[] flat = cells.offsets;
    float[] fx = cells.fractions[0];
    float[] fy = cells.fractions[1];
    float[] fz = cells.fractions[2];
    // Only kept cells tell the outside from the borders.
    float outside = cells.rims == cells.fractions ? fill : Float.NaN;
    int listed = before;
    for (int i = from; i < to; i++) {
      float value =
          flat[i] < 0
              ? flat[i] == OUTSIDE ? outside : Float.NaN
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
