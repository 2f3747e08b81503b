package org.isophase.method.intensity.internal;

import java.util.Arrays;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Pyramid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** One feature of both scans at any spacing. The last level is kept, since rivals share it. */
final class Levels {
  /** In voxels: structure wider than this is no detail. */
  private static final double DETAIL = 2.5;

  private final RegistrationRequest request;
  private final Feature feature;
  private final double finest;
  private @Nullable Pair last;

  /** Each image keeps its own voxels. */
  record Pair(double spacing, ScalarImage fixed, ScalarImage moving) {
    /** Cubic voxels of about the spacing, along the fixed image's axes. */
    Grid cubic() {
      double[] spacings = fixed.grid().spacings();
      if (Arrays.stream(spacings).allMatch(own -> Math.abs(own / spacing - 1) < 0.1)) {
        return fixed.grid();
      }
      Arrays.fill(spacings, spacing);
      return fixed.grid().withSpacing(spacings);
    }
  }

  Levels(RegistrationRequest request, Feature feature, double finest) {
    this.request = request;
    this.feature = feature;
    this.finest = finest;
  }

  Feature feature() {
    return feature;
  }

  Pair at(double spacing, Workers workers) {
    Pair pair = last;
    if (pair == null || pair.spacing != spacing) {
      double larger = request.magnification();
      pair =
          new Pair(
              spacing,
              filtered(
                  source(request.fixed(), spacing, 1, workers).nearest(spacing, workers),
                  spacing,
                  workers),
              filtered(
                  source(request.moving(), spacing, larger, workers)
                      .nearest(larger * spacing, workers),
                  larger * spacing,
                  workers));
      last = pair;
    }
    return pair;
  }

  /** Edges are found one level finer, where neighbouring ones have not merged yet. */
  private Pyramid source(Scan scan, double spacing, double magnification, Workers workers) {
    return (feature == Feature.EDGES
            ? EdgeStrength.of(scan, magnification * Math.max(finest, spacing / 2), workers)
            : scan)
        .pyramid();
  }

  private ScalarImage filtered(ScalarImage image, double spacing, Workers workers) {
    double[] sigmas =
        Arrays.stream(image.grid().spacings()).map(own -> DETAIL * spacing / own).toArray();
    return feature == Feature.BRIGHTNESS
        ? image
        : Filters.detail(image, sigmas, Float.NaN, workers);
  }
}
