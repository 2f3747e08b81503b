package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.Plot;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;

/**
 * Improves a field from coarse to fine by Gauss-Newton steps on the local correlation, against a
 * cost for bending.
 */
final class DeformableRefinement {
  private static final double MAX_VOXELS = 4.5e6;
  private static final int LEAST_ACROSS = 20;
  private static final int TRIAL_ACROSS = 56;
  private static final int FINE_STEPS = 5;
  private static final int COARSE_STEPS = 10;

  /** A level ends early once a step changes the misfit by less than this share. */
  private static final double SETTLED = 0.005;

  /** In voxels: the images say nothing about motions much larger than their detail. */
  private static final double LONGEST_STEP = 1.5;

  private static final double LEAST_JACOBIAN = 0.1;

  /** A smooth field brings one body above this match on the coarse levels, and two bodies not. */
  private static final double ALIKE = 0.73;

  /** In one contrast, less than this share of the structure correlates negatively. */
  private static final double INVERTED = 0.05;

  private final RegistrationRequest request;
  private final Regularisation regularisation;
  private final Workers workers;
  private DisplacementField field;
  private Plot plot = Plot.of("Match at each step", "step", "mean squared local correlation");
  private int steps;
  private CellForces.Match match = new CellForces.Match(0, 0);

  private DeformableRefinement(
      RegistrationRequest request, Regularisation regularisation, Workers workers) {
    this.request = request;
    this.regularisation = regularisation;
    this.workers = workers;
    field =
        request
            .initialField()
            .orElse(
                DisplacementField.zero(
                    Grid.of(1, 1).withDimension(request.dimension()), request.initial()));
  }

  static RegistrationResult run(RegistrationRequest request, Monitor monitor) {
    List<Double> spacings = spacings(request);
    Workers workers = monitor.workers();
    Anatomy anatomy = request.settings().get(IntensityMethod.ANATOMY);
    // The kind of pair shows on the coarse levels, where noise has averaged out and a second
    // attempt is cheap.
    double trialSpacing = request.spacingFor(TRIAL_ACROSS * (request.dimension() == 2 ? 2 : 1));
    List<Double> coarse =
        spacings.subList(
            0,
            Math.max(
                1, (int) spacings.stream().filter(spacing -> spacing >= trialSpacing).count()));
    var refinement = new DeformableRefinement(request, Regularisation.SAME, workers);
    refinement.descend(coarse, monitor.part(0, 0.1));
    String note = "The field is a smooth one, as for one body that has moved.";
    if (refinement.match.inverted() > INVERTED) {
      note = "The contrasts differ, so the strengths of edges were compared.";
      refinement =
          new DeformableRefinement(
              request.withScans(
                  EdgeStrength.of(request.fixed(), spacings.getLast(), workers),
                  EdgeStrength.of(request.moving(), spacings.getLast(), workers)),
              Regularisation.EDGES,
              workers);
    } else if (anatomy == Anatomy.DIFFERENT
        || anatomy == Anatomy.AUTO && refinement.match.square() < ALIKE) {
      note = "The field is a supple one, as for two different bodies.";
      refinement = new DeformableRefinement(request, Regularisation.DIFFERENT, workers);
    } else {
      Optional<RegistrationRequest> masked =
          Lesions.maskedIn(
              request,
              refinement.field,
              Math.max(spacings.getLast(), request.spacingFor(80)),
              spacings.getLast(),
              workers);
      if (masked.isPresent()) {
        note += " Regions that only one scan shows were left out.";
        refinement = new DeformableRefinement(masked.get(), Regularisation.SAME, workers);
      }
    }
    refinement.descend(
        spacings.subList(refinement.steps == 0 ? 0 : coarse.size(), spacings.size()),
        monitor.part(0.1, 1));
    return RegistrationResult.of(
        refinement.field,
        Evidence.NONE
            .withFigure("steps", refinement.steps, "")
            .withFigure("last spacing", spacings.getLast(), "")
            .withFigure("mean squared local correlation", refinement.match.square(), "")
            .withPlot(refinement.plot)
            .withNote(note));
  }

