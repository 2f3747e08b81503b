package org.isophase.method.axes.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Parameter;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.image.AffineTransform;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** Brings the centres of mass together and turns one object's principal axes onto the other's. */
@Component(name = "org.isophase.method.axes")
public final class AxesMethod implements RegistrationService {
  /** What carries the mass. */
  enum Mass {
    VOLUME,
    OUTLINE
  }

  static final Parameter<Mass> MASS =
      Parameter.choice(
          "mass",
          Mass.VOLUME,
          "Take the moments of the filled object, or of its outline, which is more sensitive to"
              + " noise.");

  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("axes", "Principal axes")
          .summary(
              "Any pose in one step, in any contrast. Both scans must show the whole of one object"
                  + " with unequal axes; masks, if given, are the object.")
          .citation(
              "N. M. Alpert, J. F. Bradshaw, D. Kennedy and J. A. Correia, The principal axes"
                  + " transformation: a method for image registration, Journal of Nuclear Medicine,"
                  + " 1990")
          .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY)
          .parameters(MASS)
          .build();

  private static final double LEAST_SEPARATION = 0.05;

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    Workers workers = monitor.workers();
    monitor.progress(0, "segmenting");
    double detail = request.spacingFor(request.dimension() == 2 ? 400 : 56);
    List<ScalarImage> objects =
        workers.map(
            2, i -> Segmentation.of(i == 0 ? request.fixed() : request.moving(), detail, workers));
    Mass mass = request.settings().get(MASS);
    Body fixed = body(objects.get(0), mass);
    Body moving =
        body(objects.get(1).on(objects.get(1).grid().moved(request.initial().inverse())), mass);

    monitor.progress(0.7, "choosing the axes' signs");
    double spacing = request.spacingFor(request.dimension() == 2 ? 128 : 40);
    ScalarImage a = request.fixed().pyramid().nearest(spacing, workers);
    ScalarImage b = request.movingLevel(spacing, workers);
    List<AffineTransform> poses =
        poses(fixed, moving, request.model()).stream()
            .map(pose -> pose.then(request.initial()))
            .toList();
    double[] scores =
        poses.stream()
            .mapToDouble(pose -> Similarity.of(a, b, pose, workers).normalisedMutualInformation())
            .toArray();
    int best = 0;
    for (int i = 1; i < scores.length; i++) {
      best = scores[i] > scores[best] ? i : best;
    }
    return RegistrationResult.of(
        poses.get(best),
        evidence(fixed, moving, scores, objects.stream().anyMatch(Segmentation::isCut)));
  }

  private static Body body(ScalarImage filled, Mass mass) throws RegistrationException {
    return Body.of(mass == Mass.VOLUME ? filled : Segmentation.outline(filled))
        .orElseThrow(
            () ->
                new RegistrationException(
                    "no object stands out from the background",
                    "give masks, or use another method"));
  }

  /** An axis has no sign, so every choice of signs that mirrors nothing is a candidate. */
  private static List<AffineTransform> poses(Body fixed, Body moving, Model model) {
    int n = fixed.centre().length;
    if (model == Model.TRANSLATION) {
      return List.of(AffineTransform.translation(Vectors.minus(moving.centre(), fixed.centre())));
    }
    double scale = model == Model.SIMILARITY ? moving.size() / fixed.size() : 1;
    List<AffineTransform> poses = new ArrayList<>();
    for (int flips = 0; flips < 1 << n; flips++) {
      double[] factors = new double[n];
      for (int axis = 0; axis < n; axis++) {
        factors[axis] = (flips >> axis & 1) == 0 ? scale : -scale;
      }
      if (Integer.bitCount(flips) % 2 == 0) {
        poses.add(
            fixed
                .axes()
                .inverse()
                .then(AffineTransform.scaling(factors))
                .then(moving.axes())
                .taking(fixed.centre(), moving.centre()));
      }
    }
    return poses;
  }

  private static Evidence evidence(Body fixed, Body moving, double[] scores, boolean cut) {
    double[] axes = IntStream.rangeClosed(1, fixed.radii().length).asDoubleStream().toArray();
    double separation = Math.min(fixed.separation(), moving.separation());
    Evidence evidence =
        Evidence.NONE
            .withFigure("least difference between radii", 100 * separation, "%")
            .withFigure("moving size over fixed", moving.size() / fixed.size(), "")
            .withPlot(
                Plot.of("Radii of gyration", "principal axis", "radius")
                    .withLine("fixed", axes, fixed.radii())
                    .withLine("moving", axes, moving.radii()))
            .withPlot(
                Plot.of(
                        "Similarity for each choice of signs",
                        "choice",
                        "normalised mutual information")
                    .withPoints(
                        "choices",
                        IntStream.rangeClosed(1, scores.length).asDoubleStream().toArray(),
                        scores));
    if (separation < LEAST_SEPARATION) {
      evidence =
          evidence.withNote(
              "Two radii are nearly equal, so the rotation about the remaining axis is weakly"
                  + " defined.");
    }
    return cut
        ? evidence.withNote(
            "The object reaches the edge of a field of view, so its moments may belong to a part of"
                + " it.")
        : evidence;
  }
}
