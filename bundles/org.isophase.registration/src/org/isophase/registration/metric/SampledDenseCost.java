package org.isophase.registration.metric;

import java.util.Arrays;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Any metric with every voxel as a sample. The second derivative is Fisher's: the mean square of
 * the first.
 */
final class SampledDenseCost implements DenseCost {
  /** In voxels: the side of a neighbourhood, which gives a local metric enough points. */
  private static final int NEIGHBOURHOOD = 6;

  private final float[] fixed;
  private final Shape shape;
  private final Cost cost;
  private final float[] derivatives;
  private float meanSquare;

  SampledDenseCost(Metric metric, ScalarImage image) {
    fixed = image.values();
    shape = image.grid().shape();
    cost = metric.cost(new MetricSamples(fixed, this::neighbourhoods));
    derivatives = new float[fixed.length];
  }

  @Override
  public double compare(float[] moving, Workers workers) {
    for (int i = 0; i < fixed.length; i++) {
      moving[i] = Float.isNaN(fixed[i]) ? Float.NaN : moving[i];
    }
    double[] sums = new double[cost.size()];
    cost.gather(moving, 0, moving.length, sums);
    double value = cost.value(sums);
    workers.forRanges(
        moving.length, 8, (from, to) -> cost.differentiate(sums, moving, from, to, derivatives));
    double squares = 0;
    int count = 0;
    for (int i = 0; i < moving.length; i++) {
      if (!Float.isNaN(moving[i])) {
        squares += derivatives[i] * derivatives[i];
        count++;
      }
    }
    meanSquare = (float) (squares / Math.max(1, count));
    return value;
  }

  @Override
  public void differentiate(float[] moving, int row, float[] first, float[] second) {
    System.arraycopy(derivatives, row * first.length, first, 0, first.length);
    Arrays.fill(second, meanSquare);
  }

  private int[] neighbourhoods() {
    Shape cells = shape.map(length -> Math.ceilDiv(length, NEIGHBOURHOOD));
    int[] numbers = new int[shape.size()];
    Arrays.setAll(
        numbers,
        i -> cells.offset(Arrays.stream(shape.index(i)).map(at -> at / NEIGHBOURHOOD).toArray()));
    return numbers;
  }
}
