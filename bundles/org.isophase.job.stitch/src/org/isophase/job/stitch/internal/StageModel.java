package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.SparseLeastSquares;
import org.isophase.tensor.Statistics;

/**
 * Places the tiles that no link joins to the largest group, by the pattern of those that it does.
 */
final class StageModel {
  /** Hints that miss the links by more than this share of a tile do not describe the layout. */
  private static final double EXPLAINED = 0.1;

  /** What a stage is expected to miss its place by, as a share of a tile. */
  private static final double JITTER = 0.01;

  /** How far the hints' axes and scale are expected to differ from the pixels'. */
  private static final double SKEW = 0.3;

  private static final int REWEIGHTINGS = 4;

  /** A tile takes on the mean error of the model at so many placed tiles around it. */
  private static final int NEIGHBOURS = 4;

  private StageModel() {}

  /** The solution with each smaller group moved to where it most likely belongs. */
  static PoseGraph<TileLink> complete(TileSet set, PoseGraph<TileLink> solution) {
    List<List<Integer>> groups = solution.components().members();
    if (groups.size() == 1) {
      return solution;
    }
    List<double[]> expected =
        fromHints(set, solution.kept()).orElseGet(() -> new TileGrid(set, solution).places());
    List<double[]> origins = new ArrayList<>(solution.origins());
    for (List<Integer> group : groups.subList(1, groups.size())) {
      double[] sum = new double[Tile.AXES];
      int count = 0;
      for (int tile : group) {
        for (int near :
            groups.getFirst().stream()
                .sorted(
                    Comparator.comparingDouble(
                        other -> Vectors.distance(expected.get(other), expected.get(tile))))
                .limit(NEIGHBOURS)
                .toList()) {
          double[] step = Vectors.minus(expected.get(tile), expected.get(near));
          sum =
              Vectors.plus(
                  sum, Vectors.minus(Vectors.plus(origins.get(near), step), origins.get(tile)));
          count++;
        }
      }
      double[] move = Vectors.times(sum, 1.0 / count);
      group.forEach(tile -> origins.set(tile, Vectors.plus(origins.get(tile), move)));
    }
    return solution.withOrigins(origins);
  }

  /** The hints under the linear map that fits the links, if one does. */
  private static Optional<List<double[]>> fromHints(TileSet set, List<TileLink> links) {
    List<double[]> given = set.hints().coordinates();
    if (given.isEmpty()) {
      return Optional.empty();
    }
    Tile tile = set.tiles().getFirst();
    double aspect = (double) tile.size()[0] / tile.size()[1];
    List<double[]> exchanged =
        given.stream().map(p -> new double[] {p[1] * aspect, p[0] / aspect, p[2]}).toList();
    // Links along one axis alone leave the other as it is, so it must not begin on the same one.
    List<double[]> hints = along(exchanged, links) > along(given, links) ? exchanged : given;
    List<double[]> places = hints;
    for (int round = 0; round < REWEIGHTINGS; round++) {
      double[][] changes = new double[Tile.AXES][];
      for (int axis = 0; axis < Tile.AXES; axis++) {
        var problem = new SparseLeastSquares(Tile.AXES);
        SparseLeastSquares.Block block = problem.block(0, 1, 2);
        for (TileLink link : links) {
          double[] step = step(hints, link);
          double weight =
              round == 0 ? 1 : Statistics.cauchyWeight(miss(places, link, tile), EXPLAINED);
          block.add(
              step,
              link.offset()[axis] - step[axis],
              weight / Math.pow(JITTER * tile.size()[0], 2));
        }
        block.close();
        IntStream.range(0, Tile.AXES).forEach(k -> problem.prior(k, SKEW));
        changes[axis] = problem.solve();
      }
      places =
          hints.stream().map(p -> Triples.doubles(k -> p[k] + Vectors.dot(changes[k], p))).toList();
    }
    List<double[]> fitted = places;
    return links.isEmpty() || Statistics.median(links, link -> miss(fitted, link, tile)) < EXPLAINED
        ? Optional.of(fitted)
        : Optional.empty();
  }

  private static double along(List<double[]> places, List<TileLink> links) {
    return Statistics.median(
        links,
        link ->
            Math.abs(Vectors.dot(step(places, link), link.offset()))
                / (Vectors.length(step(places, link)) + 1));
  }

  private static double miss(List<double[]> places, TileLink link, Tile tile) {
    return tile.share(Vectors.minus(step(places, link), link.offset()));
  }

  private static double[] step(List<double[]> places, TileLink link) {
    return Vectors.minus(places.get(link.to()), places.get(link.from()));
  }
}
