package org.isophase.method.auto.internal;

import java.util.Arrays;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.search.Poses;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Fits a pose again on the white and on the black squares of a chessboard, each with the other held
 * out. Real structure leads both to one place. A fit to noise, or one that the scans leave open in
 * some direction, does not.
 */
final class SplitHalves {
  /** The fits end on a level of this width, in pictures and in volumes. */
  private static final int[] WIDTHS = {160, 40};

  /** The board has about so many squares across. */
  private static final int[] SQUARES = {6, 4};

  /** Each half errs by about half of their distance, which is here in voxels of that level. */
  private static final double APART = 3;

  private SplitHalves() {}

  /**
   * Adds the halves' distance to the evidence, and a doubt if it is large.
   *
   * @param posed the pair, with the result as its first guess
   * @param metric the one that gave the result
   */
  static Evidence examine(
      RegistrationRequest posed, Metric metric, Evidence sofar, Monitor monitor) {
    Workers workers = monitor.workers();
    int width = WIDTHS[posed.dimension() - 2];
    double spacing = posed.spacingFor(width);
    ScalarImage fixed = posed.fixed().pyramid().nearest(spacing, workers);
    Scan moving = Scan.of(posed.movingLevel(spacing, workers), workers);

    AffineTransform[] fits = new AffineTransform[2];
    for (int colour = 0; colour < fits.length; colour++) {
      RegistrationRequest half = posed.withScans(Scan.of(squares(fixed, colour), workers), moving);
      fits[colour] = CoarseFit.of(half, metric, width, monitor);
    }
    double apart =
        distance(fits[0], fits[1], fixed, moving.grid())
            / Poses.growth(posed.initial())
            / Math.max(spacing, fixed.grid().meanSpacing());
    Evidence evidence = sofar.withFigure("halves apart", apart, "voxels");
    return apart <= APART
        ? evidence
        : evidence.withDoubt(
            Doubt.of(
                "Two halves of the scans, each fitted alone, give different results.",
                Remedy.of("look at the report, and check that the scans share enough structure")));
  }

  private static ScalarImage squares(ScalarImage level, int colour) {
    Shape shape = level.grid().shape();
    double side =
        Math.pow(shape.size(), 1.0 / shape.rank()) / SQUARES[level.grid().dimension() - 2];
    float[] values = level.values().clone();
    for (int row = 0, i = 0; row < shape.lines(0); row++) {
      int before = (int) (row % shape.length(1) / side) + (int) (row / shape.length(1) / side);
      for (int x = 0; x < shape.length(0); x++, i++) {
        values[i] = (before + (int) (x / side)) % 2 == colour ? values[i] : Float.NaN;
      }
    }
    return new ScalarImage(level.grid(), values);
  }

  /** The mean over the overlap, since beyond it nothing holds either fit. */
  private static double distance(
      AffineTransform a, AffineTransform b, ScalarImage fixed, Grid moving) {
    Grid grid = fixed.grid();
    double sum = 0;
    int count = 0;
    for (int i = 0; i < fixed.values().length; i += 61) {
      int[] index = grid.shape().index(i);
      double[] point = new double[grid.dimension()];
      Arrays.setAll(point, axis -> index[axis]);
      point = grid.indexToPhysical().apply(point);
      if (!Float.isNaN(fixed.values()[i]) && moving.contains(a.apply(point))) {
        sum += Vectors.distance(a.apply(point), b.apply(point));
        count++;
      }
    }
    return count == 0 ? 0 : sum / count;
  }
}
