package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.List;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Blends views that lie on one grid, each by how sharp it is locally. A view is split into bands of
 * detail, one for each scale and axis, and each band is weighted by its own local energy. So a view
 * that is blurred along its optical axis still gives the detail across that axis.
 */
final class SharpnessBlend {
  /** A voxel's result hardly depends on voxels that are further away. */
  static final int REACH = 16;

  /** The smoothing that separates each band from the next, in voxels. */
  private static final double[] SCALES = {1, 2};

  /** The standard deviation of the window over which energy is averaged. */
  private static final double WINDOW = 3;

  /** Keeps a view that is flat, or at its very edge, in use where there is no other. */
  private static final double LEAST = 1e-30;

  private final Grid grid;

  /** What is left of each view once the bands so far are taken out. */
  private final List<ScalarImage> rests;

  private final List<float[]> tapers;
  private final List<float[]> totalEnergies = new ArrayList<>();
  private final float[] blend;

  private SharpnessBlend(List<ScalarImage> views) {
    grid = views.getFirst().grid();
    rests = new ArrayList<>(views);
    tapers = views.stream().map(SharpnessBlend::taper).toList();
    blend = new float[grid.shape().size()];
    views.forEach(_ -> totalEnergies.add(new float[blend.length]));
  }

  /**
   * Uses up the views. They are NaN where they show nothing, and so is the result where all are.
   */
  static float[] of(List<ScalarImage> views) {
    var own = new SharpnessBlend(views);
    for (double scale : SCALES) {
      for (int axis = 0; axis < own.grid.dimension(); axis++) {
        own.addBand(axis, scale);
      }
    }
    own.add(own.rests.stream().map(ScalarImage::values).toList(), own.totalEnergies);
    return own.blend;
  }

  private void addBand(int axis, double scale) {
    double[] sigmas = new double[grid.dimension()];
    sigmas[axis] = scale;
    List<float[]> bands = new ArrayList<>();
    List<float[]> energies = new ArrayList<>();
    for (int view = 0; view < rests.size(); view++) {
      float[] rest = rests.get(view).values();
      float[] band = Filters.detail(rests.get(view), sigmas, Float.NaN, Workers.SERIAL).values();
      float[] squares = new float[band.length];
      for (int i = 0; i < band.length; i++) {
        rest[i] -= band[i];
        squares[i] = Float.isNaN(band[i]) ? 0 : band[i] * band[i];
      }
      float[] energy = smoothed(grid, squares);
      float[] total = totalEnergies.get(view);
      for (int i = 0; i < band.length; i++) {
        total[i] += energy[i];
      }
      bands.add(band);
      energies.add(energy);
    }
    add(bands, energies);
  }

  /** Adds the mean of one band of every view, weighted by the squares of their energies. */
  private void add(List<float[]> bands, List<float[]> energies) {
    float[][] values = bands.toArray(float[][]::new);
    float[][] energy = energies.toArray(float[][]::new);
    float[][] taper = tapers.toArray(float[][]::new);
    for (int i = 0; i < blend.length; i++) {
      double sum = 0;
      double weights = 0;
      for (int view = 0; view < values.length; view++) {
        if (!Float.isNaN(values[view][i])) {
          double strength = (double) energy[view][i] * taper[view][i];
          double weight = strength * strength + LEAST;
          sum += weight * values[view][i];
          weights += weight;
        }
      }
      blend[i] += (float) (sum / weights);
    }
  }

  /** Falls from 1 to 0 towards the edge of what a view shows, so that it leaves no seam. */
  private static float[] taper(ScalarImage view) {
    float[] values = view.values();
    float[] seen = new float[values.length];
    for (int i = 0; i < seen.length; i++) {
      seen[i] = Float.isNaN(values[i]) ? 0 : 1;
    }
    float[] taper = smoothed(view.grid(), seen);
    for (int i = 0; i < taper.length; i++) {
      taper[i] = Math.max(0, 2 * taper[i] - 1);
    }
    return taper;
  }

  private static float[] smoothed(Grid grid, float[] values) {
    return Filters.gaussian(new ScalarImage(grid, values), WINDOW, Workers.SERIAL).values();
  }
}
