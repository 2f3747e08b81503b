package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.image.Region;
import org.isophase.image.Vectors;

/** Finds the pairs of tiles that overlap, in a time that grows with their number. */
final class Neighbours {
  /** An overlap is a corner if it spans less than this share of the tile along two axes. */
  private static final double NARROW = 1 / 3.0;

  private Neighbours() {}

  /** The pairs that overlap at these origins, or would if they were a little off, in order. */
  static List<TileLink.Request> of(List<Tile> tiles, List<double[]> origins) {
    int[] span =
        Triples.ints(k -> 2 * tiles.stream().mapToInt(tile -> tile.size()[k]).max().orElse(1));
    IntFunction<int[]> bucketOf =
        i -> Triples.ints(k -> (int) Math.floor(origins.get(i)[k] / span[k]));
    Map<List<Integer>, List<Integer>> buckets = new HashMap<>();
    for (int i = 0; i < tiles.size(); i++) {
      int[] at = bucketOf.apply(i);
      buckets.computeIfAbsent(List.of(at[0], at[1]), _ -> new ArrayList<>()).add(i);
    }
    List<TileLink.Request> pairs = new ArrayList<>();
    for (int a = 0; a < tiles.size(); a++) {
      Tile tile = tiles.get(a);
      Region reach = tile.box().grown(Linker.reach(tile));
      int[] at = bucketOf.apply(a);
      for (int around = 0; around < 9; around++) {
        List<Integer> key = List.of(at[0] + around % 3 - 1, at[1] + around / 3 - 1);
        for (int b : buckets.getOrDefault(key, List.of())) {
          double[] offset = Vectors.minus(origins.get(b), origins.get(a));
          if (b > a
              && tile.share(offset) > Correlator.STILL
              && reach
                  .intersection(tiles.get(b).box().moved(Triples.rounded(offset)))
                  .filter(shared -> Linker.isWide(shared.lengths(), tile))
                  .isPresent()) {
            pairs.add(new TileLink.Request(a, b, offset, false));
          }
        }
      }
    }
    // Along the rows, whatever the names' order, so that the tiles of a pair have been read lately.
    return pairs.stream()
        .sorted(
            Comparator.comparingInt((TileLink.Request pair) -> bucketOf.apply(pair.b())[1])
                .thenComparingDouble(pair -> origins.get(pair.b())[0]))
        .toList();
  }

  /** Whether a pair shares a side, and not just a corner. */
  static boolean isSide(List<Tile> tiles, TileLink.Request pair) {
    Tile a = tiles.get(pair.a());
    Tile b = tiles.get(pair.b());
    int[] shared = a.sharedLengths(b, pair.guess());
    return IntStream.range(0, Tile.AXES)
            .filter(k -> shared[k] < NARROW * Math.min(a.size()[k], b.size()[k]))
            .count()
        < 2;
  }
}
