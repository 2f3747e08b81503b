package org.isophase.job.stitch.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
import org.isophase.api.Monitor;
import org.isophase.api.Remedy;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Components;
import org.isophase.registration.graph.Lens;
import org.isophase.registration.graph.Link;
import org.isophase.registration.graph.Pose;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.PoseModel;
import org.isophase.registration.graph.PoseVerdict;
import org.isophase.registration.graph.Tie;
import org.isophase.tensor.Statistics;

/** Finds where every tile lies: matches, solves, and matches again what the solution suggests. */
final class Layout {
  /** Each round can place further tiles, whose overlaps the next one tries. */
  private static final int ROUNDS = 5;

  /** Patches of one overlap that scatter by more, in pixels, show that a shift is not enough. */
  private static final double BENT = 0.3;

  /** Provided that this is so many times their own error. */
  private static final double BEYOND_NOISE = 3;

  /** More freedom is given only if it leaves at most this share of the misfit. */
  private static final double WORTHWHILE = 0.6;

  /** No link is dropped for a smaller residual, in pixels. */
  private static final double TOLERANCE = 0.7;

  /** Nor, if tiles are only shifted, for less than this many times the patches' typical scatter. */
  private static final double OUTLYING = 5;

  /** A seam whose sides lie further apart, in pixels, shows as a double image. */
  private static final double VISIBLE = 1.5;

  /** A link with a larger standard error may be a pixel off. */
  private static final double VAGUE = 0.2;

  private final TileSet set;
  private final List<Tile> tiles;
  private final Measurer measurer;
  private final Map<Long, TileLink> links = new TreeMap<>();
  private Freedom chosen = Freedom.SHIFT;

  /** What a pose may do, from the least to the most. */
  enum Freedom {
    SHIFT,
    /** A shift, and one distortion for all tiles. */
    LENS,
    /** Besides, each tile may be turned and stretched. */
    AFFINE;

    /** The unknowns along one axis. */
    int unknowns(int tiles) {
      return (this == AFFINE ? 3 : 1) * (tiles - 1) + (this == SHIFT ? 0 : Lens.SHOWN);
    }
  }

  /** Matches pairs of tiles, here or on a cluster. */
  @FunctionalInterface
  interface Measurer {
    List<TileLink> link(List<Tile> tiles, List<TileLink.Request> requests, Monitor monitor)
        throws InputException;
  }

  /**
   * The poses in the mosaic, and the overlaps in them that gave no link.
   *
   * @param searched whether tiles had to be joined with no help from their positions
   */
  record Found(
      PoseGraph<TileLink> solution, Freedom freedom, List<TileLink> failed, boolean searched) {
    Found moved(double[] step) {
      return new Found(
          solution.withOrigins(
              solution.origins().stream().map(at -> Vectors.plus(at, step)).toList()),
          freedom,
          failed,
          searched);
    }

    /** The verdict on each tile. */
    List<Verdict> verdicts() {
      if (solution.poses().size() == 1) {
        return List.of(Verdict.ALIGNED);
      }
      var verdict =
          new PoseVerdict(
              solution, failed.stream().filter(TileLink::contradicts).toList(), VAGUE, VISIBLE);
      return IntStream.range(0, solution.poses().size())
          .mapToObj(tile -> verdict.of(tile, Layout::doubt))
          .toList();
    }
  }

  private Layout(TileSet set, Measurer measurer) {
    this.set = set;
    this.measurer = measurer;
    tiles = set.tiles();
  }

