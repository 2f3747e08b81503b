package org.isophase.registration.metric;

import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A measure of how badly two images match, which serves every model. Registered as a service, it
 * becomes a value of {@code intensity.measure}. Threads share an instance.
 */
@ConsumerType
public interface Metric {
  /** What users type to choose it: lower-case words joined by hyphens. */
  String id();

  /** One sentence on the pairs that it suits. */
  String summary();

  /** Prepares the comparison of some points of a fixed image with any moving values. */
  Cost cost(MetricSamples samples);

  /**
   * The images that are compared at a spacing, whose costs are averaged. By default they are the
   * scans' own values, scaled to about 0 to 1.
   */
  default List<ImagePair> features(RegistrationRequest pair, double spacing, Workers workers) {
    return List.of(ImagePair.of(pair, spacing, workers));
  }

  /**
   * Prepares the comparison of whole images for a deformation. By default it goes through {@link
   * #cost}; a metric may know a quicker way.
   */
  default DenseCost denseCost(ScalarImage fixed) {
    return new SampledDenseCost(this, fixed);
  }
}
