package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.image.Region;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Components;
import org.isophase.registration.graph.Pose;
import org.isophase.registration.graph.PoseGraph;
import org.isophase.registration.graph.PoseModel;

/**
 * Joins groups of tiles with no help from their places: by keypoints, and then by every shift
 * between thumbnails. The likeliest pairs go first, and a pair that is already joined is passed
 * over.
 */
final class Discovery {
  /** The thumbnails that are tried in turn, on the tiles that are still apart. */
  private static final List<Level> LEVELS =
      List.of(
          new Level(1 << 14, TileDetail.Band.FINE),
          new Level(1 << 14, TileDetail.Band.BROAD),
          new Level(1 << 16, TileDetail.Band.WHITE));

  /** A volume's padded transform is eight times its thumbnail, which limits the cells. */
  private static final int MOST_CELLS = 1 << 17;

  /** The best matches of so many pairs are joined before the next pairs are chosen. */
  private static final int BATCH = 512;

  /** Up to so many tiles, every pair is tried whatever is known. */
  private static final int FEW = 64;

  /** Among more tiles than these with no hints, keypoints suggest the pairs first. */
  private static final int HANDFUL = 12;

  /** A group is tried with at most so many of their suggestions. */
  private static final int TRIES = 8;

  /** Among more than a few, a tile is tried against so many of the nearest. */
  private static final int NEAREST = 8;

  /** A stated overlap may be this many times too large or too small. */
  private static final double OVERLAP_SLACK = 2;

  private final TileSet set;
  private final TileCache cache;
  private final TileDetail.Band band;
  private final int[] bin;
  private final Correlator correlator;
  private final long capacity;
  private final Map<Integer, TileDetail> thumbnails = new ConcurrentHashMap<>();
  private final Map<Integer, Correlator.Prepared> spectra = new LinkedHashMap<>(16, 0.75f, true);

  private record Pair(int a, int b) {}

  private record Level(int cells, TileDetail.Band band) {}

  private Discovery(TileSet set, TileCache cache, Level level) {
    band = level.band;
    this.set = set;
    this.cache = cache;
    int[] largest =
        Triples.ints(k -> set.tiles().stream().mapToInt(t -> t.size()[k]).max().orElse(1));
    bin = TileDetail.binFor(largest, largest[2] > 1 ? MOST_CELLS : level.cells);
    int[] period = Triples.ints(k -> 2 * Math.max(1, largest[k] / bin[k]) - 1);
    correlator = new Correlator(period);
    long bytes = 2L * Float.BYTES * period[0] * period[1] * period[2];
    capacity = Math.max(2, Runtime.getRuntime().maxMemory() / 8 / bytes);
  }

  /** Links that join the groups, as far as any can be found. */
  static List<TileLink> join(
      TileSet set, Components groups, TileCache cache, Linker linker, Monitor monitor)
      throws InputException {
    List<TileLink> links = new ArrayList<>();
    if (set.hints().isEmpty() && set.tiles().size() > HANDFUL) {
      links.addAll(joinQuickly(set.tiles(), groups, cache, linker, monitor));
    }
    List<Integer> open = open(set.tiles(), links, groups);
    for (int level = 0; level < LEVELS.size() && groups.members().size() > 1; level++) {
      var search = new Discovery(set, cache, LEVELS.get(level));
      Iterator<Pair> pairs = pairs(set, open, level == 0 && set.hints().isEmpty()).iterator();
      while (pairs.hasNext()) {
        List<Pair> batch = new ArrayList<>();
        while (pairs.hasNext() && batch.size() < BATCH) {
          Pair pair = pairs.next();
          if (!groups.areJoined(pair.a, pair.b)) {
            batch.add(pair);
          }
        }
        links.addAll(search.join(batch, groups, linker, monitor));
      }
    }
    return links;
  }

  /** Links between the groups, of those pairs alone whose keypoints agree. */
  static List<TileLink> joinQuickly(
      List<Tile> tiles, Components groups, TileCache cache, Linker linker, Monitor monitor)
      throws InputException {
    List<TileLink> links = new ArrayList<>();
    List<TileLink.Request> left = new ArrayList<>(Keypoints.pairs(tiles, cache, monitor));
    for (int round = 0; round < TRIES && !left.isEmpty(); round++) {
      // Each round tries a spanning forest of the likeliest pairs, side by side.
      Components hoped = new Components(tiles.size());
      IntStream.range(0, tiles.size()).forEach(tile -> hoped.join(tile, groups.of(tile)));
      List<TileLink.Request> batch =
          left.stream().filter(pair -> hoped.join(pair.a(), pair.b())).toList();
      for (TileLink link :
          ForkJoin.map(
              batch.size(),
              monitor,
              "finding the layout",
              i -> linker.verify(tiles, batch.get(i)))) {
        if (link.isSure() && groups.join(link.from(), link.to())) {
          links.add(link);
        }
      }
      left.removeAll(new HashSet<>(batch));
      left.removeIf(pair -> groups.areJoined(pair.a(), pair.b()));
    }
    return links;
  }