  static Found find(TileSet set, TileCache cache, Linker linker, Measurer measurer, Monitor monitor)
      throws InputException {
    Layout layout = new Layout(set, measurer);
    List<double[]> start = Collections.nCopies(set.tiles().size(), new double[Tile.AXES]);
    if (set.hints().inPixels()) {
      start = set.hints().coordinates();
      layout.measureSides(start, monitor.part(0, 0.5));
    }
    PoseGraph<TileLink> solution = layout.solve(start, Freedom.SHIFT);
    Components groups = Components.of(set.tiles().size(), solution.trusted());
    List<TileLink> unconfirmed =
        solution.kept().stream().filter(link -> !groups.areJoined(link.from(), link.to())).toList();
    List<TileLink> joins =
        set.hints().settled()
            ? List.of()
            : Discovery.join(set, groups, cache, linker, monitor.part(0.5, 0.8));
    // Wrong positions give faint matches too, which yield to what the search has found.
    unconfirmed.stream()
        .filter(link -> groups.areJoined(link.from(), link.to()))
        .forEach(link -> layout.links.remove(link.request().key()));
    joins.forEach(link -> layout.links.put(link.request().key(), link));
    solution = joins.isEmpty() ? solution : layout.solve(start, Freedom.SHIFT);
    Monitor rest = monitor.part(0.8, 1);
    solution = layout.complete(solution, rest);
    solution = layout.isBent(solution) ? layout.bent(solution, rest) : solution;
    return new Found(solution, layout.chosen, layout.failed(solution), !joins.isEmpty());
  }

  /** The layout of a later time point, which is near the last and has the same freedom. */
  static Found follow(TileSet set, Found last, Measurer measurer, Monitor monitor)
      throws InputException {
    List<double[]> start = last.solution.origins();
    Layout layout = new Layout(set.with(new Hints(start, true, "")), measurer);
    layout.measureSides(start, monitor.part(0, 0.8));
    Monitor rest = monitor.part(0.8, 1);
    PoseGraph<TileLink> solution = layout.complete(layout.solve(start, Freedom.SHIFT), rest);
    if (last.freedom != Freedom.SHIFT) {
      layout.measureDensely(rest);
      solution = layout.solve(solution.origins(), last.freedom);
    }
    return new Found(solution, last.freedom, layout.failed(solution), false);
  }

  private void measureSides(List<double[]> origins, Monitor monitor) throws InputException {
    measure(
        Neighbours.of(tiles, origins).stream()
            .filter(pair -> Neighbours.isSide(tiles, pair))
            .toList(),
        monitor);
  }

  private void measureDensely(Monitor monitor) throws InputException {
    measure(
        links.values().stream()
            .filter(TileLink::isMatch)
            .map(link -> new TileLink.Request(link.from(), link.to(), link.offset(), true))
            .toList(),
        monitor);
  }

  /** Matches the further overlaps that a solution suggests, for as long as there are any. */
  private PoseGraph<TileLink> complete(PoseGraph<TileLink> start, Monitor monitor)
      throws InputException {
    PoseGraph<TileLink> solution = start;
    for (int round = 0; round < ROUNDS && measure(untried(solution), monitor); round++) {
      solution = solve(solution.origins(), Freedom.SHIFT);
    }
    return solution;
  }

  /** False if there was nothing to measure. A match is never replaced by a failure. */
  private boolean measure(List<TileLink.Request> requests, Monitor monitor) throws InputException {
    for (TileLink link :
        requests.isEmpty() ? List.<TileLink>of() : measurer.link(tiles, requests, monitor)) {
      links.merge(
          link.request().key(), link, (old, now) -> now.isMatch() || !old.isMatch() ? now : old);
    }
    return !requests.isEmpty();
  }

  private PoseGraph<TileLink> solve(List<double[]> start, Freedom freedom) {
    List<TileLink> matches = links.values().stream().filter(Link::isMatch).toList();
    PoseModel model = PoseModel.translation();
    double tolerance =
        Math.max(TOLERANCE, OUTLYING * Statistics.median(matches, TileLink::scatter));
    if (freedom != Freedom.SHIFT) {
      model =
          PoseModel.lens(
              tiles.stream().map(tile -> tile.box().centre()).toList(), freedom == Freedom.AFFINE);
      tolerance = TOLERANCE;
    }
    return StageModel.complete(
        set, PoseGraph.solve(start.stream().map(Pose::at).toList(), matches, model, tolerance));
  }

