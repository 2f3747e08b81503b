package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;

/**
 * Finds a deformation from coarse to fine. It starts with the plainest choices: the brightness, the
 * given start and a smooth field. Another feature, a wider search and a softer field are each tried
 * on coarse levels, and kept only if they clearly gain on {@link HeldOutDetail}.
 */
final class DeformableRefinement {
  private static final double MAX_VOXELS = 4.5e6;

  /** The first level is at least this wide; a second one, which judging needs, may be half that. */
  private static final int LEAST_ACROSS = 20;

  private static final int COARSE_STEPS = 8;

  /** On a last level of more than an eighth of the most voxels. */
  private static final int FINE_STEPS = 2;

  /** Large motion settles later. */
  private static final int FAR_FINE_STEPS = 6;

  /** The last level has settled once a step changes the misfit by less than this share. */
  private static final double SETTLED = 0.005;

  /** The same for a level that a finer one will follow. */
  private static final double ROUGHLY_SETTLED = 0.02;

  private static final int ELASTIC_TRIAL_STEPS = 3;

  /** An elastic field gains nothing for free: under a smooth motion it scores worse. */
  private static final double ELASTIC_MARGIN = 0.002;

  private static final double LEAST_JACOBIAN = 0.1;

  /**
   * In voxels: a field that nowhere bends by more than this is affine, for all that can be told.
   */
  private static final double LEAST_BEND = 0.2;

  /** A rival must gain this share of the held-out score to be worth having. */
  private static final double MARGIN = 0.005;

  /**
   * The score rewards edges, so within one contrast they gain up to a third of this for nothing.
   */
  private static final double EDGES_MARGIN = 0.03;

  /** Two bodies leave more misfit than this to any field but a supple one. */
  private static final double UNLIKE_BODIES = 0.1;

  /** The levels share some content, from which a supple field gains up to half this for nothing. */
  private static final double SUPPLE_MARGIN = 0.04;

  /** In a plane its cells hold half as many voxels, and it gains up to 0.05 for nothing. */
  private static final double SUPPLE_MARGIN_IN_PLANE = 0.065;

  /** A supple field is dear, and shows its worth in so many steps. */
  private static final int SUPPLE_TRIAL_STEPS = 2;

  /** In voxels of the first level: a descent finds by itself what lies within this distance. */
  private static final double SAME_MOTION = 2;

  private final RegistrationRequest request;
  private final Workers workers;
  private final List<Double> spacings;
  private final int last;
  private final Transform start;
  private final double stiffness;
  private final List<String> notes = new ArrayList<>();

  private DeformableRefinement(RegistrationRequest request, Workers workers) {
    this.request = request;
    this.workers = workers;
    spacings = spacings(request);
    last = spacings.size() - 1;
    start = request.initialField().isPresent() ? request.initialField().get() : request.initial();
    stiffness = request.settings().get(IntensityMethod.STIFFNESS);
  }

  static RegistrationResult run(RegistrationRequest request, Monitor monitor) {
    return new DeformableRefinement(request, monitor.workers()).run(monitor);
  }

  private RegistrationResult run(Monitor monitor) {
    Anatomy anatomy = request.settings().get(IntensityMethod.ANATOMY);
    // Trials end two levels early, where they cost a few hundredths of the whole.
    int trials = Math.max(1, last - 1);
    Descent best;
    if (anatomy == Anatomy.DIFFERENT) {
      best = tried(smooth(Feature.BRIGHTNESS), trials, monitor.part(0, 0.1));
      best = softened(best, Regularisation.SUPPLE);
      fit(best, last - 1, COARSE_STEPS, monitor.part(0.1, 0.4));
    } else {
      best = bestStart(trials, monitor.part(0, 0.15));
      if (trials < last) {
        fit(best, last - 1, COARSE_STEPS, monitor.part(0.15, 0.3));
      }
      best = softest(best, anatomy, monitor.part(0.3, 0.45));
    }
    Forces left = fit(best, last, COARSE_STEPS, monitor.part(0.45, 1));
    notes.addFirst(best.model().note());
    DisplacementField field =
        best.model() instanceof SmoothField smooth
            ? finished(smooth, best.levels(), left)
            : best.field(workers);
    notes.add(best.levels().feature().note());
    Evidence evidence = best.evidence().withFigure("last spacing", spacings.getLast(), "");

    return RegistrationResult.of(
        field.unfolded(LEAST_JACOBIAN, workers), evidence.withNote(String.join(" ", notes)));
  }

