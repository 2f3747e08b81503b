package org.isophase.engine.internal;

import java.util.function.Supplier;
import org.isophase.api.RegistrationRequest;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** How alike a pair is before and after. It is measured when it is first asked for. */
final class Likeness {
  /** Similarity is measured on at most about this many voxels. */
  private static final double MEASURED_VOXELS = 250_000;

  private final Supplier<Figures> measure;
  private @Nullable Figures known;

  /** The similarities, and the share of the fixed field of view that the moving one covers. */
  record Figures(Similarity before, Similarity after, double overlap) {}

  Likeness(Supplier<Figures> measure) {
    this.measure = measure;
  }

  /** Under the headers and under a result. The caller's threads may be gone by then. */
  static Likeness of(RegistrationRequest pair, Transform fixedToMoving) {
    return new Likeness(() -> measured(pair, fixedToMoving, Workers.SERIAL));
  }

  synchronized Figures figures() {
    Figures figures = known;
    if (figures == null) {
      figures = measure.get();
      known = figures;
    }
    return figures;
  }

  private static Figures measured(
      RegistrationRequest pair, Transform fixedToMoving, Workers workers) {
    Grid grid = pair.fixed().grid();
    double spacing = grid.meanSpacing();
    while (grid.volume() / Math.pow(spacing, grid.dimension()) > MEASURED_VOXELS) {
      spacing *= 2;
    }
    ScalarImage a = pair.fixed().pyramid().nearest(spacing, workers);
    ScalarImage b = pair.moving().pyramid().nearest(spacing, workers);
    Similarity after = Similarity.of(a, b, fixedToMoving, workers);
    return new Figures(
        Similarity.of(a, b, AffineTransform.identity(grid.dimension()), workers),
        after,
        (double) after.count() / a.values().length);
  }
}
