package org.isophase.cli.internal;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;

/**
 * What {@code info} tells beyond an image's header. The statistics cover the finite values of all
 * frames and channels.
 *
 * @param axes the direction nearest to each axis, such as {@code RAS}
 */
record ImageFacts(String axes, double minimum, double maximum, double mean, long notFinite) {
  /** Reads every sample. */
  static ImageFacts of(Image image, Workers workers) {
    var statistics = new DoubleSummaryStatistics();
    workers
        .map(image.planes().size(), plane -> summarise(image, image.planes().get(plane)))
        .forEach(statistics::combine);
    StringBuilder axes = new StringBuilder();
    for (int axis = 0; axis < image.grid().dimension(); axis++) {
      double[] direction = image.grid().indexToPhysical().column(axis);
      int nearest = 0;
      for (int i = 1; i < direction.length; i++) {
        nearest = Math.abs(direction[i]) > Math.abs(direction[nearest]) ? i : nearest;
      }
      axes.append((direction[nearest] > 0 ? "LPS" : "RAI").charAt(nearest));
    }
    long all = (long) image.planes().size() * image.grid().shape().size();
    return new ImageFacts(
        axes.toString(),
        statistics.getMin(),
        statistics.getMax(),
        statistics.getCount() > 0 ? statistics.getAverage() : Double.NaN,
        all - statistics.getCount());
  }

  private static DoubleSummaryStatistics summarise(Image image, Samples plane) {
    return IntStream.range(0, plane.count())
        .mapToDouble(i -> image.slope() * plane.get(i) + image.intercept())
        .filter(Double::isFinite)
        .summaryStatistics();
  }
}