  private void descend(List<Double> spacings, Monitor monitor) {
    for (double spacing : spacings) {
      ScalarImage fixed = detail(request.fixed().pyramid().isotropic(spacing, workers), spacing);
      ScalarImage moving = detail(request.moving().pyramid().nearest(spacing, workers), spacing);
      field = field.on(CellForces.cellsOf(fixed.grid()), workers);
      var forces = new CellForces(fixed, regularisation, workers);
      var solver =
          new BendingSolver(
              field.grid().shape(),
              regularisation.stiffness() * request.settings().get(IntensityMethod.STIFFNESS),
              regularisation.order(),
              workers);
      double[] matches =
          new double
              [Math.min(
                  request.settings().get(IntensityMethod.STEPS),
                  fixed.values().length > MAX_VOXELS / 8 ? FINE_STEPS : COARSE_STEPS)];
      for (int step = 0; step < matches.length; step++) {
        monitor.progress(
            (spacings.indexOf(spacing) + (double) step / matches.length) / spacings.size(),
            "deforming");
        ScalarImage warped =
            new Resampler(fixed.grid(), field, Interpolation.LINEAR)
                .resample(moving, Float.NaN, workers);
        match = forces.compare(warped);
        matches[step] = match.square();
        step(forces, solver);
        if (step > 1
            && Math.abs(matches[step] - matches[step - 1]) < SETTLED * (1 - matches[step])) {
          matches = Arrays.copyOf(matches, step + 1);
          break;
        }
      }

      field = field.unfolded(LEAST_JACOBIAN, workers);
      plot =
          plot.withLine(
              "level " + (plot.series().size() + 1),
              IntStream.range(steps, steps + matches.length).asDoubleStream().toArray(),
              matches);
      steps += matches.length;
    }
  }

  private void step(CellForces forces, BendingSolver solver) {
    float[][] now = new float[field.dimension()][];
    Arrays.setAll(now, field::steps);
    float[][] next = solver.change(now, forces.gradient(), forces.curvature());
    double limit = LONGEST_STEP / CellMoments.SIDE;
    workers.forRanges(
        now[0].length,
        8,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double square = 0;
            for (float[] part : next) {
              square += part[i] * part[i];
            }
            float scale = (float) (1 / Math.sqrt(1 + square / (limit * limit)));
            for (int axis = 0; axis < next.length; axis++) {
              next[axis][i] = now[axis][i] + scale * next[axis][i];
            }
          }
        });
    field = new DisplacementField(field.grid(), next, field.linear());
  }

  /**
   * Shading is a ramp within a window, which a shift could imitate. It goes with the local mean.
   */
  private ScalarImage detail(ScalarImage image, double spacing) {
    double[] sigmas =
        Arrays.stream(image.grid().spacings())
            .map(own -> regularisation.detail() * spacing / own)
            .toArray();
    return Double.isInfinite(regularisation.detail())
        ? image
        : Filters.detail(image, sigmas, Float.NaN, workers);
  }

  /** The coarsest first. */
  private static List<Double> spacings(RegistrationRequest request) {
    // Thick slices do not make the detail within them useless.
    double resolved =
        Math.max(
            Arrays.stream(request.fixed().grid().spacings()).min().orElseThrow(),
            Arrays.stream(request.moving().grid().spacings()).min().orElseThrow());
    double finest =
        Math.max(
            resolved,
            Math.max(
                request.fixed().extent() / request.settings().get(IntensityMethod.FINEST),
                Math.pow(request.fixed().grid().volume() / MAX_VOXELS, 1.0 / request.dimension())));
    double coarsest =
        request.spacingFor(
            Math.max(LEAST_ACROSS, request.settings().get(IntensityMethod.COARSEST)));
    List<Double> spacings = new ArrayList<>();
    for (double spacing = finest; spacings.isEmpty() || spacing <= coarsest; spacing *= 2) {
      spacings.addFirst(spacing);
    }
    return spacings;
  }
}
