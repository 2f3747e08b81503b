package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The shading that overlaps cannot show, such as dust in the middle of the field: whatever most
 * tiles have at the same place, by far more than they differ there.
 *
 * @param thumbnails the mean of each bin, for each sampled tile and each channel
 */
record Blemishes(List<Integer> sampled, List<List<ScalarImage>> thumbnails, int[] size) {
  /** Fewer tiles cannot tell the optics from the specimen. */
  private static final int FEWEST = 9;

  private static final int MOST = 48;

  /** What lies within this many standard errors of nothing is left alone. */
  private static final double SIGNIFICANT = 4;

  /** The standard error of a median over that of a mean. */
  private static final double MEDIAN_ERROR = 1.25;

  /** The tiles' spread is pooled over this many bins, since each bin has few values. */
  private static final double POOLING = 2;

  static Blemishes sample(List<Tile> tiles, TileCache cache, Monitor monitor)
      throws InputException {
    int[] size = tiles.getFirst().size();
    boolean alike = tiles.stream().allMatch(tile -> Arrays.equals(tile.size(), size));
    int count = alike && tiles.size() >= FEWEST ? Math.min(MOST, tiles.size()) : 0;
    List<Integer> sampled =
        IntStream.range(0, count).mapToObj(i -> (int) ((long) i * tiles.size() / count)).toList();
    Box all = tiles.getFirst().box();
    return new Blemishes(
        sampled,
        Parallel.map(
            count,
            monitor,
            "estimating the shading",
            i -> {
              Pixels pixels = cache.get(tiles.get(sampled.get(i)));
              return IntStream.range(0, Pixels.colours(pixels.image()))
                  .mapToObj(
                      channel -> pixels.binned(all, bin(size), channel * pixels.image().frames()))
                  .toList();
            }),
        size);
  }

  /** A shading with what the tiles still share once it is removed; empty if they share nothing. */
  Optional<Shading> addedTo(Shading shading, int channel) {
    if (sampled.isEmpty()) {
      return Optional.empty();
    }
    Grid grid = thumbnails.getFirst().get(channel).grid();
    List<double[]> logarithms =
        thumbnails.stream().map(own -> relative(own.get(channel), shading)).toList();
    float[] shared = new float[grid.shape().size()];
    float[] errors = new float[shared.length];
    for (int i = 0; i < shared.length; i++) {
      int at = i;
      double[] values =
          logarithms.stream().mapToDouble(own -> own[at]).filter(Double::isFinite).toArray();
      double median = Statistics.median(values);
      double spread =
          Statistics.median(Arrays.stream(values).map(v -> Math.abs(v - median)).toArray());
      shared[i] = values.length < FEWEST ? 0 : (float) median;
      errors[i] =
          (float)
              (MEDIAN_ERROR * Statistics.DEVIATIONS_PER_MEDIAN * spread / Math.sqrt(values.length));
    }
    float[] pooled =
        Filters.gaussian(new ScalarImage(grid, errors), POOLING, Workers.SERIAL).values();
    int significant = 0;
    for (int i = 0; i < shared.length; i++) {
      double doubt = SIGNIFICANT * Math.max(errors[i], pooled[i]) / shared[i];
      shared[i] = Math.abs(doubt) < 1 ? (float) (shared[i] * (1 - doubt * doubt)) : 0;
      significant += shared[i] != 0 ? 1 : 0;
    }
    // One bin in a hundred passes by chance.
    return significant > shared.length / 100
        ? Optional.of(with(shading, new ScalarImage(grid, shared)))
        : Optional.empty();
  }

  private Shading with(Shading shading, ScalarImage shared) {
    int[] bin = bin(size);
    Shape shape = shared.grid().shape();
    float[] field = shading.field().clone();
    for (int node = 0; node < field.length; node++) {
      int x = node % Shading.NODES * (size[0] - 1) / (Shading.NODES - 1) / bin[0];
      int y = node / Shading.NODES * (size[1] - 1) / (Shading.NODES - 1) / bin[1];
      field[node] +=
          shared.tensor().get(Math.min(x, shape.length(0) - 1), Math.min(y, shape.length(1) - 1));
    }
    return new Shading(shading.dark(), shading.gains(), field);
  }

  /** The logarithm of a corrected thumbnail, less its median. */
  private double[] relative(ScalarImage sums, Shading shading) {
    int[] bin = bin(size);
    int width = sums.grid().shape().length(0);
    double[] values = new double[sums.values().length];
    Arrays.setAll(
        values,
        i ->
            Math.log(sums.values()[i] / ((double) bin[0] * bin[1] * bin[2]) - shading.dark())
                - shading.at(
                    (i % width + 0.5) * bin[0] - 0.5, (i / width + 0.5) * bin[1] - 0.5, size));
    double median = Statistics.median(Arrays.stream(values).filter(Double::isFinite).toArray());
    return Arrays.stream(values).map(value -> value - median).toArray();
  }

  private static int[] bin(int[] size) {
    return Box.ints(k -> k < 2 ? Math.ceilDiv(size[k], Shading.NODES) : size[k]);
  }
}
