package org.isophase.registration.metric;

import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** Changes of contrast. */
public final class Contrast {
  private static final int BINS = 256;
  private static final int SAMPLE = 50_000;

  private Contrast() {}

  /**
   * Maps values from 0 to 1 onto that range again, with a slope of the square root of their
   * histogram. Soft tissue in CT and low uptake in PET get room, and a wide background does not
   * take it all. Values above 1 become 1.
   */
  public static ScalarImage equalised(ScalarImage image, Workers workers) {
    float[] values = image.values();
    int[] counts = new int[BINS];
    // An odd step does not keep meeting the same columns.
    for (int i = 0; i < values.length; i += values.length / SAMPLE | 1) {
      if (values[i] < 1) {
        counts[Math.max(0, (int) (values[i] * BINS))]++;
      }
    }
    float[] curve = new float[BINS + 2];
    for (int bin = 0; bin < BINS; bin++) {
      curve[bin + 1] =
          curve[bin]
              + (float)
                  Math.sqrt(
                      counts[Math.max(0, bin - 1)]
                          + 2 * counts[bin]
                          + counts[Math.min(BINS - 1, bin + 1)]
                          + 1);
    }
    for (int bin = 0; bin <= BINS; bin++) {
      curve[bin] /= curve[BINS];
    }
    float[] result = new float[values.length];
    workers.forRanges(
        values.length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float position = values[i] > 1 ? BINS : values[i] < 0 ? 0 : values[i] * BINS;
            int bin = (int) position;
            result[i] = curve[bin] + (position - bin) * (curve[bin + 1] - curve[bin]);
          }
        });
    return new ScalarImage(image.grid(), result);
  }
}
