package org.example.metric;

import org.isophase.registration.metric.Cost;
import org.isophase.registration.metric.Metric;
import org.isophase.registration.metric.MetricSamples;
import org.osgi.service.component.annotations.Component;

/** The logarithm of the mean absolute difference: the likelihood of noise with heavy tails. */
@Component
public final class AbsoluteDifference implements Metric {
  /** Differences well below this count by their square, so that the cost has no kink. */
  private static final double CORNER = 0.01;

  @Override
  public String id() {
    return "absolute-difference";
  }

  @Override
  public String summary() {
    return "Needs one contrast, and is little moved by outliers.";
  }

  @Override
  public Cost cost(MetricSamples samples) {
    float[] fixed = samples.fixed();
    return new Cost() {
      @Override
      public int size() {
        return 2;
      }

      @Override
      public void gather(float[] moving, int from, int to, double[] sums) {
        for (int i = from; i < to; i++) {
          if (!Float.isNaN(moving[i])) {
            sums[0] += Math.hypot(moving[i] - fixed[i], CORNER);
            sums[1]++;
          }
        }
      }

      @Override
      public double value(double[] sums) {
        return Math.log(sums[0] / sums[1]);
      }

      @Override
      public void differentiate(double[] sums, float[] moving, int from, int to, float[] out) {
        for (int i = from; i < to; i++) {
          double difference = moving[i] - fixed[i];
          out[i] = (float) (difference / Math.hypot(difference, CORNER) * sums[1] / sums[0]);
        }
      }
    };
  }
}