  /** The tiles that some links leave with a free side, where another may still fit. */
  private static List<Integer> open(List<Tile> tiles, List<TileLink> links, Components groups) {
    int[] sides = new int[tiles.size()];
    if (!links.isEmpty() && groups.members().size() > 1) {
      List<Pose> start = Collections.nCopies(tiles.size(), Pose.at());
      for (TileLink.Request pair :
          Neighbours.of(
              tiles, PoseGraph.solve(start, links, PoseModel.translation(), 1).origins())) {
        if (groups.areJoined(pair.a(), pair.b()) && Neighbours.isSide(tiles, pair)) {
          sides[pair.a()]++;
          sides[pair.b()]++;
        }
      }
    }
    // Where tiles share more than a third, their corners count as sides too.
    int enclosed = Math.max(4, Arrays.stream(sides).max().orElse(0));
    return IntStream.range(0, tiles.size()).filter(tile -> sides[tile] < enclosed).boxed().toList();
  }

  /** Pairs, the nearest first: by the hints, or else by the order of the names. */
  private static List<Pair> pairs(TileSet set, List<Integer> open, boolean all) {
    int count = open.size();
    List<double[]> places = set.hints().coordinates();
    ToDoubleFunction<Pair> distance =
        pair ->
            places.isEmpty()
                ? pair.b - pair.a
                : Vectors.distance(places.get(pair.a), places.get(pair.b));
    Comparator<Pair> nearest = Comparator.comparingDouble(distance);
    Set<Pair> pairs = new LinkedHashSet<>();
    for (int own : open) {
      open.stream()
          .filter(other -> other != own)
          .map(other -> new Pair(Math.min(own, other), Math.max(own, other)))
          .sorted(nearest)
          .limit(all || count <= FEW ? count : NEAREST)
          .forEach(pairs::add);
    }
    return pairs.stream().sorted(nearest).toList();
  }

  private List<TileLink> join(List<Pair> batch, Components groups, Linker linker, Monitor monitor)
      throws InputException {
    List<Correlator.Match> matches =
        ForkJoin.map(batch.size(), monitor, "finding the layout", i -> match(batch.get(i)));
    List<TileLink> links = new ArrayList<>();
    for (int i :
        IntStream.range(0, batch.size())
            .filter(i -> matches.get(i).isConvincing())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -matches.get(i).score()))
            .toList()) {
      Pair pair = batch.get(i);
      if (!groups.areJoined(pair.a, pair.b)) {
        TileLink link =
            linker.verify(
                set.tiles(), new TileLink.Request(pair.a, pair.b, matches.get(i).offset(), false));
        if (link.isSure()) {
          groups.join(pair.a, pair.b);
          links.add(link);
        }
      }
    }
    return links;
  }

  private Correlator.Match match(Pair pair) throws InputException {
    Correlator.Prepared a = prepared(pair.a);
    Correlator.Prepared b = prepared(pair.b);
    Region lags = Region.between(Tile.AXES, k -> 1 - b.detail().length(k), a.detail()::length);
    return correlator.best(
        a,
        b,
        lags,
        offset -> {
          double ratio = (1 - a.tile().share(offset)) / set.overlap().orElse(Double.NaN);
          return Linker.isWide(a.tile().sharedLengths(b.tile(), offset), a.tile())
              && !(ratio > OVERLAP_SLACK || ratio < 1 / OVERLAP_SLACK);
        });
  }

  private Correlator.Prepared prepared(int number) throws InputException {
    synchronized (spectra) {
      if (spectra.get(number) instanceof Correlator.Prepared known) {
        return known;
      }
    }
    Tile tile = set.tiles().get(number);
    TileDetail thumbnail = thumbnails.get(number);
    if (thumbnail == null) {
      thumbnail = TileDetail.of(cache.get(tile), tile.box(), bin, band);
      thumbnails.put(number, thumbnail);
    }
    Correlator.Prepared prepared = correlator.prepare(tile, thumbnail);
    synchronized (spectra) {
      spectra.put(number, prepared);
      if (spectra.size() > capacity) {
        spectra.remove(spectra.keySet().iterator().next());
      }
    }
    return prepared;
  }
}
