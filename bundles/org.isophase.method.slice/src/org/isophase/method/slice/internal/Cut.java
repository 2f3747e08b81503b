package org.isophase.method.slice.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;

/**
 * A slice and a volume at one resolution. A pose is scored by cutting the volume along it:
 *
 * <pre>score = Σ_tiles w · R² / Σ_tiles w,  w = v / (v + v̄ / 10)</pre>
 *
 * where v is the slice's variance within a tile, and R² the share of it that a parabola in the
 * cut's values explains. It holds across contrasts and shading, and a tile outside the volume
 * counts as no match.
 */
final class Cut {
  /** Small tiles place the slice finely, and large ones see it from further away. */
  private static final int SMALL_TILE = 7;

  private static final int LARGE_TILES_ACROSS = 2;

  private static final int SUMS = 9;

  private final ScalarImage slice;
  private final ScalarImage volume;
  private final int width;
  private final int height;
  private final List<Tiling> tilings = new ArrayList<>();

  /** The number of each pixel's tile, and each tile's share of the score. */
  private record Tiling(int[] tiles, double[] weights, int[] sizes) {}

  Cut(RegistrationRequest pair, double spacing, Workers workers) {
    slice = pair.fixed().pyramid().nearest(spacing, workers);
    volume = pair.moving().pyramid().nearest(spacing, workers);
    int[] lengths =
        Arrays.stream(slice.grid().shape().lengths()).filter(length -> length > 1).toArray();
    width = lengths[0];
    height = lengths[1];
    tilings.add(tiling(Math.ceilDiv(width, SMALL_TILE), Math.ceilDiv(height, SMALL_TILE)));
    tilings.add(tiling(LARGE_TILES_ACROSS, LARGE_TILES_ACROSS));
  }

  /** From 0 for no likeness to 1. */
  double score(AffineTransform sliceToVolume) {
    float[] cut =
        new Resampler(slice.grid(), sliceToVolume, Interpolation.LINEAR)
            .resample(volume, Float.NaN, Workers.SERIAL)
            .values();
    double score = 0;
    for (Tiling tiling : tilings) {
      double[] sums = moments(tiling.tiles, tiling.weights.length, cut);
      for (int tile = 0, at = 0; tile < tiling.weights.length; tile++, at += SUMS) {
        double n = sums[at];
        if (2 * n > tiling.sizes[tile]) {
          score += tiling.weights[tile] * n / tiling.sizes[tile] * explained(sums, at);
        }
      }
    }
    return score / tilings.size();
  }

  /** R², from the part that a line explains and the part that the square adds to it. */
  private static double explained(double[] sums, int at) {
    double n = sums[at];
    double a = sums[at + 1];
    double b = sums[at + 2];
    double q = sums[at + 4];
    double bb = q - b * b / n + 1e-6 * n;
    double ab = sums[at + 5] - a * b / n;
    double bq = sums[at + 6] - b * q / n;
    double qq = sums[at + 7] - q * q / n - bq * bq / bb + 1e-7 * n;
    double aq = sums[at + 8] - a * q / n - ab * bq / bb;
    return (ab * ab / bb + aq * aq / qq) / (sums[at + 3] - a * a / n + 1e-6 * n);
  }

  /** The slice's centre of brightness. */
  double[] sliceCentre() {
    return centroid(slice.grid(), slice.values());
  }

  /** The centre of brightness of the cut along a pose, in the volume. */
  double[] cutCentre(AffineTransform sliceToVolume) {
    Grid wide =
        slice
            .grid()
            .moved(
                AffineTransform.scaling(1.5, 1.5, 1.5)
                    .taking(slice.grid().centre(), slice.grid().centre()));
    return sliceToVolume.apply(
        centroid(
            wide,
            new Resampler(wide, sliceToVolume, Interpolation.LINEAR)
                .resample(volume, 0, Workers.SERIAL)
                .values()));
  }

  private static double[] centroid(Grid grid, float[] values) {
    double[] sum = new double[3];
    double mass = 0;
    int across = grid.shape().length(0);
    int down = grid.shape().length(1);
    for (int i = 0; i < values.length; i++) {
      if (values[i] > 0) {
        // The root makes this nearly the centre of the outline, which unlike contrasts share.
        double weight = Math.sqrt(values[i]);
        mass += weight;
        sum[0] += weight * (i % across);
        sum[1] += weight * (i / across % down);
        sum[2] += weight * (i / across / down);
      }
    }
    return mass > 0 ? grid.indexToPhysical().apply(Vectors.times(sum, 1 / mass)) : grid.centre();
  }

  private Tiling tiling(int across, int down) {
    int[] tiles = new int[width * height];
    Arrays.setAll(tiles, i -> i % width * across / width + across * (i / width * down / height));
    double[] sums = moments(tiles, across * down, slice.values());
    int[] sizes = new int[across * down];
    double[] weights = new double[sizes.length];
    Arrays.setAll(sizes, tile -> (int) sums[SUMS * tile]);
    Arrays.setAll(
        weights,
        tile ->
            sizes[tile] == 0
                ? 0
                : Math.max(
                    0,
                    sums[SUMS * tile + 3] / sizes[tile]
                        - Math.pow(sums[SUMS * tile + 1] / sizes[tile], 2)));
    double floor = Arrays.stream(weights).average().orElse(0) / 10 + Double.MIN_NORMAL;
    Arrays.setAll(weights, tile -> weights[tile] / (weights[tile] + floor));
    return new Tiling(
        tiles,
        Vectors.times(weights, 1 / (Arrays.stream(weights).sum() + Double.MIN_NORMAL)),
        sizes);
  }

  /** For each tile: n, Σa, Σb, Σa², Σb², Σab, Σb³, Σb⁴ and Σab². */
  private double[] moments(int[] tiles, int count, float[] cut) {
    float[] own = slice.values();
    double[] sums = new double[SUMS * count];
    for (int i = 0; i < own.length; i++) {
      double a = own[i];
      double b = cut[i];
      if (!Double.isNaN(a + b)) {
        int at = SUMS * tiles[i];
        sums[at]++;
        sums[at + 1] += a;
        sums[at + 2] += b;
        sums[at + 3] += a * a;
        sums[at + 4] += b * b;
        sums[at + 5] += a * b;
        sums[at + 6] += b * b * b;
        sums[at + 7] += b * b * b * b;
        sums[at + 8] += a * b * b;
      }
    }
    return sums;
  }
}
