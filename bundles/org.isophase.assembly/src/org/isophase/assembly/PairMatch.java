package org.isophase.assembly;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.registration.search.EdgeMatch;
import org.isophase.registration.search.Edges;
import org.isophase.registration.search.PoseScore;
import org.isophase.registration.search.PoseScorer;
import org.isophase.registration.search.Poses;
import org.isophase.registration.search.ScoredPose;
import org.isophase.registration.search.ShiftScores;
import org.isophase.registration.search.ShiftSearch;
import org.isophase.registration.search.Sweep;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * What registering one member to another has given.
 *
 * @param significance how far the match of the edges, or of the signed detail, is above chance, in
 *     standard deviations; 0 if there is no result
 * @param beyondChance whether no search among unrelated images would reach that
 * @param doubts the findings of the verdict
 */
public record PairMatch(
    Transform fixedToMoving, double significance, boolean beyondChance, List<String> doubts)
    implements Serializable {
  /** Unrelated pictures seldom reach this significance, and sections two apart often no more. */
  private static final double PLAUSIBLE = 4.5;

  /** The widths, in pixels, at which all turns and both faces of a picture are tried in turn. */
  private static final int[] SWEEPS = {48, 112};

  /** The peaks of a sweep that reach this share of the highest are refined, but only so many. */
  private static final double CLOSE = 0.8;

  private static final int REFINED = 3;

  /**
   * If the highest peak proves aligned, the other face needs this share of its height to be tried.
   */
  private static final double RIVAL = 0.5;

  /** The width at which the two faces of a picture are compared, and that at which they bend. */
  private static final int FINE = 256;

  private static final int BENDING = 64;

  /** The width at which signed detail is compared, and what no search reaches there by chance. */
  private static final int COARSE = 64;

  private static final double CLEAR = 7;

  /** Anything wider than so many pixels of a level is no detail. */
  private static final double DETAIL = 2;

  /** Poses that differ by more than this share of the width are different answers. */
  private static final double DISTINCT = 0.05;

  /** A different answer with this share of the best one's significance is as good. */
  private static final double TIE = 0.92;

  /**
   * Registrations of pairs.
   *
   * @param mirroring whether a picture may lie face down
   */
  public record Pairs(List<Request> requests, Model model, boolean mirroring)
      implements WorkRounds.Work<PairMatch> {
    @Override
    public int count() {
      return requests.size();
    }

    @Override
    public ForkJoin.Indexed<PairMatch> start(ImageCache cache) {
      return i -> requests.get(i).run(model, mirroring, cache);
    }
  }

  /**
   * Two members to register.
   *
   * @param guesses where to start
   * @param searching whether to search if no guess leads to a clear match
   */
  public record Request(Piece fixed, Piece moving, List<Transform> guesses, boolean searching)
      implements Serializable {
    private PairMatch run(Model model, boolean mirroring, ImageCache cache) throws InputException {
      Task task = fixed.task(moving, cache).model(model);
      Workers workers = cache.context().workers();
      var pair =
          RegistrationRequest.of(
              Scan.of(task.fixed().brightness(0, workers), workers),
              Scan.of(task.moving().brightness(0, workers), workers),
              model == Model.TRANSLATION ? model : Model.RIGID);
      PairMatch best = none(pair.dimension());
      if (pair.fixed().intensities().isConstant() || pair.moving().intensities().isConstant()) {
        return best;
      }
      for (Transform guess : guesses) {
        best =
            best.or(
                of(
                    task.intent(Intent.REFINE).initial(DisplacementField.linearOf(guess)),
                    pair,
                    cache));
      }
      if (best.isClear() || !searching) {
        return best;
      }
      for (int i = 0;
          mirroring && pair.dimension() == 2 && i < SWEEPS.length && !best.isClear();
          i++) {
        best = best.or(swept(SWEEPS[i], task, pair, cache));
      }
      return best.isClear() ? best : best.or(of(task, pair, cache));
    }
  }

  /** Whether the verdict has no doubt. */
  public boolean isAligned() {
    return doubts.isEmpty();
  }

  /** The linear part of the transform. */
  public AffineTransform linear() {
    return DisplacementField.linearOf(fixedToMoving);
  }

  /** Whether it is worth a place among the links, where others may confirm it. */
  public boolean isPlausible() {
    return isClear() || significance > PLAUSIBLE;
  }

  /** Whether it is aligned, or at least beyond what a search among unrelated images finds. */
  public boolean isClear() {
    return isAligned() || beyondChance;
  }

  private PairMatch or(PairMatch other) {
    return (isAligned() == other.isAligned() ? significance >= other.significance : isAligned())
        ? this
        : other;
  }

  private static PairMatch none(int dimension) {
    return new PairMatch(
        AffineTransform.identity(dimension), 0, false, List.of("It cannot be registered."));
  }

  private static PairMatch swept(int width, Task task, RegistrationRequest pair, ImageCache cache) {
    List<ScoredPose> starts = starts(width, pair, cache.context().workers());
    List<PairMatch> found = new ArrayList<>();
    for (ScoredPose start : starts) {
      if (found.isEmpty()
          || !found.getFirst().isAligned()
          || start.score() >= RIVAL * starts.getFirst().score()) {
        found.add(of(task.intent(Intent.REFINE).initial(start.fixedToMoving()), pair, cache));
      }
    }
    found.sort(Comparator.comparingDouble(own -> -own.significance));
    if (found.isEmpty()) {
      return none(2);
    }
    PairMatch first = found.getFirst();
    PairMatch best =
        found.stream()
            .filter(other -> other.isMirrored() != first.isMirrored())
            .filter(other -> first.isClear() && other.isPlausible())
            .findFirst()
            .map(
                other ->
                    first.isMirrored()
                        ? face(other, first, pair, cache)
                        : face(first, other, pair, cache))
            .orElse(first);
    boolean tied =
        found.stream()
            .anyMatch(
                other ->
                    other.significance > TIE * best.significance
                        && other.isMirrored() == best.isMirrored()
                        && Poses.apart(pair, other.linear(), best.linear()) > DISTINCT);
    return tied ? none(2) : best;
  }

  /**
   * The highest peaks of a sweep, with both faces among them: distortion can favour the wrong one.
   */
  private static List<ScoredPose> starts(int width, RegistrationRequest pair, Workers workers) {
    List<ScoredPose> peaks =
        new Sweep(Sweep.Feature.EDGES, width, Sweep.Turns.ALL, Sweep.Scales.NEAR)
            .search(pair, Monitor.of(workers));
    List<ScoredPose> starts = new ArrayList<>();
    for (ScoredPose peak : peaks) {
      AffineTransform pose = peak.fixedToMoving();
      boolean newFace =
          starts.stream()
              .allMatch(start -> start.fixedToMoving().determinant() * pose.determinant() < 0);
      if (newFace
          || starts.size() < REFINED
              && peak.score() >= CLOSE * peaks.getFirst().score()
              && starts.stream()
                  .allMatch(
                      start -> Poses.apart(pair, start.fixedToMoving(), pose) > 2 * DISTINCT)) {
        starts.add(peak);
      }
    }
    return starts;
  }

  /**
   * A nearly symmetrical section fits with either face up. Its own distortion can hide the
   * difference, so a close call is decided after bending both ways. Either face can be bent to fit,
   * so the bending sees only coarse copies, and finer edges decide. A tie goes to face up.
   */
  private static PairMatch face(
      PairMatch up, PairMatch down, RegistrationRequest pair, ImageCache cache) {
    Workers workers = cache.context().workers();
    double spacing = pair.spacingFor(FINE);
    Edges edges = Edges.of(pair.fixed().pyramid().isotropic(spacing, workers), workers);
    Function<Transform, EdgeMatch> match =
        transform -> EdgeMatch.of(edges, pair.movingLevel(spacing, workers), transform, workers);
    double lead = match.apply(down.linear()).leadOver(match.apply(up.linear()));
    if (Math.abs(lead) < 2 * PoseScore.CLEAR_LEAD) {
      lead = match.apply(down.bent(pair, cache)).leadOver(match.apply(up.bent(pair, cache)));
    }
    return lead > PoseScore.CLEAR_LEAD ? down : up;
  }

  private Transform bent(RegistrationRequest pair, ImageCache cache) {
    Workers workers = cache.context().workers();
    double spacing = pair.spacingFor(BENDING);
    List<Image> coarse =
        Stream.of(pair.fixed(), pair.moving())
            .map(scan -> scan.pyramid().isotropic(spacing, workers))
            .map(level -> Image.of(level, PixelType.FLOAT32, workers))
            .toList();
    Task task =
        Task.of(coarse.getFirst(), coarse.getLast())
            .model(Model.DEFORMABLE)
            .intent(Intent.REFINE)
            .initial(linear());
    try {
      return cache.context().engine().register(task, Monitor.of(workers)).fixedToMoving();
    } catch (InputException _) {
      // So coarse a copy may show nothing, and then the linear match stands.
      return linear();
    }
  }

  /**
   * How far the detail of two pictures of one stain correlates above what other shifts give, in
   * standard deviations. Unlike edges it keeps the sign, and so tells more of sections that differ.
   */
  private static double signed(RegistrationRequest pair, AffineTransform pose, Workers workers) {
    double spacing = pair.spacingFor(COARSE);
    ScalarImage fixed = pair.fixed().pyramid().isotropic(spacing, workers);
    ScalarImage moving =
        new Resampler(fixed.grid(), pose, Interpolation.LINEAR)
            .resample(pair.movingLevel(spacing, workers), Float.NaN, workers);
    Shape shape = fixed.grid().shape();
    var search = ShiftSearch.overlapping(shape, shape, 0.5);
    List<ShiftSearch.Spectra> spectra =
        Stream.of(fixed, moving)
            .map(
                own ->
                    search.prepare(
                        Filters.detail(own, new double[] {DETAIL, DETAIL}, Float.NaN, workers),
                        workers))
            .toList();
    ShiftScores scores = search.scores(spectra.getFirst(), spectra.getLast(), workers);
    return scores.peaks(1).stream()
        .filter(peak -> Vectors.length(peak.shift()) < DETAIL)
        .mapToDouble(peak -> peak.score() / scores.spread())
        .findFirst()
        .orElse(0);
  }

  private boolean isMirrored() {
    return linear().determinant() < 0;
  }

  private static PairMatch of(Task task, RegistrationRequest pair, ImageCache cache) {
    Workers workers = cache.context().workers();
    Alignment found;
    try {
      found = cache.context().engine().register(task, Monitor.of(workers));
    } catch (InputException _) {
      // Both images have been read, so they have too little in common, and other pairs may do.
      return none(pair.dimension());
    }
    PoseScore score = new PoseScorer(pair, workers).of(found.linear());
    double signed = pair.dimension() == 2 ? signed(pair, found.linear(), workers) : 0;
    return new PairMatch(
        found.fixedToMoving(),
        Math.max(signed, score.edges().significance()),
        score.isSignificant() || signed > CLEAR,
        List.copyOf(found.verdict().doubts().stream().map(Doubt::finding).toList()));
  }
}
