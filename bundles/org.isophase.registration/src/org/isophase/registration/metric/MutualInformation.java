package org.isophase.registration.metric;

import org.isophase.image.Intensities;

/**
 * Minus the mutual information, from a joint histogram in which each moving value is spread by a
 * quadratic B-spline.
 */
final class MutualInformation implements Cost {
  private final int bins;
  private final int[] rowOf;

  MutualInformation(MetricSamples samples) {
    float[] values = samples.fixed();
    bins = Math.clamp(Math.round(0.55 * Math.cbrt(values.length)), 7, 40);
    Intensities range = Intensities.of(values);
    float low = range.quantile(0.002);
    float scale = bins / Math.max(1e-6f, range.quantile(0.998) - low);
    rowOf = new int[values.length];
    for (int i = 0; i < rowOf.length; i++) {
      rowOf[i] = Math.clamp((int) ((values[i] - low) * scale), 0, bins - 1) * (bins + 2);
    }
  }

  /** The joint counts; later the logarithm of each over its column's. */
  @Override
  public int size() {
    return bins * (bins + 2);
  }

  @Override
  public double value(double[] joint) {
    double[] columns = new double[bins + 2];
    double count = 0;
    for (int i = 0; i < joint.length; i++) {
      columns[i % columns.length] += joint[i];
      count += joint[i];
    }
    double information = 0;
    for (int row = 0; row < joint.length; row += columns.length) {
      information += takeLogarithms(joint, row, columns, count);
    }
    return -information / Math.max(1, count);
  }

  @Override
  public void gather(float[] moving, int from, int to, double[] joint) {
    for (int i = from; i < to; i++) {
      if (!Float.isNaN(moving[i])) {
        float position = position(moving[i]);
        int bin = (int) position;
        float t = position - bin;
        int at = rowOf[i] + bin;
        joint[at] += 0.5f * (1 - t) * (1 - t);
        joint[at + 1] += 0.5f + t * (1 - t);
        joint[at + 2] += 0.5f * t * t;
      }
    }
  }

  private static double takeLogarithms(double[] joint, int row, double[] columns, double count) {
    double total = 1e-9;
    for (int column = 0; column < columns.length; column++) {
      total += joint[row + column];
    }
    double share = total / (count + 1e-9);
    double information = 0;
    for (int column = 0; column < columns.length; column++) {
      // A trace of independence in every bin keeps lone points from dominating.
      double logarithm = Math.log((joint[row + column] + 0.1) / (columns[column] * share + 0.1));
      information += joint[row + column] * logarithm;
      joint[row + column] = logarithm;
    }
    return information;
  }

  @Override
  public void differentiate(double[] joint, float[] moving, int from, int to, float[] derivatives) {
    for (int i = from; i < to; i++) {
      float value = moving[i];
      derivatives[i] = 0;
      if (value < 1) {
        float position = position(value);
        int bin = (int) position;
        float t = position - bin;
        int at = rowOf[i] + bin;
        derivatives[i] =
            (float)
                (bins
                    * ((1 - t) * (joint[at] - joint[at + 1])
                        + t * (joint[at + 1] - joint[at + 2])));
      }
    }
  }

  private float position(float value) {
    return value < 0 ? 0 : value < 0.9999f ? value * bins : 0.9999f * bins;
  }
}
