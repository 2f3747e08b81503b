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
 * @param energies the mean square there of what is left without the pattern
 */
record Explanation(List<AffineTransform> poses, Camera camera, double[] errors, double[] energies) {
  /** The field is compared in this many parts along each of its first two axes. */
  private static final int TILES = 4;

  /** A part is better explained if it keeps less than this share of its error. */
  private static final double BETTER = 0.6;

  /**
   * It must also gain this share of what moves there. A series with only two poses fits any motion,
   * and its rivals differ by errors that are next to nothing.
   */
  private static final double SUBSTANTIAL = 0.25;

  /** One cell that crawls over a still field improves fewer parts than this share. */
  private static final double WIDESPREAD = 0.4;

  /** With the pattern that fits these poses. */
  static Explanation of(List<ScalarImage> bands, List<AffineTransform> poses, Workers workers) {
    return of(bands, poses, Camera.fitted(bands, poses, workers), workers);
  }

  /**
   * With that pattern or with none, whichever serves each part better. Under a small motion the fit
   * leaves some of the specimen in the pattern, which must not count against that motion.
   */
  static Explanation atItsBest(
      List<ScalarImage> bands, List<AffineTransform> poses, Workers workers) {
    Explanation with = of(bands, poses, workers);
    double[] without =
        of(bands, poses, new Camera(new float[with.camera.pattern().length]), workers).errors;
    // A pattern that is fitted to few frames takes up a share of their noise. None gets the same
    // allowance.
    double allowance = 1 - 1.0 / bands.size();
    Arrays.setAll(with.errors, tile -> Math.min(with.errors[tile], allowance * without[tile]));
    return with;
  }

  private static Explanation of(
      List<ScalarImage> bands, List<AffineTransform> poses, Camera camera, Workers workers) {
    List<ScalarImage> cleaned = camera.removedFrom(bands);
    Grid grid = bands.getFirst().grid();
    MeanFrame mean = new MeanFrame(grid, cleaned, poses, workers);
    int width = grid.shape().length(0);
    int height = grid.shape().length(1);
    int tiles = TILES * TILES;
    double[] sums =
        workers.sum(
            bands.size(),
            3 * tiles,
            k -> {
              // The frame itself is not resampled, which would smooth its error away.
              float[] own = cleaned.get(k).values();
              float[] others =
                  new Resampler(grid, poses.get(k).inverse(), Interpolation.LINEAR)
                      .resample(mean.without(cleaned.get(k), poses.get(k)), 0, workers)
                      .values();
              double[] parts = new double[3 * tiles];
              for (int i = 0; i < own.length; i++) {
                float error = own[i] - (Float.isNaN(others[i]) ? 0 : others[i]);
                int tile =
                    i % width * TILES / width + TILES * (i / width % height * TILES / height);
                parts[tile] += error * error;
                parts[tiles + tile]++;
                parts[2 * tiles + tile] += own[i] * own[i];
              }
              return parts;
            });
    return new Explanation(
        poses,
        camera,
        IntStream.range(0, tiles).mapToDouble(tile -> sums[tile] / sums[tiles + tile]).toArray(),
        IntStream.range(0, tiles)
            .mapToDouble(tile -> sums[2 * tiles + tile] / sums[tiles + tile])
            .toArray());
  }

  double error() {
    return Arrays.stream(errors).sum();
  }

  /** Whether this predicts the frames clearly better than another, over much of the field. */
  boolean beats(Explanation other) {
    return IntStream.range(0, errors.length)
            .filter(tile -> errors[tile] < BETTER * other.errors[tile])
            .filter(tile -> other.errors[tile] - errors[tile] > SUBSTANTIAL * energies[tile])
            .count()
        >= WIDESPREAD * errors.length;
  }
}
