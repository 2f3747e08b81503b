package org.isophase.results.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.report.Report;

/**
 * How far apart the pairs that were given for checking lie, before and after. They take no part in
 * the registration.
 */
public record LandmarkError(long pairs, double before, double mean, double maximum) {
  /** Measures a transform on pairs of points. */
  public static LandmarkError of(PointPairs landmarks, Transform fixedToMoving) {
    int n = landmarks.fixed().getFirst().length;
    DoubleSummaryStatistics after =
        Arrays.stream(landmarks.distances(fixedToMoving.withDimension(n))).summaryStatistics();
    return new LandmarkError(
        after.getCount(),
        Arrays.stream(landmarks.distances(AffineTransform.identity(n))).average().orElseThrow(),
        after.getAverage(),
        after.getMax());
  }

  /** The figures in a line. */
  public String describe(String unit) {
    return pairs
        + " pairs off by "
        + Report.number(mean)
        + " "
        + unit
        + " on average and "
        + Report.number(maximum)
        + " at most; before, "
        + Report.number(before);
  }
}
