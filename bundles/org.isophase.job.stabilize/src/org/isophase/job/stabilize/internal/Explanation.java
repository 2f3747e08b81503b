package org.isophase.job.stabilize.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * A pose for each sampled frame, and how well each frame is then predicted by the others and by a
 * pattern that stands still. Rivals both get such a pattern, since it also serves a contrast that
 * changes; so only their poses decide between them.
 *
 * @param errors the mean square error in each part of the field
 */
record Explanation(List<AffineTransform> poses, Camera camera, double[] errors) {
  /** The field is compared in this many parts along each of its first two axes. */
  private static final int TILES = 4;

  /** A part is better explained if it keeps less than this share of its error. */
  private static final double BETTER = 0.6;

  /** One cell that crawls over a still field improves fewer parts than this share. */
  private static final double WIDESPREAD = 0.4;

  static Explanation of(List<ScalarImage> bands, List<AffineTransform> poses, Workers workers) {
    Camera camera = Camera.fitted(bands, poses, workers);
    List<ScalarImage> cleaned = camera.removedFrom(bands);
    Grid grid = bands.getFirst().grid();
    MeanFrame mean = new MeanFrame(grid, cleaned, poses, workers);
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    int tiles = TILES * TILES;
    double[] sums =
        workers.sum(
            bands.size(),
            2 * tiles,
            k -> {
              // The frame itself is not resampled, which would smooth its error away.
              float[] own = cleaned.get(k).values();
              float[] others =
                  new Resampler(grid, poses.get(k).inverse(), Interpolation.LINEAR)
                      .resample(mean.without(cleaned.get(k), poses.get(k)), 0, workers)
                      .values();
              double[] parts = new double[2 * tiles];
              for (int i = 0; i < own.length; i++) {
                float error = own[i] - (Float.isNaN(others[i]) ? 0 : others[i]);
                int tile =
                    i % width * TILES / width + TILES * (i / width % height * TILES / height);
                parts[tile] += error * error;
                parts[tiles + tile]++;
              }
              return parts;
            });
    return new Explanation(
        poses,
        camera,
        IntStream.range(0, tiles).mapToDouble(tile -> sums[tile] / sums[tiles + tile]).toArray());
  }

  double error() {
    return Arrays.stream(errors).sum();
  }

  /** Whether this predicts the frames clearly better than another, over much of the field. */
  boolean beats(Explanation other) {
    return IntStream.range(0, errors.length)
            .filter(tile -> errors[tile] < BETTER * other.errors[tile])
            .count()
        >= WIDESPREAD * errors.length;
  }
}
