package org.isophase.method.axes.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ConnectedComponents;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Finds the object in a scan and gives it uniform density. */
final class Segmentation {
  private static final double MAX_VOXELS = 3e6;

  /** In voxels. Smoothing lets thin cracks close in both scans alike. */
  private static final double BLUR = 1.2;

  /**
   * Thresholds, from the background's mean to the object's. Their average has a soft edge and
   * closes cavities gradually.
   */
  private static final double[] THRESHOLDS = {0.3, 0.35, 0.4, 0.45, 0.5};

  private Segmentation() {}

  /** The share of each voxel that the object fills. A mask is the object. */
  static ScalarImage of(Scan scan, double spacing, Workers workers) {
    if (scan.mask().isPresent()) {
      Mask mask = scan.mask().get();
      return ScalarImage.of(scan.grid(), i -> mask.contains(i) ? 1 : 0);
    }
    ScalarImage image =
        scan.pyramid()
            .nearest(
                Math.max(
                    spacing,
                    Math.pow(scan.grid().volume() / MAX_VOXELS, 1.0 / scan.grid().dimension())),
                workers);
    return of(
        Filters.gaussian(
            image,
            Arrays.stream(image.grid().spacings()).map(own -> BLUR * spacing / own).toArray(),
            workers),
        workers);
  }

  private static ScalarImage of(ScalarImage image, Workers workers) {
    float[] values = image.values();
    Shape shape = image.grid().shape();
    double[] means = classMeans(values);
    // Bright-field microscopy shows a dark object on a bright ground.
    boolean dark = borderShareAbove(values, shape, (means[0] + means[1]) / 2) > 0.9;
    double ground = means[dark ? 1 : 0];
    double contrast = means[dark ? 0 : 1] - ground;
    float[] mass = new float[values.length];
    for (boolean[] object :
        workers.map(
            THRESHOLDS.length,
            i -> filledLargest(at -> (values[at] - ground) / contrast > THRESHOLDS[i], shape))) {
      for (int i = 0; i < mass.length; i++) {
        mass[i] += object[i] ? 1f / THRESHOLDS.length : 0;
      }
    }
    return new ScalarImage(image.grid(), mass);
  }

  /** The largest connected part of a set, with its cavities filled. */
  static boolean[] filledLargest(IntPredicate set, Shape shape) {
    var parts = ConnectedComponents.of(shape, set);
    return ConnectedComponents.filled(shape, parts.part(parts.largest()));
  }

  /** The surface of a filled object, a voxel or two thick, at uniform density. */
  static ScalarImage outline(ScalarImage filled) {
    Grid grid = filled.grid();
    float[] mass = filled.values();
    float[] squares = new float[mass.length];
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int stride = grid.shape().stride(axis);
      int n = grid.shape().length(axis);
      double spacing = grid.spacing(axis) / grid.meanSpacing();
      for (int i = 0; i < mass.length; i++) {
        int at = i / stride % n;
        double slope =
            ((at < n - 1 ? mass[i + stride] : 0) - (at > 0 ? mass[i - stride] : 0)) / spacing;
        squares[i] += (float) (slope * slope);
      }
    }
    return new ScalarImage(grid, squares).map(Math::sqrt);
  }

  /** Whether the object reaches the edge of the field of view over a fair area. */
  static boolean isCut(ScalarImage filled) {
    return borderShareAbove(filled.values(), filled.grid().shape(), 0.5) > 0.01;
  }

  /**
   * The means of the dark and the bright class, by Ridler and Calvard's iteration. They hardly
   * depend on how much background there is.
   */
  private static double[] classMeans(float[] values) {
    int[] counts = new int[513];
    for (float value : values) {
      if (!Float.isNaN(value)) {
        counts[Math.round(256 * value)]++;
      }
    }
    double[] means = {0, 0.4};
    for (int round = 0; round < 30; round++) {
      double[] sums = new double[4];
      for (int bin = 0; bin < counts.length; bin++) {
        int side = bin / 256.0 > (means[0] + means[1]) / 2 ? 1 : 0;
        sums[side] += counts[bin] * (bin / 256.0);
        sums[2 + side] += counts[bin];
      }
      for (int side = 0; side < 2; side++) {
        means[side] = sums[2 + side] > 0 ? sums[side] / sums[2 + side] : means[side] / 2;
      }
    }
    return means;
  }

  private static double borderShareAbove(float[] values, Shape shape, double threshold) {
    int[] border = ConnectedComponents.border(shape);
    return Arrays.stream(border).filter(i -> values[i] > threshold).count()
        / (double) border.length;
  }
}
