package org.isophase.image;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.isophase.tensor.Workers;

/**
 * An image at coarser and coarser spacings. Levels are made on first use and kept; threads may
 * share a pyramid.
 */
public final class Pyramid {
  /** Thin slabs keep this many slices, so that a level still has an inside. */
  private static final int LEAST_LENGTH = 6;

  private final ScalarImage finest;
  private final double finestSpacing;
  private final Map<Double, ScalarImage> levels = new HashMap<>();
  private final Map<Double, ScalarImage> cubic = new HashMap<>();

  /** Starts a pyramid on an image. */
  public Pyramid(ScalarImage finest) {
    this.finest = finest;
    this.finestSpacing = finest.grid().meanSpacing();
  }

  /** The image itself. */
  public ScalarImage finest() {
    return finest;
  }

  /**
   * The image {@linkplain Filters#reduce reduced} to a spacing. Each level is made from one at 2,
   * 4, 8 or more times the finest spacing.
   */
  public synchronized ScalarImage level(double spacing, Workers workers) {
    ScalarImage level = levels.get(spacing);
    if (level == null) {
      // The parent follows from the spacing alone, so that no value depends on the order of
      // requests.
      double below = finestSpacing;
      while (3 * below < spacing) {
        below *= 2;
      }
      ScalarImage parent = below > finestSpacing ? level(below, workers) : finest;
      level = Filters.reduce(parent, spacing, LEAST_LENGTH, workers);
      levels.put(spacing, level);
    }
    return level;
  }

  /**
   * The {@link #level} at a spacing, or the image itself if its voxels are about that large on
   * average.
   */
  public ScalarImage nearest(double spacing, Workers workers) {
    return spacing < 1.3 * finestSpacing ? finest : level(spacing, workers);
  }

  /** The {@link #nearest} level to one of so many voxels; the image itself if it has no more. */
  public ScalarImage ofAbout(double voxels, Workers workers) {
    Grid grid = finest.grid();
    return nearest(Math.pow(grid.volume() / voxels, 1.0 / grid.dimension()), workers);
  }

  /** The image on cubic voxels of about a spacing, with its own axes. */
  public synchronized ScalarImage isotropic(double spacing, Workers workers) {
    ScalarImage level = spacing < 1.15 * finestSpacing ? finest : level(spacing, workers);
    double[] spacings = level.grid().spacings();
    if (Arrays.stream(spacings).allMatch(own -> Math.abs(own / spacing - 1) < 0.1)) {
      return level;
    }
    Arrays.fill(spacings, spacing);
    Resampler resampler = Resampler.onto(level.grid().withSpacing(spacings), Interpolation.LINEAR);
    return cubic.computeIfAbsent(spacing, _ -> resampler.resample(level, Float.NaN, workers));
  }
}
