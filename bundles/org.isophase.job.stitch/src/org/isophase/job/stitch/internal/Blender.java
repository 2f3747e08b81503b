package org.isophase.job.stitch.internal;

import java.util.Optional;
import org.isophase.image.Region;
import org.isophase.image.Transform;
import org.isophase.tensor.Kernels;

/**
 * One channel of a block, onto which tiles are laid by cubic convolution. A tile's weight is the
 * square of its depth along each axis, so that it fades in with no step and no kink.
 */
final class Blender {
  /** A tile this near to a whole pixel is copied, which keeps its values exact. */
  private static final double WHOLE = 0.02;

  private static final int TAPS = 4;
  private static final int[] MARGIN = {TAPS, TAPS, 0};

  /** Over so many pixels a lens bends a line by less than a hundredth of one. */
  private static final int RUN = 16;

  /**
   * The depth of a pixel that lies on the very rim, which still counts where no other tile does.
   */
  static final double RIM = 0.01;

  private final Region block;
  private final float[] sums;
  private final float[] weights;

  Blender(Region block) {
    this.block = block;
    sums = new float[(int) block.voxels()];
    weights = new float[sums.length];
  }

  /** The weighted means, and a given value where no tile lies. */
  float[] finish(float fill) {
    for (int from = 0; from < sums.length; from += block.length(0)) {
      divide(from, from + block.length(0), fill);
    }
    return sums;
  }

  private void divide(int from, int to, float fill) {
    for (int i = from; i < to; i++) {
      sums[i] = weights[i] > 0 ? sums[i] / weights[i] : fill;
    }
  }

  /** Lays a tile whose first pixel lies at a point over a part of the block. */
  void addShifted(Corrected tile, double[] origin, Region part) {
    float[][] taps = new float[Tile.AXES][];
    float[][] ramps = new float[Tile.AXES][];
    int[] from = new int[Tile.AXES];
    for (int axis = 0; axis < Tile.AXES; axis++) {
      double back = -origin[axis];
      boolean whole = Math.abs(back - Math.rint(back)) < WHOLE;
      taps[axis] = whole ? new float[] {1} : taps(back - Math.floor(back), new float[TAPS]);
      from[axis] = part.start(axis) + (int) (whole ? Math.rint(back) : Math.floor(back) - 1);
      ramps[axis] = new float[part.length(axis)];
      for (int i = 0; i < ramps[axis].length; i++) {
        double at = part.start(axis) + i + back + 0.5;
        double depth = Math.max(RIM, Math.min(at, tile.pixels().tile().size()[axis] - at));
        ramps[axis][i] = (float) (depth * depth);
      }
    }
    int[] size = Triples.ints(k -> part.length(k) + taps[k].length - 1);
    float[] values = tile.within(Region.of(size).at(from));
    for (int axis = 0, stride = 1; axis < Tile.AXES; stride *= size[axis++]) {
      if (taps[axis].length > 1) {
        int runs = values.length / (stride * size[axis]);
        int run = stride * part.length(axis);
        float[] next = new float[runs * run];
        for (int i = 0; i < runs; i++) {
          Kernels.combine(values, i * stride * size[axis], stride, taps[axis], next, i * run, run);
        }
        values = next;
        size[axis] = part.length(axis);
      }
    }
    if (!tile.pixels().padding().isNone()) {
      addPadded(tile, origin, part, values);
      return;
    }
    for (int line = 0; line < size[1] * size[2]; line++) {
      int to =
          block.offset(
              part.start(0), part.start(1) + line % size[1], part.start(2) + line / size[1]);
      float across = ramps[1][line % size[1]] * ramps[2][line / size[1]];
      addRow(to, values, line * size[0], across, ramps[0]);
    }
  }

  private void addRow(int to, float[] values, int from, float across, float[] ramp) {
    float[] total = sums;
    float[] mass = weights;
    for (int x = 0; x < ramp.length; x++) {
      float value = values[from + x];
      if (!Float.isNaN(value)) {
        total[to + x] += across * ramp[x] * value;
        mass[to + x] += across * ramp[x];
      }
    }
  }

