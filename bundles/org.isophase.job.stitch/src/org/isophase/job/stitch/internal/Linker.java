package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.ScalarImage;

/** Matches two tiles near a guess: first on bins, then patch by patch to a fraction of a pixel. */
final class Linker {
  /** A quick look suffices for a good stage and clear tiles; otherwise look wider and closer. */
  private static final List<Look> LOOKS =
      List.of(
          new Look(0.05, 1 << 12, Detail.Band.FINE),
          new Look(0.2, 1 << 15, Detail.Band.FINE),
          new Look(0.2, 1 << 13, Detail.Band.BROAD),
          new Look(0.05, 1 << 17, Detail.Band.WHITE));

  /** Stacks and small tiles are sought at least this many pixels round the guess. */
  private static final int LEAST_REACH = 6;

  /** A narrower overlap, in pixels, holds too few frequencies. */
  static final int LEAST_WIDTH = 6;

  /** A volume gets this many times the cells of a picture. */
  static final int VOLUME_FACTOR = 8;

  /** Sums of this many pixels each way vary by more than noise would if there is structure. */
  private static final int GRAIN = 3;

  private static final double STRUCTURE = 4;

  /** Brightness is compared in cells of at least this width, and at most so many along an axis. */
  private static final int CELL = 12;

  private static final int CELLS = 8;

  private final List<Tile> tiles;
  private final TileCache cache;
  private final Patches patches;

  /** A search so far round the guess, as a share of the tile, on at most so many cells. */
  private record Look(double reach, int cells, Detail.Band band) {}

  Linker(List<Tile> tiles, TileCache cache, Engine engine) throws InputException {
    this.tiles = tiles;
    this.cache = cache;
    patches = new Patches(engine);
  }

  /** How far from a guess the first look reaches. */
  static int[] reach(Tile tile) {
    return reach(tile, LOOKS.getFirst());
  }

  /** Whether an overlap is wide enough to be matched. */
  static boolean isWide(Box shared, Tile tile) {
    return IntStream.range(0, Tile.AXES)
        .allMatch(k -> shared.size()[k] >= Math.min(LEAST_WIDTH, (tile.size()[k] + 1) / 2));
  }

  List<Link> link(List<Link.Request> requests, Monitor monitor) throws InputException {
    return Parallel.map(requests.size(), monitor, "matching tiles", i -> link(requests.get(i)));
  }

  Link link(Link.Request request) throws InputException {
    Pixels a = cache.get(tiles.get(request.a()));
    Pixels b = cache.get(tiles.get(request.b()));
    double score = 0;
    for (Look look : LOOKS) {
      Optional<Patches.Start> start = search(a, b, request.guess(), look);
      if (start.isEmpty()) {
        continue;
      }
      Correlator.Match match = start.get().match();
      score = Math.max(score, match.score());
      // Whitening also raises the edges of the overlap, so its matches must be beyond doubt.
      if (match.isConvincing() && (look.band != Detail.Band.WHITE || match.score() > Link.SURE)) {
        List<Link.Tie> ties = patches.measure(a, b, start.get(), request.dense());
        if (!ties.isEmpty()) {
          return new Link(request, ties, match.score(), false, cells(a, b, Link.mean(ties)));
        }
      }
    }
    Box shared = a.tile().shared(b.tile(), request.guess());
    boolean contradicts =
        score < Correlator.CHANCE
            && hasStructure(a, shared)
            && hasStructure(b, shared.movedBack(Box.rounded(request.guess())));
    return new Link(request, List.of(), score, contradicts, List.of());
  }

  private static int[] reach(Tile tile, Look look) {
    int[] size = tile.size();
    return Box.ints(
        k -> Math.min(size[k] / 2, Math.max(LEAST_REACH, (int) (look.reach * size[k]))));
  }

