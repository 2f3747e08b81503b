package org.isophase.registration.metric;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.Filters;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Workers;
import org.isophase.wavelet.DualTree;

/**
 * Images made of the phase alone of their dual-tree wavelet coefficients, on which Chen and
 * Kingsbury (2012) register. The transform is nearly a tight frame, so the correlation of two such
 * images is about the mean cosine of their coefficients' differences in phase.
 */
final class WaveletPhase {
  /** As in the paper, level 1 is left out: it is mostly noise, and its phase is not linear. */
  private static final int FIRST_LEVEL = 2;

  private static final int LAST_LEVEL = 3;

  /** Below this share of its level's root mean square, a coefficient's phase fades out as noise. */
  private static final double FLOOR = 0.5;

  private WaveletPhase() {}

  static List<ImagePair> features(RegistrationRequest pair, double spacing, Workers workers) {
    return List.of(ImagePair.of(pair, spacing, workers).map(image -> of(image, workers)));
  }

  /** Gaps stay gaps. */
  static ScalarImage of(ScalarImage image, Workers workers) {
    var signal = new RealTensor(image.grid().shape(), filled(image, workers));
    DualTree wavelets = DualTree.from(FIRST_LEVEL, signal, LAST_LEVEL, workers);
    Arrays.fill(wavelets.lowpass().values(), 0);
    for (int level = FIRST_LEVEL; level <= LAST_LEVEL; level++) {
      normalise(wavelets.subbands(level));
    }
    float[] phase = wavelets.inverse(workers).values();
    float[] values = image.values();
    for (int i = 0; i < phase.length; i++) {
      phase[i] = Float.isNaN(values[i]) ? Float.NaN : phase[i];
    }
    return new ScalarImage(image.grid(), phase);
  }

  /** The surroundings reach into each gap, so that its rim adds no edge. */
  private static float[] filled(ScalarImage image, Workers workers) {
    float[] values = image.values();
    if (!image.hasGaps()) {
      return values;
    }
    float[] filled = Filters.gaussian(image, 1 << FIRST_LEVEL, workers).values();
    for (int i = 0; i < filled.length; i++) {
      filled[i] = !Float.isNaN(values[i]) ? values[i] : Float.isNaN(filled[i]) ? 0 : filled[i];
    }
    return filled;
  }

  private static void normalise(List<ComplexTensor> subbands) {
    double squares = 0;
    for (ComplexTensor subband : subbands) {
      for (float part : subband.values()) {
        squares += part * part;
      }
    }
    double meanSquare = squares / subbands.size() / subbands.getFirst().shape().size();
    // The constant is above what rounding leaves of a flat image.
    float floor = (float) (FLOOR * FLOOR * meanSquare + 1e-8);
    for (ComplexTensor subband : subbands) {
      float[] w = subband.values();
      for (int i = 0; i < w.length; i += 2) {
        float amplitude = (float) Math.sqrt(w[i] * w[i] + w[i + 1] * w[i + 1] + floor);
        w[i] /= amplitude;
        w[i + 1] /= amplitude;
      }
    }
  }
}
