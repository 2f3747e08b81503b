package org.isophase.verdict.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isophase.image.Mask;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;

/**
 * A connected part of the tissue.
 *
 * @param share of all the tissue; 0 if there is no such part
 * @param centre the mean of its points
 */
record Patch(double share, double[] centre) {
  /** The largest part all of whose voxels pass a test. Voxels connect through their faces. */
  static Patch largest(Mask tissue, IntPredicate test) {
    Shape shape = tissue.grid().shape();
    BitSet open = new BitSet();
    IntStream.range(0, shape.size()).filter(tissue::contains).filter(test).forEach(open::set);
    int[] queue = new int[open.cardinality()];
    double all = tissue.count();
    Patch largest = new Patch(0, tissue.grid().centre());
    for (int seed = open.nextSetBit(0); seed >= 0; seed = open.nextSetBit(seed)) {
      double[] sum = new double[shape.rank()];
      int size = 0;
      queue[size++] = seed;
      open.clear(seed);
      for (int next = 0; next < size; next++) {
        int[] index = shape.index(queue[next]);
        for (int axis = 0; axis < index.length; axis++) {
          sum[axis] += index[axis];
          for (int step = -1; step <= 1; step += 2) {
            int neighbour = queue[next] + step * shape.stride(axis);
            if (index[axis] + step >= 0
                && index[axis] + step < shape.length(axis)
                && open.get(neighbour)) {
              open.clear(neighbour);
              queue[size++] = neighbour;
            }
          }
        }
      }
      double share = size / all;
      if (share > largest.share) {
        largest =
            new Patch(share, tissue.grid().indexToPhysical().apply(Vectors.times(sum, 1.0 / size)));
      }
    }
    return largest;
  }

  /** Its size and place, as part of a sentence. */
  String describe(String unit) {
    String place =
        Arrays.stream(centre)
            .mapToObj(
                value ->
                    new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString())
            .collect(Collectors.joining(", "));
    return String.format(
        Locale.ROOT, "%.1f %% of the tissue, around (%s) %s", 100 * share, place, unit);
  }
}