  private static Optional<Patches.Start> search(Pixels a, Pixels b, double[] guess, Look look) {
    int[] whole = Box.rounded(guess);
    int[] reach = reach(a.tile(), look);
    Box inA = a.tile().box().meet(b.tile().box().moved(whole).grown(reach));
    Box inB = b.tile().box().meet(a.tile().box().movedBack(whole).grown(reach));
    if (!isWide(inA, a.tile()) || !isWide(inB, a.tile())) {
      return Optional.empty();
    }
    int[] bin =
        Detail.binFor(
            Box.ints(k -> Math.min(inA.size()[k], inB.size()[k])),
            (long) look.cells * (a.tile().dimension() > 2 ? VOLUME_FACTOR : 1));
    Detail first = Detail.of(a, inA, bin, look.band);
    Detail second = Detail.of(b, inB, bin, look.band);
    int[] middle = Box.ints(k -> whole[k] - inA.from()[k] + inB.from()[k]);
    Box lags =
        Box.between(
            Box.ints(
                k -> Math.max(1 - second.length(k), Math.floorDiv(middle[k] - reach[k], bin[k]))),
            Box.ints(
                k -> Math.min(first.length(k), Math.ceilDiv(middle[k] + reach[k], bin[k]) + 1)));
    if (lags.count() == 0) {
      return Optional.empty();
    }
    var correlator =
        new Correlator(
            Box.ints(
                k ->
                    Math.max(
                        first.length(k) - Math.min(0, lags.from()[k]),
                        second.length(k) + Math.max(0, lags.to(k) - 1))));
    Correlator.Match match =
        correlator.best(
            correlator.prepare(a.tile(), first),
            correlator.prepare(b.tile(), second),
            lags,
            offset -> isWide(a.tile().shared(b.tile(), offset), a.tile()));
    return Optional.of(new Patches.Start(match, first, second, look.band));
  }

  /** Whether most of a box shows more than noise, which would average out in bins. */
  private static boolean hasStructure(Pixels pixels, Box box) {
    if (box.count() == 0 || Math.min(box.size()[0], box.size()[1]) < 4 * GRAIN) {
      return false;
    }
    return roughness(pixels.binned(box, new int[] {GRAIN, GRAIN, 1}))
        > Math.sqrt(STRUCTURE) * GRAIN * roughness(pixels.binned(box, new int[] {1, 1, 1}));
  }

  /** The mean size of the mixed second difference, to which shading and stripes add nothing. */
  private static double roughness(ScalarImage image) {
    float[] values = image.values();
    int width = image.grid().shape().length(0);
    return IntStream.range(0, values.length - width)
        .filter(i -> i % width > 0)
        .mapToDouble(
            i -> Math.abs(values[i] - values[i - 1] - values[i + width] + values[i + width - 1]))
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  private static List<Link.Cell> cells(Pixels a, Pixels b, double[] offset) {
    Box shared = a.tile().shared(b.tile(), offset);
    if (shared.count() == 0) {
      return List.of();
    }
    int[] size = shared.size();
    int[] bin = Box.ints(k -> k < 2 ? size[k] / Math.clamp(size[k] / CELL, 1, CELLS) : size[k]);
    int colours = Pixels.colours(a.image());
    List<Link.Cell> cells = new ArrayList<>();
    for (int y = 0; y < size[1] / bin[1]; y++) {
      for (int x = 0; x < size[0] / bin[0]; x++) {
        double[] at =
            new Box(shared.from(), bin).moved(new int[] {x * bin[0], y * bin[1], 0}).centre();
        cells.add(new Link.Cell(at, new float[colours], new float[colours]));
      }
    }
    float count = (float) bin[0] * bin[1] * bin[2];
    for (int channel = 0; channel < colours; channel++) {
      int plane = channel * a.image().frames();
      float[] inA = a.binned(shared, bin, plane).values();
      float[] inB = b.binned(shared.movedBack(Box.rounded(offset)), bin, plane).values();
      for (int i = 0; i < cells.size(); i++) {
        cells.get(i).inA()[channel] = inA[i] / count;
        cells.get(i).inB()[channel] = inB[i] / count;
      }
    }
    return List.copyOf(cells);
  }
}
