package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.api.Settings;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/**
 * Estimates motion from wavelet phase, first as one affine map and then locally, from coarse levels
 * to fine ones.
 */
@Component(name = "org.isophase.method.dtcwt")
public final class DtcwtMethod implements RegistrationService {
  static final Parameter<Double> SMOOTHING =
      Parameter.number(
              "smoothing",
              2,
              1.1,
              8,
              "The half-width of the triangle that weighs a locality's constraints; more is"
                  + " stiffer.")
          .withUnit("coefficients");
  static final Parameter<Integer> FINEST =
      Parameter.integer("finest", 2, 2, 6, "The finest wavelet level that is used.");
  static final Parameter<Integer> PASSES =
      Parameter.integer(
          "passes",
          2,
          1,
          20,
          "The estimates from each transform; all but the first shift the subbands.");
  static final Parameter<Integer> ROUNDS =
      Parameter.integer(
          "rounds",
          3,
          1,
          20,
          "How often the moving scan is warped by the motion so far and transformed anew at the"
              + " finest level; twice as often at the others.");

  static final Parameter<Boolean> PUBLISHED =
      Parameter.flag(
          "published",
          false,
          "Weigh constraints exactly as the paper does, by the square of their amplitude; strong"
              + " edges then drown faint ones.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("dtcwt", "Dual-tree wavelet phase")
          .summary(
              "Smooth deformations between roughly aligned scans of one contrast. Shading, and"
                  + " features that only one scan has, hardly disturb it.")
          .citation(
              "H. Chen and N. Kingsbury, Efficient registration of nonrigid 3-D bodies, IEEE"
                  + " Transactions on Image Processing, 2012")
          .models(Model.DEFORMABLE, Model.AFFINE)
          .parameters(SMOOTHING, FINEST, PASSES, ROUNDS, PUBLISHED)
          .build();

  private static final double MAX_VOXELS = 5e6;

  /** Small scans are enlarged towards this width, since level 1 is never used. */
  private static final double LEAST_ACROSS = 96;

  private static final double LEAST_JACOBIAN = 0.1;

  /** In a tie the affine start is the better, since it also holds where there are no features. */
  private static final double MARGIN = 0.001;

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    Workers workers = monitor.workers();
    Settings settings = request.settings();
    Grid whole = request.fixed().grid();
    double spacing =
        Math.max(
            Math.clamp(
                request.fixed().extent() / LEAST_ACROSS,
                request.finestSpacing() / 2,
                request.finestSpacing()),
            Math.pow(whole.volume() / MAX_VOXELS, 1.0 / whole.dimension()));
    ScalarImage fixed = request.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage moving = request.moving().pyramid().nearest(spacing, workers);
    int finest = settings.get(FINEST);
    int[] lengths = Arrays.stream(fixed.grid().shape().lengths()).sorted().toArray();
    if (lengths[0] < 3 << finest) {
      throw new RegistrationException(
          "the fixed image is too thin for wavelet level " + finest,
          Remedy.of("register").with("method", "auto"));
    }
    // A slab moves as far as its width allows, however thin it is.
    int coarsest = Math.max(finest, Estimate.coarsestLevel(lengths[lengths.length - 2]));
    var estimate = new Estimate(fixed, moving, request, workers);
    monitor.progress(0, "fitting one affine motion");
    if (request.model() == Model.AFFINE) {
      for (int level = coarsest; level >= finest && request.initialField().isEmpty(); level--) {
        estimate.improveGlobally(level);
      }
    } else {
      estimate = start(estimate, new Estimate(fixed, moving, request, workers), coarsest, request);
      for (int level = coarsest - 1; level >= finest; level--) {
        monitor.progress(Math.pow(4, finest - level - 1), "fitting local motions");
        estimate.improveLocally(level);
      }
    }
    Transform found =
        request.model() == Model.AFFINE
            ? estimate.field().linear()
            : estimate.field().unfolded(LEAST_JACOBIAN, workers);
    return RegistrationResult.of(
        found,
        estimate
            .evidence()
            .withFigure("coarsest level", coarsest, "")
            .withFigure("spacing", spacing, ""));
  }

  /**
   * Fits the coarsest local motions with and without an affine motion before them, and keeps the
   * better. Where an organ slides, one affine motion drags its still surroundings out of reach.
   */
  private static Estimate start(
      Estimate affine, Estimate plain, int coarsest, RegistrationRequest request) {
    plain.improveLocally(coarsest);
    if (request.initialField().isPresent()) {
      return plain;
    }
    int finest = request.settings().get(FINEST);
    for (int level = coarsest; level >= Math.max(finest, coarsest - 1); level--) {
      affine.improveGlobally(level);
    }
    affine.improveLocally(coarsest);
    int unseen = Math.max(finest, coarsest - 2);
    return plain.misfit(unseen) < affine.misfit(unseen) - MARGIN ? plain : affine;
  }
}
