package org.isophase.tensor.internal;

import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. No fused multiply-add: it would round unlike the scalar loops. */
public final class VectorKernels implements KernelSet {
  private static final VectorSpecies<Float> WIDEST = FloatVector.SPECIES_PREFERRED;

  /**
   * Every 64-bit processor has this width; two such vectors make the partial sums of a dot product.
   */
  private static final VectorSpecies<Float> NARROW = FloatVector.SPECIES_128;

  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

  /** A line that strays from the rows by more for each point has too short runs. */
  private static final long MOST_DRIFT = (long) (0.45 * VOXEL);

  private static final long FRACTION = VOXEL - 1;
  private static final int PACE_BITS = 44;

  /** Moving a vector on by a lane is quicker than loading it again, and costs its last lane. */
  private static final VectorShuffle<Float> NEXT = VectorShuffle.iota(WIDEST, 1, 1, true);

  private static final int LAST_LANE = WIDEST.length() - 2;

  /**
   * These take turns between two narrow vectors' lanes: the first two of each, and the last two.
   */
  private static final FloatVector FIRSTS =
      FloatVector.fromArray(NARROW, new float[] {0, 4, 1, 5}, 0);

  private static final FloatVector LASTS = FIRSTS.add(2);

  private static final ScalarKernels REMAINDER = new ScalarKernels();

  @Override
  public void combine(
      float[] in, int from, int stride, float[] weights, float[] out, int to, int length) {
    int width = WIDEST.length();
    if (length < width) {
      REMAINDER.combine(in, from, stride, weights, out, to, length);
      return;
    }
    int whole = length - length % (4 * width);
    for (int i = 0; i < whole; i += 4 * width) {
      combineFour(in, from + i, stride, weights, out, to + i);
    }
    // The last two vectors overlap those before, and so leave no remainder.
    for (int done = whole; done < length; done += 2 * width) {
      int i = Math.min(done, length - width);
      int apart = Math.min(width, length - width - i);
      FloatVector low = FloatVector.zero(WIDEST);
      FloatVector high = low;
      for (int k = 0, at = from + i; k < weights.length; k++, at += stride) {
        FloatVector weight = FloatVector.broadcast(WIDEST, weights[k]);
        low = low.add(FloatVector.fromArray(WIDEST, in, at).mul(weight));
        high = high.add(FloatVector.fromArray(WIDEST, in, at + apart).mul(weight));
      }
      low.intoArray(out, to + i);
      high.intoArray(out, to + i + apart);
    }
  }