  /** Adds what has moved on its own to a smooth field, or finds that it does not bend at all. */
  private DisplacementField finished(SmoothField smooth, Levels levels, Forces left) {
    double finest = spacings.getLast();
    var local =
        new LocalMotion(smooth.deformation(), levels.at(finest, workers), left, stiffness, workers);
    if (local.freed() > 0) {
      notes.add("It was set free where small parts have moved on their own.");
    } else if (start instanceof AffineTransform linear
        && smooth.affineWithin(LEAST_BEND * finest, workers).orElse(null)
            instanceof AffineTransform affine) {
      notes.set(0, "Bending gained nothing, so the result is affine.");
      return DisplacementField.zero(left.cells().grid(), affine.then(linear));
    }
    return local.deformation().fixedToMoving(workers);
  }

  /** A smooth field on the first levels, by the feature and from the start that do best. */
  private Descent bestStart(int levels, Monitor monitor) {
    HeldOutDetail detail = detailOf(Math.min(levels, last));
    // Coarse levels are too small to share out well, so the first two trials run side by side.
    List<Descent> both =
        workers.map(
            2,
            i ->
                i == 0
                    ? tried(smooth(Feature.BRIGHTNESS), levels, monitor.part(0, 0.5))
                    : tried(smooth(Feature.DETAIL), levels, Monitor.of(workers)));
    Descent best =
        prefers(detail, both.getLast(), both.getFirst(), MARGIN) ? both.getLast() : both.getFirst();
    // Edges gain on the values only where those go in opposite ways.
    if (detail.polarity(best.field(workers), MARGIN, workers).opposed() > EDGES_MARGIN) {
      Descent edges = tried(smooth(Feature.EDGES), levels, monitor.part(0.5, 0.75));
      // With little motion the coarse fields tie, yet inverted edges would mislead the fine levels.
      if (detail.polarity(edges.field(workers), MARGIN, workers).inverted()
          ? !prefers(detail, best, edges, EDGES_MARGIN)
          : prefers(detail, edges, best, EDGES_MARGIN)) {
        best = edges;
      }
    }
    SmoothField searched = smoothField();
    searched.follow(DiscreteSearch.run(request, best.levels(), start, workers), workers);
    if (best.model()
        .deformation()
        .isNear(searched.deformation(), SAME_MOTION * spacings.getFirst(), workers)) {
      return best;
    }
    Descent rival = tried(new Descent(best.levels(), searched), levels, monitor.part(0.75, 1));
    if (prefers(detail, rival, best, MARGIN)) {
      notes.add("A search over many displacements found motion that the descent had missed.");
      return rival;
    }
    return best;
  }

