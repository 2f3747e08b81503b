package org.isophase.job.label.internal;

import java.util.Arrays;
import org.isophase.engine.LabelCodes;

/**
 * Classifies a voxel by Bayes's rule. Each label nearby has a normal distribution of intensities,
 * learnt round the voxel, so that neither shading nor a background of many tissues misleads it. The
 * prior is the vote, in which the blurred labels count as one more atlas. One thread reuses it.
 */
final class LocalClassifier {
  /** A voxel on a border may be mixed or mislabelled, so it says less about its label's values. */
  private static final float BORDER_WEIGHT = 0.1f;

  /** Added to each variance, so that a contrast under a tenth of the range decides little. */
  private static final double LEAST_VARIANCE = 0.01;

  /** Added to each likelihood, so that a voxel which resembles no label keeps its own. */
  private static final double OUTLIER = 0.02;

  private final int[] offsets;
  private final float[] blur;
  private final float[] values;
  private final char[] codes;
  private final boolean[] borders;
  private final Sample[] samples;
  private int count;

  /** The most probable label of a voxel. */
  record Choice(char code, float probability) {}

  /** Takes standardised values, their labels and the labels' borders, all on the padded grid. */
  LocalClassifier(PaddedGrid padded, float[] values, char[] codes, boolean[] borders) {
    this.values = values;
    this.codes = codes;
    this.borders = borders;
    offsets = padded.ball().offsets();
    blur = padded.ball().gaussian();
    samples = new Sample[offsets.length];
    Arrays.setAll(samples, _ -> new Sample());
  }

  /** Learns the labels round an offset, whose own intensity is left out. */
  void moveTo(int centre) {
    count = 0;
    Sample sample = sampleOf(codes[centre]);
    sample.blurred = blur[0];
    for (int i = 1; i < offsets.length; i++) {
      int at = centre + offsets[i];
      if (codes[at] != LabelCodes.NONE) {
        sample = sample.code == codes[at] ? sample : sampleOf(codes[at]);
        sample.add(values[at] - values[centre], borders[at] ? BORDER_WEIGHT : 1, blur[i]);
      }
    }
  }

  /** Chooses a label, given the share that the present one has of the vote of some atlases. */
  Choice choose(float share, int voters) {
    Sample own = samples[0];
    if (own.weight == 0) {
      return new Choice(own.code, share);
    }
    double others = 0;
    for (int i = 1; i < count; i++) {
      others += samples[i].blurred;
    }
    char best = own.code;
    double most = 0;
    double total = 0;
    for (int i = 0; i < count; i++) {
      Sample sample = samples[i];
      double vote = i == 0 ? share : Math.min(share, (1 - share) * sample.blurred / others);
      double prior = voters * vote + sample.blurred / (own.blurred + others);
      double posterior = prior * sample.likelihood();
      total += posterior;
      if (posterior > most) {
        most = posterior;
        best = sample.code;
      }
    }
    return new Choice(best, (float) (most / total));
  }

  private Sample sampleOf(char code) {
    for (int i = 0; i < count; i++) {
      if (samples[i].code == code) {
        return samples[i];
      }
    }
    samples[count].reset(code);
    return samples[count++];
  }

  /** The voxels of one label nearby, with their intensities less that of the centre. */
  private static final class Sample {
    private char code;
    private float blurred;
    private float weight;
    private float sum;
    private float squares;

    void reset(char label) {
      code = label;
      blurred = 0;
      weight = 0;
      sum = 0;
      squares = 0;
    }

    void add(float difference, float trust, float nearness) {
      blurred += nearness;
      weight += trust;
      sum += trust * difference;
      squares += trust * difference * difference;
    }

    double likelihood() {
      double mean = sum / weight;
      double variance = squares / weight - mean * mean + LEAST_VARIANCE;
      return Math.exp(-mean * mean / (2 * variance)) / Math.sqrt(variance) + OUTLIER;
    }
  }
}
