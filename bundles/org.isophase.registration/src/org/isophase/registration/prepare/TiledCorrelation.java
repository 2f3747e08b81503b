package org.isophase.registration.prepare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** The correlation of two bands under a pose, over the whole field and in each of nine tiles. */
final class TiledCorrelation {
  private static final int ACROSS = 3;
  private static final int TILES = ACROSS * ACROSS;

  /** By tile, and last for the whole. */
  private final double[] products = new double[TILES + 1];

  private final double[] fixedSquares = new double[TILES + 1];
  private final double[] movingSquares = new double[TILES + 1];
  private int count;

  TiledCorrelation(ScalarImage fixed, ScalarImage moving, AffineTransform pose, Workers workers) {
    float[] a = fixed.values();
    float[] b =
        new Resampler(fixed.grid(), pose, Interpolation.LINEAR)
            .resample(moving, Float.NaN, workers)
            .values();
    int width = fixed.grid().shape().length(0);
    int height = fixed.grid().shape().length(1);
    for (int row = 0; row < a.length / width; row++) {
      for (int column = 0; column < ACROSS; column++) {
        int tile = column + ACROSS * (row % height * ACROSS / height);
        int end = row * width + (column + 1) * width / ACROSS;
        for (int i = row * width + column * width / ACROSS; i < end; i++) {
          if (Float.isFinite(a[i] + b[i])) {
            products[tile] += a[i] * b[i];
            fixedSquares[tile] += a[i] * a[i];
            movingSquares[tile] += b[i] * b[i];
            count++;
          }
        }
      }
    }
    for (double[] sums : List.of(products, fixedSquares, movingSquares)) {
      sums[TILES] = Arrays.stream(sums).sum();
    }
  }

  /** The bands as they lie. */
  static TiledCorrelation unmoved(ScalarImage fixed, ScalarImage moving, Workers workers) {
    return new TiledCorrelation(
        fixed, moving, AffineTransform.identity(fixed.grid().dimension()), workers);
  }

  double whole() {
    return in(TILES);
  }

  /** The mean square of what the two do not share. */
  double residual() {
    return (1 - whole()) * Math.sqrt(fixedSquares[TILES] * movingSquares[TILES]) / count;
  }

  /**
   * The share of another pose's mismatch that this one removes, in the median tile. One thing that
   * moves over a still field improves too few tiles to count.
   */
  double gainOver(TiledCorrelation other) {
    return Statistics.median(
        IntStream.range(0, TILES)
            .mapToDouble(tile -> 1 - (1 - in(tile)) / (1 + 1e-6 - Math.max(0, other.in(tile)))));
  }

  private double in(int tile) {
    return products[tile] / Math.sqrt(fixedSquares[tile] * movingSquares[tile] + Double.MIN_NORMAL);
  }
}