  /** Tries softer fields on the last level but one, and keeps one that the last level bears out. */
  private Descent softest(Descent smooth, Anatomy anatomy, Monitor monitor) {
    // Real motion has long waves too. Short ones alone are edges that two contrasts place
    // differently.
    if (last == 0
        || smooth.model() instanceof SmoothField model
            && model.affineWithin(spacings.get(last - 1), workers).isPresent()) {
      return smooth;
    }
    HeldOutDetail detail = detailOf(last);
    Descent elastic = softened(smooth, Regularisation.ELASTIC);
    fit(elastic, last - 1, ELASTIC_TRIAL_STEPS, monitor.part(0, 0.3));
    Descent best =
        detail.leansTo(elastic.field(workers), smooth.field(workers), ELASTIC_MARGIN, workers)
            ? elastic
            : smooth;
    if (anatomy == Anatomy.AUTO && best.misfit() > UNLIKE_BODIES) {
      Descent supple = softened(best, Regularisation.SUPPLE);
      fit(supple, last - 1, SUPPLE_TRIAL_STEPS, monitor.part(0.3, 0.5));
      double margin = request.dimension() == 2 ? SUPPLE_MARGIN_IN_PLANE : SUPPLE_MARGIN;
      if (prefers(detail, supple, best, margin)) {
        fit(supple, last - 1, COARSE_STEPS - SUPPLE_TRIAL_STEPS, monitor.part(0.5, 1));
        return supple;
      }
    }
    return best;
  }

  private boolean prefers(HeldOutDetail detail, Descent rival, Descent holder, double margin) {
    return detail.prefers(rival.field(workers), holder.field(workers), margin, workers);
  }

  private Descent smooth(Feature feature) {
    return new Descent(new Levels(request, feature, spacings.getLast()), smoothField());
  }

  private SmoothField smoothField() {
    return new SmoothField(start, request.fixed().grid(), stiffness);
  }

  private Descent softened(Descent descent, Regularisation regularisation) {
    return descent.continuedBy(
        new LatticeField(descent.model().deformation(), regularisation, stiffness));
  }

  private Descent tried(Descent descent, int levels, Monitor monitor) {
    for (int level = 0; level < levels; level++) {
      fit(
          descent,
          level,
          COARSE_STEPS,
          monitor.part((double) level / levels, (level + 1.0) / levels));
    }
    return descent;
  }

  private Forces fit(Descent descent, int level, int steps, Monitor monitor) {
    double spacing = spacings.get(Math.max(0, level));
    boolean large =
        level == last
            && request.fixed().grid().volume() / Math.pow(spacing, request.dimension())
                > MAX_VOXELS / 8;
    boolean far = descent.model() instanceof SmoothField smooth && smooth.isFar();
    int most = large ? (far ? FAR_FINE_STEPS : FINE_STEPS) : steps;
    // Two contrasts place edges differently, and the spectrum is slow to learn that nothing moved.
    boolean exact =
        level == last || level == last - 1 && descent.levels().feature() == Feature.EDGES;
    return descent.fit(
        spacing,
        Math.min(request.settings().get(IntensityMethod.STEPS), most),
        exact ? SETTLED : ROUGHLY_SETTLED,
        monitor);
  }

  private HeldOutDetail detailOf(int level) {
    return new HeldOutDetail(request, spacings.get(level), workers);
  }

  /** The coarsest first. */
  private static List<Double> spacings(RegistrationRequest request) {
    // Thick slices do not make the detail within them useless.
    double resolved =
        Math.max(
            Arrays.stream(request.fixed().grid().spacings()).min().orElseThrow(),
            Arrays.stream(request.moving().grid().spacings()).min().orElseThrow()
                / request.magnification());
    double finest =
        Math.max(
            resolved,
            Math.max(
                request.fixed().extent() / request.settings().get(IntensityMethod.FINEST),
                Math.pow(request.fixed().grid().volume() / MAX_VOXELS, 1.0 / request.dimension())));
    int asked =
        Math.max(request.resolution().coarsest(), request.settings().get(IntensityMethod.COARSEST));
    double coarsest =
        Math.max(
            request.spacingFor(Math.max(LEAST_ACROSS, asked)),
            Math.min(2 * finest, request.spacingFor(Math.max(LEAST_ACROSS / 2, asked))));
    List<Double> spacings = new ArrayList<>();
    for (double spacing = finest; spacings.isEmpty() || spacing <= coarsest; spacing *= 2) {
      spacings.addFirst(spacing);
    }
    return spacings;
  }
}
