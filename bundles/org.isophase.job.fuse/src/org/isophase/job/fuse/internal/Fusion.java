package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.fft.Fft;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Intensities;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Scans merged in k-space: each sample is the mean of the scans that cover it.
 *
 * @param gains the factor that brought each scan to the first one's intensities
 * @param coverage the share of the fine grid's frequencies that some scan has measured
 */
record Fusion(ScalarImage image, List<Double> gains, double coverage) {
  /** Merges one image of each registered scan on a grid. */
  static Fusion of(
      List<RegisteredScan> members, List<ScalarImage> images, Grid grid, Monitor monitor) {
    Workers workers = monitor.workers();
    List<float[]> filled = new ArrayList<>();
    List<Double> gains = new ArrayList<>();
    float[] scratch = new float[grid.shape().size()];
    for (RegisteredScan member : members) {
      monitor.progress(0.6 * filled.size() / members.size(), "merging");
      float[] values =
          placed(images.get(filled.size()).on(member.placed()), grid, scratch, workers);
      gains.add(
          filled.isEmpty()
              ? 1
              : match(values, filled.getFirst(), members, new ScalarImage(grid, scratch), workers));
      filled.add(values);
    }
    complete(filled, Intensities.of(images.getFirst().values()).background(), workers);
    Shape half = grid.shape().withLength(0, grid.shape().length(0) / 2 + 1);
    float[] sum = new float[2 * half.size()];
    float[] counts = new float[half.size()];
    for (RegisteredScan member : members) {
      monitor.progress(1 - 0.4 * filled.size() / members.size(), "merging");
      float[] spectrum =
          Fft.forwardReal(new RealTensor(grid.shape(), filled.removeFirst()), workers).values();
      Band band = Band.of(member.placed(), grid);
      workers.forRanges(
          half.lines(0),
          8 * half.length(0),
          (from, to) -> {
            float[] weights = new float[half.length(0)];
            for (int row = from; row < to; row++) {
              band.weigh(
                  0,
                  Fft.signed(row % half.length(1), half.length(1)),
                  Fft.signed(row / half.length(1), half.length(2)),
                  weights);
              add(spectrum, weights, row * weights.length, sum, counts);
            }
          });
    }
    int covered = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        covered++;
        sum[2 * i] /= counts[i];
        sum[2 * i + 1] /= counts[i];
      }
    }
    return new Fusion(
        new ScalarImage(
            grid,
            Fft.inverseReal(new ComplexTensor(half, sum), grid.shape().length(0), workers)
                .values()),
        gains,
        (double) covered / counts.length);
  }

  private static void add(
      float[] spectrum, float[] weights, int first, float[] sum, float[] counts) {
    for (int x = 0, i = first; x < weights.length; x++, i++) {
      counts[i] += weights[x];
      sum[2 * i] += weights[x] * spectrum[2 * i];
      sum[2 * i + 1] += weights[x] * spectrum[2 * i + 1];
    }
  }

  /** Writes the values, with NaN wherever a witness is not finite. */
  private static void mask(float[] values, float[] witness, float[] out, Workers workers) {
    workers.forRanges(out.length, 16, (from, to) -> mask(values, witness, out, from, to));
  }

  private static void mask(float[] values, float[] witness, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      float own = witness[i];
      out[i] = values[i] + (own - own);
    }
  }

  /** A scan on the fine grid, and NaN where it shows nothing. */
  private static float[] placed(ScalarImage scan, Grid grid, float[] scratch, Workers workers) {
    float background = Intensities.of(scan.values()).background();
    ScalarImage finite = scan.map(value -> Double.isFinite(value) ? value : background);
    float[] values = ZeroFilling.onto(grid, finite, workers);
    float[] seen =
        Resampler.onto(grid, Interpolation.LINEAR)
            .resample(scan, Float.NaN, scratch, workers)
            .values();
    mask(values, seen, values, workers);
    return values;
  }

  /**
   * Gives a scan the first one's mean and spread, in detail so coarse that all scans resolve it.
   * Returns the factor.
   */
  private static double match(
      float[] values,
      float[] first,
      List<RegisteredScan> members,
      ScalarImage scratch,
      Workers workers) {
    double spacing =
        2
            * members.stream()
                .flatMapToDouble(member -> Arrays.stream(member.placed().spacings()))
                .max()
                .orElseThrow();
    DoubleSummaryStatistics[] sums = new DoubleSummaryStatistics[4];
    for (int side = 0; side < 2; side++) {
      mask(side == 0 ? values : first, side == 0 ? first : values, scratch.values(), workers);
      float[] coarse = Filters.reduce(scratch, spacing, 4, workers).values();
      double[] known =
          IntStream.range(0, coarse.length)
              .mapToDouble(i -> coarse[i])
              .filter(Double::isFinite)
              .toArray();
      DoubleSummaryStatistics plain = Arrays.stream(known).summaryStatistics();
      sums[side] = plain;
      sums[2 + side] =
          Arrays.stream(known)
              .map(value -> Math.pow(value - plain.getAverage(), 2))
              .summaryStatistics();
    }
    double gain = sums[2].getSum() > 0 ? Math.sqrt(sums[3].getSum() / sums[2].getSum()) : 1;
    double offset = sums[1].getAverage() - gain * sums[0].getAverage();
    workers.forRanges(
        values.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = (float) (gain * values[i] + offset);
          }
        });
    return gain;
  }

  /** Where a scan shows nothing it takes the mean of the others, so that it adds no false edge. */
  private static void complete(List<float[]> scans, float background, Workers workers) {
    float[][] all = scans.toArray(new float[0][]);
    workers.forRanges(
        all[0].length, 16 * all.length, (from, to) -> complete(all, background, from, to));
  }

  private static void complete(float[][] scans, float background, int from, int to) {
    float[] sums = new float[to - from];
    for (float[] scan : scans) {
      for (int i = from; i < to; i++) {
        sums[i - from] += scan[i];
      }
    }
    for (int i = from; i < to; i++) {
      if (Float.isNaN(sums[i - from])) {
        float sum = 0;
        int count = 0;
        for (float[] scan : scans) {
          sum += Float.isNaN(scan[i]) ? 0 : scan[i];
          count += Float.isNaN(scan[i]) ? 0 : 1;
        }
        for (float[] scan : scans) {
          scan[i] = !Float.isNaN(scan[i]) ? scan[i] : count > 0 ? sum / count : background;
        }
      }
    }
  }
}
