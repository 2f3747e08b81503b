package org.isophase.job.stitch.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.Vectors;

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

  private final TileSet set;
  private final List<Tile> tiles;
  private final Measurer measurer;
  private final Map<Long, Link> links = new TreeMap<>();

  /** Matches pairs of tiles, here or on a cluster. */
  @FunctionalInterface
  interface Measurer {
    List<Link> link(List<Link.Request> requests, Monitor monitor) throws InputException;
  }

  /**
   * The poses in the mosaic, and the overlaps in them that gave no link.
   *
   * @param searched whether tiles had to be joined with no help from their positions
   */
  record Found(Solution solution, List<Link> failed, boolean searched) {}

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
      layout.measure(
          Neighbours.of(set.tiles(), start).stream()
              .filter(pair -> Neighbours.isSide(set.tiles(), pair))
              .toList(),
          monitor.part(0, 0.5));
    }
    Solution solution = layout.solve(start, Solution.Freedom.SHIFT);
    Groups groups = Groups.of(set.tiles().size(), solution.trusted());
    List<Link> unconfirmed =
        solution.kept().stream().filter(link -> !groups.areJoined(link.a(), link.b())).toList();
    List<Link> joins = Discovery.join(set, groups, cache, linker, monitor.part(0.5, 0.8));
    // Wrong positions give faint matches too, which yield to what the search has found.
    unconfirmed.stream()
        .filter(link -> groups.areJoined(link.a(), link.b()))
        .forEach(link -> layout.links.remove(link.request().key()));
    joins.forEach(link -> layout.links.put(link.request().key(), link));
    solution = joins.isEmpty() ? solution : layout.solve(start, Solution.Freedom.SHIFT);
    Monitor rest = monitor.part(0.8, 1);
    for (int round = 0; round < ROUNDS && layout.measure(layout.untried(solution), rest); round++) {
      solution = layout.solve(solution.origins(), Solution.Freedom.SHIFT);
    }
    solution = layout.isBent(solution) ? layout.bent(solution, rest) : solution;
    return new Found(layout.fromZero(solution), layout.failed(solution), !joins.isEmpty());
  }

  /** False if there was nothing to measure. A match is never replaced by a failure. */
  private boolean measure(List<Link.Request> requests, Monitor monitor) throws InputException {
    for (Link link : requests.isEmpty() ? List.<Link>of() : measurer.link(requests, monitor)) {
      links.merge(
          link.request().key(), link, (old, now) -> now.isMatch() || !old.isMatch() ? now : old);
    }
    return !requests.isEmpty();
  }

  private Solution solve(List<double[]> start, Solution.Freedom freedom) {
    return StageModel.complete(
        set, Solution.of(tiles, start, List.copyOf(links.values()), freedom));
  }

  /** Overlaps that have not been tried where they now lie; corners only if no loop holds them. */
  private List<Link.Request> untried(Solution solution) {
    // A corner shows the same pixels as the sides beside it, so it has no vote in their disputes.
    Groups firm =
        Groups.of(
            tiles.size(),
            solution.dropped().isEmpty()
                ? Groups.onLoops(tiles.size(), solution.kept())
                : solution.kept());
    List<Link.Request> open =
        Neighbours.of(tiles, solution.origins()).stream()
            .filter(
                pair ->
                    !(links.get(pair.key()) instanceof Link tried)
                        || !tried.isMatch() && !wasTriedAt(tried, pair.guess()))
            .toList();
    List<Link.Request> sides =
        open.stream().filter(pair -> Neighbours.isSide(tiles, pair)).toList();
    return sides.isEmpty()
        ? open.stream().filter(pair -> !firm.areJoined(pair.a(), pair.b())).toList()
        : sides;
  }

  private boolean wasTriedAt(Link link, double[] offset) {
    int[] reach = Linker.reach(tiles.get(link.a()));
    return IntStream.range(0, Tile.AXES)
        .allMatch(k -> Math.abs(link.request().guess()[k] - offset[k]) <= reach[k]);
  }

  private List<Link> failed(Solution solution) {
    List<double[]> origins = solution.origins();
    return links.values().stream()
        .filter(link -> !link.isMatch() && Neighbours.isSide(tiles, link.request()))
        .filter(
            link -> wasTriedAt(link, Vectors.minus(origins.get(link.b()), origins.get(link.a()))))
        .toList();
  }

  private boolean isBent(Solution solution) {
    List<Link> telling = solution.kept().stream().filter(link -> link.ties().size() > 1).toList();
    long bent =
        telling.stream()
            .filter(link -> link.scatter() > BENT)
            .filter(
                link ->
                    link.scatter() > BEYOND_NOISE * Statistics.median(link.ties(), Link.Tie::error))
            .count();
    return tiles.getFirst().dimension() == 2 && 4 * bent > telling.size();
  }

  /** Measures all over each overlap, and lets the tiles bend if that closes the seams. */
  private Solution bent(Solution rough, Monitor monitor) throws InputException {
    measure(
        links.values().stream()
            .filter(Link::isMatch)
            .map(link -> new Link.Request(link.a(), link.b(), link.offset(), true))
            .toList(),
        monitor);
    Solution shifted = solve(rough.origins(), Solution.Freedom.SHIFT);
    // A model with nearly as many unknowns as there are patches fits their noise too.
    double patches = shifted.kept().stream().mapToInt(link -> link.ties().size()).sum();
    ToDoubleFunction<Solution> misfit =
        solution ->
            shifted.kept().stream().mapToDouble(solution::misfit).sum()
                / Math.max(0, 1 - solution.freedom().unknowns(tiles.size()) / patches);
    Solution best = shifted;
    for (var freedom : List.of(Solution.Freedom.LENS, Solution.Freedom.AFFINE)) {
      Solution freer = solve(rough.origins(), freedom);
      best = misfit.applyAsDouble(freer) < WORTHWHILE * misfit.applyAsDouble(best) ? freer : best;
    }
    return best;
  }

  /** Moves the poses so that the mosaic begins at 0 along each axis. */
  private Solution fromZero(Solution solution) {
    double[] least = solution.origins().getFirst().clone();
    for (int i = 0; i < tiles.size(); i++) {
      double[] own = solution.poses().get(i).bound(tiles.get(i), Math::min);
      Arrays.setAll(least, k -> Math.min(least[k], own[k]));
    }
    return solution.at(solution.origins().stream().map(at -> Vectors.minus(at, least)).toList());
  }
}
