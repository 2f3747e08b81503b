package org.isophase.verdict.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.isophase.image.Mask;
import org.isophase.tensor.ConnectedComponents;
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
    var parts = ConnectedComponents.of(shape, i -> tissue.contains(i) && test.test(i));
    int largest = parts.largest();
    double[] mean = new double[shape.rank()];
    for (int i = 0, end = largest > 0 ? shape.size() : 0; i < end; i++) {
      if (parts.label(i) == largest) {
        int[] index = shape.index(i);
        for (int axis = 0; axis < mean.length; axis++) {
          mean[axis] += (double) index[axis] / parts.size(largest);
        }
      }
    }
    return new Patch(
        parts.size(largest) / Math.max(1.0, tissue.count()),
        tissue.grid().indexToPhysical().apply(mean));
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