  private static Doubt doubt(PoseVerdict.Flaw flaw) {
    Remedy look = Remedy.of("look at the seams in the report");
    return switch (flaw) {
      case LOOSE ->
          Doubt.of(
              "No overlap ties it to the rest, so its position or its neighbours' pattern placed"
                  + " it.",
              Remedy.of("if it is not empty, match on another channel")
                  .with("channel")
                  .or("give positions"));
      case DISPUTED ->
          Doubt.of(
              "Its overlaps contradict each other, and too few remain to tell which is right.",
              look);
      case WEAK -> Doubt.of("Only faint matches hold it.", look);
      case MISFIT ->
          Doubt.of(
              "No position closes its seams: it is distorted, or the specimen moved.",
              Remedy.of("correct the lens's distortion first"));
    };
  }

  /** Overlaps that have not been tried where they now lie; corners only if no loop holds them. */
  private List<TileLink.Request> untried(PoseGraph<TileLink> solution) {
    // A corner shows the same pixels as the sides beside it, so it has no vote in their disputes.
    Components firm =
        Components.of(
            tiles.size(),
            solution.dropped().isEmpty()
                ? Components.onLoops(tiles.size(), solution.kept())
                : solution.kept());
    List<TileLink.Request> open =
        Neighbours.of(tiles, solution.origins()).stream()
            .filter(
                pair ->
                    !(links.get(pair.key()) instanceof TileLink tried)
                        || !tried.isMatch() && !wasTriedAt(tried, pair.guess()))
            .toList();
    List<TileLink.Request> sides =
        open.stream().filter(pair -> Neighbours.isSide(tiles, pair)).toList();
    return sides.isEmpty()
        ? open.stream().filter(pair -> !firm.areJoined(pair.a(), pair.b())).toList()
        : sides;
  }

  private boolean wasTriedAt(TileLink link, double[] offset) {
    int[] reach = Linker.reach(tiles.get(link.from()));
    return IntStream.range(0, Tile.AXES)
        .allMatch(k -> Math.abs(link.request().guess()[k] - offset[k]) <= reach[k]);
  }

  private List<TileLink> failed(PoseGraph<TileLink> solution) {
    List<double[]> origins = solution.origins();
    return links.values().stream()
        .filter(link -> !link.isMatch() && Neighbours.isSide(tiles, link.request()))
        .filter(
            link ->
                wasTriedAt(link, Vectors.minus(origins.get(link.to()), origins.get(link.from()))))
        .toList();
  }

  private boolean isBent(PoseGraph<TileLink> solution) {
    List<TileLink> telling =
        solution.kept().stream().filter(link -> link.ties().size() > 1).toList();
    long bent =
        telling.stream()
            .filter(link -> link.scatter() > BENT)
            .filter(
                link -> link.scatter() > BEYOND_NOISE * Statistics.median(link.ties(), Tie::error))
            .count();
    return tiles.getFirst().dimension() == 2 && 4 * bent > telling.size();
  }

  /** Measures all over each overlap, and lets the tiles bend if that closes the seams. */
  private PoseGraph<TileLink> bent(PoseGraph<TileLink> rough, Monitor monitor)
      throws InputException {
    measureDensely(monitor);
    PoseGraph<TileLink> shifted = solve(rough.origins(), Freedom.SHIFT);
    // A model with nearly as many unknowns as there are patches fits their noise too.
    double patches = shifted.kept().stream().mapToInt(link -> link.ties().size()).sum();
    ToDoubleBiFunction<PoseGraph<TileLink>, Freedom> misfit =
        (solution, freedom) ->
            shifted.kept().stream().mapToDouble(solution::misfit).sum()
                / Math.max(0, 1 - freedom.unknowns(tiles.size()) / patches);
    PoseGraph<TileLink> best = shifted;
    for (Freedom freedom : List.of(Freedom.LENS, Freedom.AFFINE)) {
      PoseGraph<TileLink> freer = solve(rough.origins(), freedom);
      if (misfit.applyAsDouble(freer, freedom) < WORTHWHILE * misfit.applyAsDouble(best, chosen)) {
        best = freer;
        chosen = freedom;
      }
    }
    return best;
  }
}
