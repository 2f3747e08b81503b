package org.isophase.registration.metric;

import java.util.function.UnaryOperator;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/** One feature of both scans at one resolution, each in its scan's own space. */
public record ImagePair(ScalarImage fixed, ScalarImage moving) {
  /** The scans' standardised values at a spacing. */
  public static ImagePair of(RegistrationRequest pair, double spacing, Workers workers) {
    return new ImagePair(
        level(pair.fixed(), spacing, workers),
        level(pair.moving(), spacing * pair.magnification(), workers));
  }

  /** The mean spacing stands for the scan itself, even if its slices are finer than that. */
  private static ScalarImage level(Scan scan, double spacing, Workers workers) {
    return spacing == scan.grid().meanSpacing()
        ? scan.pyramid().finest()
        : scan.pyramid().level(spacing, workers);
  }

  /** Both images through one filter. */
  public ImagePair map(UnaryOperator<ScalarImage> filter) {
    return new ImagePair(filter.apply(fixed), filter.apply(moving));
  }
}
