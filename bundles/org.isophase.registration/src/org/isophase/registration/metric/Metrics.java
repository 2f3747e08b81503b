package org.isophase.registration.metric;

import java.util.List;
import java.util.function.Function;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** The built-in metrics. */
public final class Metrics {

  private static final Metric MEAN_SQUARES =
      new Composed(
          "mean-squares",
          "Needs equal values in both files.",
          Features::inEqualUnits,
          samples -> new MeanSquares(samples.fixed()));
  private static final Metric CORRELATION =
      new Composed("correlation", "Needs one contrast.", Features::values, Correlation::global);
  private static final Metric MUTUAL_INFORMATION =
      new Composed(
          "mutual-information",
          "Takes any contrasts.",
          Features::equalised,
          MutualInformation::new);
  private static final Metric LOCAL_CORRELATION =
      new Local("local-correlation", "Ignores shading.", Features::values);
  private static final Metric DETAIL_CORRELATION =
      new Local(
          "detail-correlation",
          "Local correlation without wide structure, for thin structures and strong shading.",
          Features::detail);
  private static final Metric EDGE_CORRELATION =
      new Local(
          "edge-correlation",
          "Local correlation of the strength of edges, which unlike contrasts share.",
          Features::edgeStrength);
  private static final Metric WAVELET_PHASE =
      new Local(
          "wavelet-phase",
          "Compares the phase of complex wavelets, so that faint structure counts like strong.",
          WaveletPhase::features);

  private Metrics() {}

  /** All of them. */
  public static List<Metric> all() {
    return List.of(
        MEAN_SQUARES,
        CORRELATION,
        LOCAL_CORRELATION,
        MUTUAL_INFORMATION,
        DETAIL_CORRELATION,
        EDGE_CORRELATION,
        WAVELET_PHASE,
        new SelfSimilarity());
  }

  /** The mean squared difference, in the files' own units. */
  public static Metric meanSquares() {
    return MEAN_SQUARES;
  }

  /** The correlation of the whole overlap. */
  public static Metric correlation() {
    return CORRELATION;
  }

  /** The correlation in small windows. */
  public static Metric localCorrelation() {
    return LOCAL_CORRELATION;
  }

  /** The mutual information of the values' ranks. */
  public static Metric mutualInformation() {
    return MUTUAL_INFORMATION;
  }

  /** Local correlation of the values less their local mean. */
  public static Metric detailCorrelation() {
    return DETAIL_CORRELATION;
  }

  /** Local correlation of the strength of edges. */
  public static Metric edgeCorrelation() {
    return EDGE_CORRELATION;
  }

  /** Local correlation of images that keep only the phase of their dual-tree wavelets. */
  public static Metric waveletPhase() {
    return WAVELET_PHASE;
  }

  private interface Extractor {
    List<ImagePair> of(RegistrationRequest pair, double spacing, Workers workers);
  }

  private record Composed(
      String id, String summary, Extractor extractor, Function<MetricSamples, Cost> costs)
      implements Metric {
    @Override
    public Cost cost(MetricSamples samples) {
      return costs.apply(samples);
    }

    @Override
    public List<ImagePair> features(RegistrationRequest pair, double spacing, Workers workers) {
      return extractor.of(pair, spacing, workers);
    }
  }

  /** The local correlation of some features. */
  private record Local(String id, String summary, Extractor extractor) implements Metric {
    @Override
    public Cost cost(MetricSamples samples) {
      return Correlation.local(samples);
    }

    @Override
    public List<ImagePair> features(RegistrationRequest pair, double spacing, Workers workers) {
      return extractor.of(pair, spacing, workers);
    }

    @Override
    public DenseCost denseCost(ScalarImage fixed) {
      return new DenseCorrelation(fixed);
    }
  }
}
