package org.isophase.image;

import java.util.function.Supplier;
import org.isophase.image.internal.resample.BSplineReader;
import org.isophase.image.internal.resample.BandLimited;
import org.isophase.image.internal.resample.DoubleVolume;
import org.isophase.image.internal.resample.PointReader;
import org.isophase.tensor.Workers;

/** Linear, cubic and Fourier resampling in double precision, in up to four dimensions. */
final class DoubleResampling {
  private DoubleResampling() {}

  /** Resamples one plane. */
  static Samples resample(
      Samples source, IndexMap map, Interpolation interpolation, double fill, Workers workers) {
    double[] values = new double[source.count()];
    // A spline or a Fourier series would carry one NaN into every voxel.
    boolean wide = interpolation != Interpolation.LINEAR;
    boolean gaps = load(source, values, wide);
    DoubleVolume volume = new DoubleVolume(map.source(), values);
    Supplier<PointReader> readers =
        switch (interpolation) {
          case FOURIER -> BandLimited.readers(volume, map, workers);
          case CUBIC -> BSplineReader.cubic(volume, 1, workers);
          default -> BSplineReader.linear(volume);
        };
    Samples result = Samples.zeros(source.type(), map.target().size());
    map.forEachRow(
        workers,
        (offset, indices) -> {
          PointReader reader = readers.get();
          for (int at = 0, to = offset; at < indices.length; at += IndexMap.STRIDE, to++) {
            double value = fill;
            if (map.inside(indices, at)) {
              double nearest = gaps ? source.get(Nearest.offset(map.source(), indices, at)) : 0;
              value = Double.isFinite(nearest) ? reader.read(indices, at) : nearest;
            }
            result.set(to, value);
          }
        });
    return result;
  }

  /** Returns whether any value that is not finite was replaced, by the last one that was. */
  private static boolean load(Samples source, double[] values, boolean bridgeGaps) {
    boolean gaps = false;
    for (int i = 0; i < values.length; i++) {
      values[i] = source.get(i);
      if (bridgeGaps && !Double.isFinite(values[i])) {
        values[i] = i > 0 ? values[i - 1] : 0;
        gaps = true;
      }
    }
    return gaps;
  }
}
