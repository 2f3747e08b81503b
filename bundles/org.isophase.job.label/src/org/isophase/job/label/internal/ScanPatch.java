package org.isophase.job.label.internal;

/** The scan round one voxel, with a mean of 0 and a variance of 1. One thread reuses it. */
final class ScanPatch {
  /** Added to each variance: a hundredth of the range squared, below which a patch is flat. */
  private static final double FLAT = 1e-4;

  private final int[] offsets;
  private final float[] scan;
  private final float[] standard;
  private double deviation;

  ScanPatch(PaddedGrid padded, float[] scan) {
    this.offsets = padded.patch();
    this.scan = scan;
    this.standard = new float[offsets.length];
  }

  /** Takes the patch round an offset of the padded grid. */
  void moveTo(int centre) {
    deviation = standardise(scan, centre, standard);
  }

  /** How much structure the scan has here: its standard deviation. */
  double deviation() {
    return deviation;
  }

  /** The correlation with a patch of an atlas. */
  double correlation(float[] atlas, int centre) {
    float base = atlas[centre];
    float sum = 0;
    float squares = 0;
    float products = 0;
    for (int i = 0; i < offsets.length; i++) {
      float value = atlas[centre + offsets[i]] - base;
      sum += value;
      squares += value * value;
      products += value * standard[i];
    }
    double n = offsets.length;
    return products / n / Math.sqrt(Math.max(0, squares - sum * sum / n) / n + FLAT);
  }

  /** Writes how far each voxel of an atlas's patch, times a sign, is from the scan's. */
  void errors(float[] atlas, int centre, float sign, float[] errors) {
    standardise(atlas, centre, errors);
    for (int i = 0; i < errors.length; i++) {
      errors[i] = Math.abs(sign * errors[i] - standard[i]);
    }
  }

  private double standardise(float[] image, int centre, float[] result) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < offsets.length; i++) {
      result[i] = image[centre + offsets[i]];
      sum += result[i];
      squares += (double) result[i] * result[i];
    }
    double mean = sum / offsets.length;
    double variance = Math.max(0, squares / offsets.length - mean * mean);
    double scale = 1 / Math.sqrt(variance + FLAT);
    for (int i = 0; i < offsets.length; i++) {
      result[i] = (float) ((result[i] - mean) * scale);
    }
    return Math.sqrt(variance);
  }
}
