package org.isophase.method.slice.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.osgi.service.component.annotations.Component;

/** Finds the plane of a volume that one slice shows. */
@Component(name = "org.isophase.method.slice")
public final class SliceMethod implements RegistrationService {
  private static final MethodDescription DESCRIPTION =
      MethodDescription.builder("slice", "Slice in a volume")
          .summary(
              "Places one slice in a volume, in any contrast: near its header's plane first, and"
                  + " then at any angle. It runs in place of auto for such a pair.")
          .models(Model.RIGID, Model.TRANSLATION, Model.SIMILARITY, Model.AFFINE)
          .dimensions(3)
          .build();

  /**
   * The slice is this many pixels across at the coarsest level, and at most that many at the
   * finest.
   */
  private static final int COARSEST = 24;

  private static final int FINEST = 200;

  /** So many starts are climbed on the coarsest level, and a quarter of them on each next. */
  private static final int CLIMBED = 48;

  private static final int FINALISTS = 4;

  /** Normals and turns about them, some 20 degrees apart. */
  private static final int NORMALS = 100;

  private static final int TURNS = 18;

  /** With this score the header's neighbourhood needs no rival. */
  private static final double CERTAIN = 0.75;

  /**
   * Headers are usually about right, so a pose at another angle must beat theirs by this factor.
   */
  private static final double MARGIN = 1.1;

  /** A pose that keeps this share of the best score fits about as well. */
  private static final double CLOSE = 0.96;

  /**
   * Unless it leaves this many times as much unexplained, as it may where an outline fits in both.
   */
  private static final double CLEARLY_WORSE = 1.3;

  /** Poses are different if they are this many voxels apart. */
  private static final double DISTINCT = 2;

  @Override
  public MethodDescription description() {
    return DESCRIPTION;
  }

  @Override
  public RegistrationResult register(RegistrationRequest request, Monitor monitor)
      throws RegistrationException {
    Grid slice = request.fixed().grid();
    if (slice.spanningAxes().length != 2) {
      throw new RegistrationException(
          "neither image is a single slice", Remedy.of("register them").with("method", "auto"));
    }
    Workers workers = monitor.workers();
    Moves moves = Moves.of(slice, request.model());
    double voxel =
        Math.max(
            request.moving().grid().meanSpacing(),
            Arrays.stream(slice.spacings()).sorted().findFirst().orElseThrow());
    List<Double> spacings = new ArrayList<>();
    for (double spacing = Math.max(voxel, 3 * moves.radius() / FINEST);
        spacings.isEmpty() || spacing <= 1.4 * 3 * moves.radius() / COARSEST;
        spacing *= 2) {
      spacings.addFirst(spacing);
    }
    List<Cut> levels =
        spacings.stream().map(spacing -> new Cut(request, spacing, workers)).toList();
    var search = new Search(request, moves, levels, spacings, workers);

    monitor.progress(0, "looking near the header's plane");
    List<Placement> found = search.climb(search.along(request.initial(), 1, true));
    if (found.getFirst().score() < CERTAIN && request.model() != Model.TRANSLATION) {
      monitor.progress(0.2, "looking at every angle");
      List<Placement> anywhere =
          search.climb(
              workers.map(NORMALS, search::facing).stream().flatMap(List::stream).toList());
      found = anywhere.getFirst().score() > MARGIN * found.getFirst().score() ? anywhere : found;
    }
    Placement best =
        found
            .getFirst()
            .climbed(levels.getLast(), moves, spacings.getLast() / 8, spacings.getLast() / 100);
    return RegistrationResult.of(
            best.pose(),
            evidence(best, found, levels.getLast(), moves, DISTINCT * spacings.getLast()))
        .withSearched(true);
  }

