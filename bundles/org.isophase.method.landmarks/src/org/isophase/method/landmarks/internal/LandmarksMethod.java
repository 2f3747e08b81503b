package org.isophase.method.landmarks.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Guidance;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.registration.model.ThinPlateSpline;
import org.osgi.service.component.annotations.Component;

/** Fits the guiding landmarks, and does not look at the images. */
@Component(name = "org.isophase.method.landmarks")
public final class LandmarksMethod implements RegistrationService {
  /** A spline's system then takes a few seconds. */
  private static final int MOST_POINTS = 2000;

  private static final double LEAST_JACOBIAN = 0.05;

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("landmarks", "Landmarks")
          .summary(
              "Fits the guiding landmarks alone: a thin-plate spline through them, or a linear"
                  + " model by least squares.")
          .citation(
              "F. L. Bookstein, Principal warps: thin-plate splines and the decomposition of"
                  + " deformations, IEEE Transactions on Pattern Analysis and Machine"
                  + " Intelligence, 1989")
          .models(Model.DEFORMABLE, Model.TRANSLATION, Model.RIGID, Model.SIMILARITY, Model.AFFINE)
          .guidance(Guidance.Kind.LANDMARKS)
          .build();

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    PointPairs points = request.guidance().landmarks();
    if (points.size() == 0) {
      throw new RegistrationException(
          "it has no landmarks", Remedy.of("give some").with("guide-points"));
    }
    AffineTransform linear = request.model().fit(points, request.initial());
    if (!linear.isInvertible()) {
      throw new RegistrationException(
          "the moving landmarks are flatter than the fixed ones",
          Remedy.of("check that both files list them in the same order"));
    }
    if (request.model() != Model.DEFORMABLE) {
      return result(linear, points, Evidence.NONE);
    }
    if (points.size() > MOST_POINTS) {
      throw new RegistrationException(
          "a spline takes at most " + MOST_POINTS + " landmarks, and there are " + points.size(),
          Remedy.of("give fewer"));
    }
    monitor.progress(0, "fitting the spline");
    DisplacementField field =
        ThinPlateSpline.of(points, request.initial())
            .sampled(request.fixed().grid(), monitor.workers());
    if (field.leastJacobian(monitor.workers()) > 0) {
      return result(field, points, Evidence.NONE);
    }
    return result(
        field.unfolded(LEAST_JACOBIAN, monitor.workers()),
        points,
        Evidence.NONE.withDoubt(
            Doubt.of(
                "The spline through the landmarks folds, and was smoothed there.",
                Remedy.of("check that both files list them in the same order"))));
  }

  private static RegistrationResult result(Transform found, PointPairs points, Evidence evidence) {
    DoubleSummaryStatistics left = Arrays.stream(points.distances(found)).summaryStatistics();
    return RegistrationResult.of(
        found,
        evidence
            .withFigure("landmarks", points.size(), "")
            .withFigure("mean distance left", left.getAverage(), "")
            .withFigure("greatest distance left", left.getMax(), ""));
  }
}