  /** Four vectors share each weight, and their sums do not wait for each other. */
  private static void combineFour(
      float[] in, int from, int stride, float[] weights, float[] out, int to) {
    int width = WIDEST.length();
    FloatVector a = FloatVector.zero(WIDEST);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int k = 0, at = from; k < weights.length; k++, at += stride) {
      FloatVector weight = FloatVector.broadcast(WIDEST, weights[k]);
      a = a.add(FloatVector.fromArray(WIDEST, in, at).mul(weight));
      b = b.add(FloatVector.fromArray(WIDEST, in, at + width).mul(weight));
      c = c.add(FloatVector.fromArray(WIDEST, in, at + 2 * width).mul(weight));
      d = d.add(FloatVector.fromArray(WIDEST, in, at + 3 * width).mul(weight));
    }
    a.intoArray(out, to);
    b.intoArray(out, to + width);
    c.intoArray(out, to + 2 * width);
    d.intoArray(out, to + 3 * width);
  }

  /** Interleaving twice transposes a tile of four by four. The last tiles overlap those before. */
  @Override
  public void transpose(float[] in, int from, int rows, int columns, float[] out, int to) {
    if (rows < 4 || columns < 4) {
      REMAINDER.transpose(in, from, rows, columns, out, to);
      return;
    }
    for (int above = 0; above < rows; above += 4) {
      int row = Math.min(above, rows - 4);
      for (int done = 0; done < columns; done += 4) {
        int k = Math.min(done, columns - 4);
        int read = from + row * columns + k;
        int at = to + k * rows + row;
        FloatVector a = FloatVector.fromArray(NARROW, in, read);
        FloatVector b = FloatVector.fromArray(NARROW, in, read + columns);
        FloatVector c = FloatVector.fromArray(NARROW, in, read + 2 * columns);
        FloatVector d = FloatVector.fromArray(NARROW, in, read + 3 * columns);
        FloatVector p = FIRSTS.selectFrom(a, c);
        FloatVector q = FIRSTS.selectFrom(b, d);
        FloatVector r = LASTS.selectFrom(a, c);
        FloatVector s = LASTS.selectFrom(b, d);
        FIRSTS.selectFrom(p, q).intoArray(out, at);
        LASTS.selectFrom(p, q).intoArray(out, at + rows);
        FIRSTS.selectFrom(r, s).intoArray(out, at + 2 * rows);
        LASTS.selectFrom(r, s).intoArray(out, at + 3 * rows);
      }
    }
  }

  @Override
  public int toColumns(float[] values, int[] starts, float even, float odd, float[][] columns) {
    if (columns.length < 4) {
      return 0;
    }
    for (int row = 0; row < starts.length; row += 4) {
      int first = starts[row];
      int second = starts[row + 1];
      int third = starts[row + 2];
      int fourth = starts[row + 3];
      for (int done = 0; done < columns.length; done += 4) {
        int k = Math.min(done, columns.length - 4);
        FloatVector a = FloatVector.fromArray(NARROW, values, first + k);
        FloatVector b = FloatVector.fromArray(NARROW, values, second + k);
        FloatVector c = FloatVector.fromArray(NARROW, values, third + k);
        FloatVector d = FloatVector.fromArray(NARROW, values, fourth + k);
        FloatVector p = FIRSTS.selectFrom(a, c);
        FloatVector q = FIRSTS.selectFrom(b, d);
        FloatVector r = LASTS.selectFrom(a, c);
        FloatVector s = LASTS.selectFrom(b, d);
        FIRSTS.selectFrom(p, q).mul(even).intoArray(columns[k], row);
        LASTS.selectFrom(p, q).mul(odd).intoArray(columns[k + 1], row);
        FIRSTS.selectFrom(r, s).mul(even).intoArray(columns[k + 2], row);
        LASTS.selectFrom(r, s).mul(odd).intoArray(columns[k + 3], row);
      }
    }
    return starts.length;
  }

  @Override
  public int fromColumns(float[] values, int[] starts, float even, float odd, float[][] columns) {
    if (columns.length < 4) {
      return 0;
    }
    for (int row = 0; row < starts.length; row += 4) {
      int first = starts[row];
      int second = starts[row + 1];
      int third = starts[row + 2];
      int fourth = starts[row + 3];
      for (int done = 0; done < columns.length; done += 4) {
        int k = Math.min(done, columns.length - 4);
        FloatVector a = FloatVector.fromArray(NARROW, columns[k], row).mul(even);
        FloatVector b = FloatVector.fromArray(NARROW, columns[k + 1], row).mul(odd);
        FloatVector c = FloatVector.fromArray(NARROW, columns[k + 2], row).mul(even);
        FloatVector d = FloatVector.fromArray(NARROW, columns[k + 3], row).mul(odd);
        FloatVector p = FIRSTS.selectFrom(a, c);
        FloatVector q = FIRSTS.selectFrom(b, d);
        FloatVector r = LASTS.selectFrom(a, c);
        FloatVector s = LASTS.selectFrom(b, d);
        FIRSTS.selectFrom(p, q).intoArray(values, first + k);
        LASTS.selectFrom(p, q).intoArray(values, second + k);
        FIRSTS.selectFrom(r, s).intoArray(values, third + k);
        LASTS.selectFrom(r, s).intoArray(values, fourth + k);
      }
    }
    return starts.length;
  }

  /**
   * A line that nearly follows the rows stays between the same four of them for a run of points,
   * whose voxels lie side by side. Each run is read as whole vectors, and the next overwrites what
   * lay beyond it.
   */
  @Override
  public int sampleRuns(float[] in, int dy, int dz, long[] line, float[] out, int from, int to) {
    long driftX = line[3] - VOXEL;
    long driftY = line[4];
    long driftZ = line[5];
    if (Math.abs(driftX) + Math.abs(driftY) + Math.abs(driftZ) > MOST_DRIFT) {
      return 0;
    }
    IntVector lanes = IntVector.zero(INTS).addIndex(1);
    IntVector aheadX = lanes.mul((int) driftX);
    IntVector aheadY = lanes.mul((int) driftY);
    IntVector aheadZ = lanes.mul((int) driftZ);
    long x = line[0];
    long y = line[1];
    long z = line[2];
    int lastVoxel = in.length - dz - dy - WIDEST.length();
    int end = Math.min(to, out.length - WIDEST.length());
    long paceX = pace(driftX);
    long paceY = pace(driftY);
    long paceZ = pace(driftZ);
    FloatVector sum = FloatVector.zero(WIDEST);
    int at = from;
    while (at < end) {
      int i = (int) (z >> 32) * dz + (int) (y >> 32) * dy + (int) (x >> 32);
      if (i > lastVoxel) {
        break;
      }
      // Written out, since the compiler would stop inlining helpers here, and box their vectors.
      var fx = (FloatVector) aheadX.add((int) x).lanewise(LSHR, DROPPED_BITS).convert(I2F, 0);
      var fy = (FloatVector) aheadY.add((int) y).lanewise(LSHR, DROPPED_BITS).convert(I2F, 0);
      var fz = (FloatVector) aheadZ.add((int) z).lanewise(LSHR, DROPPED_BITS).convert(I2F, 0);
      fx = fx.mul(LAST_BIT);
      fy = fy.mul(LAST_BIT);
      FloatVector a = FloatVector.fromArray(WIDEST, in, i);
      FloatVector b = FloatVector.fromArray(WIDEST, in, i + dy);
      FloatVector c = FloatVector.fromArray(WIDEST, in, i + dz);
      FloatVector d = FloatVector.fromArray(WIDEST, in, i + dz + dy);
      a = a.add(fx.mul(a.rearrange(NEXT).sub(a)));
      b = b.add(fx.mul(b.rearrange(NEXT).sub(b)));
      c = c.add(fx.mul(c.rearrange(NEXT).sub(c)));
      d = d.add(fx.mul(d.rearrange(NEXT).sub(d)));
      a = a.add(fy.mul(b.sub(a)));
      c = c.add(fy.mul(d.sub(c)));
      FloatVector values = a.add(fz.mul(LAST_BIT).mul(c.sub(a)));
      values.intoArray(out, at);
      sum = sum.add(values);
      // The steps that surely keep each coordinate beside the same voxel.
      int roomX = (int) (((x ^ ~driftX >> 63) & FRACTION) * paceX >> PACE_BITS);
      int roomY = (int) (((y ^ ~driftY >> 63) & FRACTION) * paceY >> PACE_BITS);
      int roomZ = (int) (((z ^ ~driftZ >> 63) & FRACTION) * paceZ >> PACE_BITS);
      int run = 1 + Math.min(Math.min(roomX, roomY), Math.min(roomZ, LAST_LANE));
      at += run;
      x += run * (VOXEL + driftX);
      y += run * driftY;
      z += run * driftZ;
    }
    return sum.compare(VectorOperators.NE, sum).anyTrue() ? 0 : Math.min(at, to) - from;
  }

  /** A little less than the steps that a drift takes for a voxel. */
  private static long pace(long drift) {
    return (1L << PACE_BITS) / (Math.abs(drift) + (1 << 14));
  }

  @Override
  public float dot(float[] a, int fromA, float[] b, int fromB, int length) {
    int whole = length - length % LANES;
    FloatVector low = FloatVector.zero(NARROW);
    FloatVector high = low;
    for (int i = 0; i < whole; i += LANES) {
      low =
          low.add(
              FloatVector.fromArray(NARROW, a, fromA + i)
                  .mul(FloatVector.fromArray(NARROW, b, fromB + i)));
      high =
          high.add(
              FloatVector.fromArray(NARROW, a, fromA + i + 4)
                  .mul(FloatVector.fromArray(NARROW, b, fromB + i + 4)));
    }
    // reduceLanes leaves the order of the sum open.
    float total =
        0f
            + low.lane(0)
            + low.lane(1)
            + low.lane(2)
            + low.lane(3)
            + high.lane(0)
            + high.lane(1)
            + high.lane(2)
            + high.lane(3);
    for (int i = whole; i < length; i++) {
      total += a[fromA + i] * b[fromB + i];
    }
    return total;
  }
}