  /** The verdict sees only the cut, so what could be wrong across the plane is checked here. */
  private static Evidence evidence(
      Placement best, List<Placement> finalists, Cut cut, Moves moves, double distinct) {
    List<Placement> rivals = new ArrayList<>(finalists);
    for (int move = 2; move < Math.min(5, moves.count()); move++) {
      rivals.add(Placement.of(moves.moved(best.pose(), move, 1.01 * distinct), cut));
      rivals.add(Placement.of(moves.moved(best.pose(), move, -1.01 * distinct), cut));
    }
    double rival =
        rivals.stream()
                .filter(other -> moves.apart(other.pose(), best.pose()) > distinct)
                .mapToDouble(Placement::score)
                .max()
                .orElse(0)
            / (best.score() + Double.MIN_NORMAL);
    Evidence evidence =
        Evidence.NONE
            .withFigure("score", best.score(), "")
            .withFigure("best rival over winner", rival, "")
            .withNote(
                "The report compares the slice with the volume's cut along the plane that was"
                    + " found, before and after alike.");
    return rival < CLOSE || 1 - rival * best.score() > CLEARLY_WORSE * (1 - best.score())
        ? evidence
        : evidence.withDoubt(
            Doubt.of(
                "Another plane of the volume fits the slice about as well.",
                Remedy.of("check the result by eye")));
  }

  private record Search(
      RegistrationRequest request,
      Moves moves,
      List<Cut> levels,
      List<Double> spacings,
      Workers workers) {
    /** The starts whose normal is one of many, spread evenly over the sphere. */
    List<Placement> facing(int normal) {
      double tilt = Math.acos(1 - (2 * normal + 1.0) / NORMALS);
      double around = normal * Math.PI * (3 - Math.sqrt(5));
      AffineTransform turn = Rotations.of(tilt * Math.cos(around), tilt * Math.sin(around), 0);
      return along(
          moves
              .axes()
              .inverse()
              .then(turn)
              .taking(request.fixed().grid().centre(), request.moving().grid().centre()),
          TURNS,
          false);
    }

    /**
     * The starts on planes parallel to a pose's, all through the volume, centred on what they cut.
     */
    List<Placement> along(AffineTransform pose, int turns, boolean alsoUncentred) {
      Cut cut = levels.getFirst();
      double[] normal = Vectors.unit(pose.applyToVector(moves.axes().column(2)));
      double[] middle = pose.apply(request.fixed().grid().centre());
      DoubleSummaryStatistics depths =
          request.moving().grid().corners().stream()
              .mapToDouble(corner -> Vectors.dot(normal, Vectors.minus(corner, middle)))
              .summaryStatistics();
      List<Placement> starts = new ArrayList<>(List.of(Placement.of(pose, cut)));
      double[] own = cut.sliceCentre();
      double[] toCentre = Vectors.minus(request.moving().grid().centre(), middle);
      double[] aside =
          Vectors.minus(toCentre, Vectors.times(normal, Vectors.dot(normal, toCentre)));
      for (double depth = depths.getMin(); depth < depths.getMax(); depth += spacings.getFirst()) {
        AffineTransform parallel =
            pose.then(AffineTransform.translation(Vectors.times(normal, depth)));
        double[] centre = cut.cutCentre(parallel.then(AffineTransform.translation(aside)));
        starts.addAll(alsoUncentred ? List.of(Placement.of(parallel, cut)) : List.of());
        starts.add(
            IntStream.range(0, turns)
                .mapToObj(
                    k ->
                        Placement.of(
                            moves
                                .moved(parallel, 5, 2 * Math.PI * moves.radius() * k / turns)
                                .taking(own, centre),
                            cut))
                .min(Placement.BEST_FIRST)
                .orElseThrow());
      }
      return starts;
    }

    /** Climbs the best starts from coarse to fine, and returns the finalists, the best first. */
    List<Placement> climb(List<Placement> starts) {
      List<Placement> field = starts.stream().sorted(Placement.BEST_FIRST).toList();
      for (int level = 0; level < levels.size(); level++) {
        Cut cut = levels.get(level);
        double spacing = spacings.get(level);
        List<Placement> kept =
            distinct(field, Math.max(FINALISTS, CLIMBED >> 2 * level), spacing / 2);
        field =
            workers
                .map(kept.size(), k -> kept.get(k).climbed(cut, moves, spacing, spacing / 8))
                .stream()
                .sorted(Placement.BEST_FIRST)
                .toList();
      }
      return field;
    }

    private List<Placement> distinct(List<Placement> sorted, int most, double apart) {
      List<Placement> kept = new ArrayList<>();
      for (Placement placement : sorted) {
        if (kept.size() < most
            && kept.stream()
                .allMatch(other -> moves.apart(other.pose(), placement.pose()) > apart)) {
          kept.add(placement);
        }
      }
      return kept;
    }
  }
}
