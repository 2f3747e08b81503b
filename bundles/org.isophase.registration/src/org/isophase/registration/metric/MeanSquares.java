package org.isophase.registration.metric;

/** Half the logarithm of the mean squared difference. */
record MeanSquares(float[] fixed) implements Cost {
  @Override
  public int size() {
    return 2;
  }

  @Override
  public void gather(float[] moving, int from, int to, double[] sums) {
    for (int i = from; i < to; i++) {
      if (!Float.isNaN(moving[i])) {
        float difference = moving[i] - fixed[i];
        sums[0] += difference * difference;
        sums[1]++;
      }
    }
  }

  @Override
  public double value(double[] sums) {
    sums[0] = sums[0] / Math.max(1, sums[1]) + 1e-6;
    return Math.log(sums[0]) / 2;
  }

  @Override
  public void differentiate(double[] sums, float[] moving, int from, int to, float[] derivatives) {
    float variance = (float) sums[0];
    for (int i = from; i < to; i++) {
      derivatives[i] = Float.isNaN(moving[i]) ? 0 : (moving[i] - fixed[i]) / variance;
    }
  }
}
