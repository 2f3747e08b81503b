package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.Filters;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * What brings one channel of each view to the first view's background and sum of light.
 *
 * @param background of the first view
 */
record Exposures(List<Double> gains, List<Double> offsets, double background) {
  /** Views are compared on so many voxels across, where their blur no longer shows. */
  private static final int ACROSS = 24;

  /** This share of those voxels is darker than the background. */
  private static final double DARK = 0.05;

  static Exposures of(List<RegisteredScan> views, int channel, Workers workers) {
    Image first = views.getFirst().file().image();
    double spacing = views.getFirst().scan().extent() / ACROSS;
    List<ScalarImage> coarse =
        views.stream()
            .map(view -> Dyes.values(view.file().image(), first, channel, workers))
            .map(values -> Filters.reduce(values, spacing, 4, workers))
            .toList();
    float[] reference = coarse.getFirst().values();
    var found =
        new Exposures(
            new ArrayList<>(List.of(1.0)),
            new ArrayList<>(List.of(0.0)),
            Levels.of(reference, shared(reference, reference)).dark);
    for (int i = 1; i < views.size(); i++) {
      ScalarImage placed =
          new Resampler(coarse.getFirst().grid(), views.get(i).firstToScan(), Interpolation.LINEAR)
              .resample(coarse.get(i), Float.NaN, workers);
      found.add(placed.values(), reference);
    }
    return found;
  }

  void correct(int view, float[] values) {
    double gain = gains.get(view);
    double offset = offsets.get(view);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (gain * values[i] + offset);
    }
  }

  private void add(float[] own, float[] first) {
    int[] shared = shared(own, first);
    Levels from = Levels.of(own, shared);
    Levels to = Levels.of(first, shared);
    double gain = from.light > 0 && to.light > 0 ? to.light / from.light : 1;
    gains.add(gain);
    offsets.add(to.dark - gain * from.dark);
  }

  /** The voxels that two images both show. */
  private static int[] shared(float[] one, float[] other) {
    return IntStream.range(0, one.length).filter(i -> Float.isFinite(one[i] + other[i])).toArray();
  }

  /** The background of some voxels, and how far their mean is above it. */
  private record Levels(double dark, double light) {
    static Levels of(float[] values, int[] voxels) {
      double[] chosen = Arrays.stream(voxels).mapToDouble(i -> values[i]).toArray();
      double dark = chosen.length == 0 ? 0 : Statistics.quantile(chosen, DARK);
      return new Levels(dark, Arrays.stream(chosen).average().orElse(0) - dark);
    }
  }
}
