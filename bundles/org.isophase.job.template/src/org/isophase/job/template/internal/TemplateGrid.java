package org.isophase.job.template.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;

/**
 * Chooses a template's grid: the axes of the most central subject, the group's usual resolution and
 * field of view, and no more blank space than a margin.
 */
final class TemplateGrid {
  /** The margin round a foreground that is cut out, as a share of its width. */
  private static final double MARGIN = 0.08;

  /** The central subject's own spacing is kept if the usual one is within this share of it. */
  private static final double SAME_SPACING = 0.1;

  private TemplateGrid() {}

  /** The grid for some members, with the affine transform from the template to each. */
  static Grid of(List<Extent> members, List<AffineTransform> poses, int central) {
    Grid model = members.get(central).grid();
    int n = model.dimension();
    AffineTransform axes =
        AffineTransform.scaling(Arrays.stream(model.spacings()).map(s -> 1 / s).toArray())
            .then(AffineTransform.of(model.indexToPhysical().linear(), new double[n]));
    List<AffineTransform> backs = poses.stream().map(pose -> axes.then(pose).inverse()).toList();
    int[] lengths = new int[n];
    double[] spacings = new double[n];
    double[] origin = new double[n];
    for (int axis = 0; axis < n; axis++) {
      double[] resolutions = new double[members.size()];
      double[] lows = new double[members.size()];
      double[] highs = new double[members.size()];
      var shown = new DoubleSummaryStatistics();
      for (int i = 0; i < members.size(); i++) {
        Grid grid = members.get(i).grid();
        double[] way = Vectors.unit(poses.get(i).applyToVector(axes.column(axis)));
        resolutions[i] = 1 / Vectors.length(grid.physicalToIndex().applyToVector(way));
        DoubleSummaryStatistics view = range(grid.corners(), backs.get(i), axis);
        lows[i] = view.getMin();
        highs[i] = view.getMax();
        shown.combine(range(members.get(i).hull(), backs.get(i), axis));
      }
      double usual = Statistics.median(resolutions);
      spacings[axis] =
          Math.abs(usual / model.spacing(axis) - 1) < SAME_SPACING ? model.spacing(axis) : usual;
      double margin = MARGIN * (shown.getMax() - shown.getMin()) + spacings[axis];
      double low = Math.max(Statistics.median(lows), shown.getMin() - margin);
      double high = Math.min(Statistics.median(highs), shown.getMax() + margin);
      lengths[axis] = (int) Math.max(2, Math.round((high - low) / spacings[axis]) + 1);
      origin[axis] = (low + high - (lengths[axis] - 1) * spacings[axis]) / 2;
    }
    return new Grid(
        Shape.of(lengths),
        AffineTransform.scaling(spacings).then(AffineTransform.translation(origin)).then(axes));
  }

  private static DoubleSummaryStatistics range(
      List<double[]> points, AffineTransform back, int axis) {
    return points.stream().mapToDouble(point -> back.apply(point)[axis]).summaryStatistics();
  }
}
