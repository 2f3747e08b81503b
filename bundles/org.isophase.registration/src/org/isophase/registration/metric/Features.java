package org.isophase.registration.metric;

import java.util.Arrays;
import java.util.List;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.Intensities;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** The images that the built-in metrics compare. */
final class Features {
  /** What is wider than this many voxels of a level is left out of its detail. */
  private static final double DETAIL = 2.5;

  private Features() {}

  static List<ImagePair> values(RegistrationRequest pair, double spacing, Workers workers) {
    return List.of(ImagePair.of(pair, spacing, workers));
  }

  /** Standardising has scaled each scan by itself, which is undone here. */
  static List<ImagePair> inEqualUnits(RegistrationRequest pair, double spacing, Workers workers) {
    Intensities own = pair.fixed().intensities();
    Intensities other = pair.moving().intensities();
    double range = Math.max(other.high() - (double) other.low(), Float.MIN_NORMAL);
    ImagePair images = ImagePair.of(pair, spacing, workers);
    float[] values = images.fixed().values().clone();
    for (int i = 0; i < values.length; i++) {
      double stored = own.low() + values[i] * ((double) own.high() - own.low());
      values[i] = (float) ((stored - other.low()) / range);
    }
    return List.of(new ImagePair(new ScalarImage(images.fixed().grid(), values), images.moving()));
  }

  static List<ImagePair> equalised(RegistrationRequest pair, double spacing, Workers workers) {
    return List.of(
        ImagePair.of(pair, spacing, workers).map(image -> Contrast.equalised(image, workers)));
  }

  static List<ImagePair> detail(RegistrationRequest pair, double spacing, Workers workers) {
    ImagePair images = ImagePair.of(pair, spacing, workers);
    return List.of(
        new ImagePair(
            detail(images.fixed(), spacing, workers),
            detail(images.moving(), spacing * pair.magnification(), workers)));
  }

  private static ScalarImage detail(ScalarImage image, double spacing, Workers workers) {
    double[] sigmas =
        Arrays.stream(image.grid().spacings()).map(own -> DETAIL * spacing / own).toArray();
    return Filters.detail(image, sigmas, Float.NaN, workers);
  }

  /** Edges are found one level finer, where neighbouring ones have not merged yet. */
  static List<ImagePair> edgeStrength(RegistrationRequest pair, double spacing, Workers workers) {
    Scan fixed = EdgeStrength.of(pair.fixed(), spacing / 2, workers);
    Scan moving = EdgeStrength.of(pair.moving(), pair.magnification() * spacing / 2, workers);
    return detail(pair.withScans(fixed, moving), spacing, workers);
  }
}