  /** Next to padding the nearest pixel is taken, since interpolation would mix the zeros in. */
  private void addPadded(Corrected tile, double[] origin, Region part, float[] interpolated) {
    ZeroPadding padding = tile.pixels().padding();
    int depth = tile.pixels().tile().size()[2];
    float[] nearest = tile.within(part.moved(Triples.negated(Triples.rounded(origin))));
    int[] size = part.lengths();
    for (int line = 0; line < size[1] * size[2]; line++) {
      int y = part.start(1) + line % size[1];
      int z = part.start(2) + line / size[1];
      double slice = Math.clamp(z - origin[2], 0, depth - 1);
      int own = (int) Math.round(slice);
      int reach = Math.abs(slice - own) < WHOLE ? 0 : TAPS / 2;
      double ramp = Math.pow(Math.min(slice + 0.5, depth - 0.5 - slice), 2);
      int to = block.offset(part.start(0), y, z);
      for (int x = 0, i = line * size[0]; x < size[0]; x++, i++) {
        double u = part.start(0) + x - origin[0];
        double weight = padding.weight(u, y - origin[1], own, reach);
        add(
            to + x,
            weight > ZeroPadding.FRINGE_WEIGHT ? interpolated[i] : nearest[i],
            (float) (weight * ramp));
      }
    }
  }

  /** The same through a transform to a picture, which is taken as straight along short runs. */
  void addWarped(Corrected tile, Transform back, Region part) {
    int[] size = tile.pixels().tile().size();
    ZeroPadding padding = tile.pixels().padding();
    Optional<Region> needed =
        source(back, part).intersection(tile.pixels().tile().box().grown(MARGIN));
    if (needed.isEmpty()) {
      return;
    }
    Region source = needed.get();
    float[] values = tile.within(source);
    int width = source.length(0);
    float[] across = new float[TAPS];
    float[] down = new float[TAPS];
    for (int y = part.start(1); y < part.end(1); y++) {
      int start = Math.floorDiv(part.start(0), RUN) * RUN;
      double[] from = back.apply(start, y, 0);
      double[] to = back.apply(start + RUN, y, 0);
      for (int x = part.start(0); x < part.end(0); x++) {
        if (x == start + RUN) {
          start = x;
          from = to;
          to = back.apply(start + RUN, y, 0);
        }
        double u = from[0] + (to[0] - from[0]) * (x - start) / RUN;
        double v = from[1] + (to[1] - from[1]) * (x - start) / RUN;
        double depthX = Math.min(u + 0.5, size[0] - 0.5 - u);
        double depthY = Math.min(v + 0.5, size[1] - 0.5 - v);
        if (depthX > 0 && depthY > 0) {
          int left = (int) Math.floor(u);
          int top = (int) Math.floor(v);
          taps(u - left, across);
          taps(v - top, down);
          int at = (top - 1 - source.start(1)) * width + left - 1 - source.start(0);
          float value = 0;
          for (int k = 0; k < TAPS; k++, at += width) {
            value +=
                down[k]
                    * (across[0] * values[at]
                        + across[1] * values[at + 1]
                        + across[2] * values[at + 2]
                        + across[3] * values[at + 3]);
          }
          double weight =
              padding.isNone() ? depthX * depthX * depthY * depthY : padding.weight(u, v, 0, 0);
          if (!padding.isNone() && weight <= ZeroPadding.FRINGE_WEIGHT) {
            value =
                values[
                    ((int) Math.round(v) - source.start(1)) * width
                        + (int) Math.round(u)
                        - source.start(0)];
          }
          add(block.offset(x, y, 0), value, (float) weight);
        }
      }
    }
  }

  /** The pixels of a tile that are read for a part of the block. */
  static Region source(Transform back, Region part) {
    int[] from = {Integer.MAX_VALUE, Integer.MAX_VALUE, 0};
    int[] to = {Integer.MIN_VALUE, Integer.MIN_VALUE, 1};
    for (int y = part.start(1); y < part.end(1) + RUN; y += RUN) {
      for (int x = part.start(0); x < part.end(0) + RUN; x += RUN) {
        int[] at = Triples.rounded(back.apply(x, y, 0));
        for (int k = 0; k < 2; k++) {
          from[k] = Math.min(from[k], at[k]);
          to[k] = Math.max(to[k], at[k]);
        }
      }
    }
    return Region.between(Tile.AXES, k -> from[k] - MARGIN[k], k -> to[k] + MARGIN[k]);
  }

  private void add(int at, float value, float weight) {
    if (!Float.isNaN(value)) {
      sums[at] += weight * value;
      weights[at] += weight;
    }
  }

  /** Keys's cubic, for the pixels from one before a point to two after it. */
  private static float[] taps(double t, float[] taps) {
    taps[0] = (float) (((2 - t) * t - 1) * t / 2);
    taps[1] = (float) (((3 * t - 5) * t * t + 2) / 2);
    taps[2] = (float) (((4 - 3 * t) * t + 1) * t / 2);
    taps[3] = (float) ((t - 1) * t * t / 2);
    return taps;
  }
}
