package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.ForkJoin;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.registration.graph.Tie;

/** Matches two tiles near a guess: first on bins, then patch by patch to a fraction of a pixel. */
final class Linker {
  /** A quick look suffices for a good stage and clear tiles; otherwise look wider and closer. */
  private static final List<Look> LOOKS =
      List.of(
          new Look(0.05, 1 << 12, TileDetail.Band.FINE),
          new Look(0.2, 1 << 15, TileDetail.Band.FINE),
          new Look(0.2, 1 << 13, TileDetail.Band.BROAD),
          new Look(0.05, 1 << 17, TileDetail.Band.WHITE));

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

  /** A first match with a larger standard error, in pixels, may rest on a few objects. */
  private static final double PRECISE = 0.1;

  /** The score of objects that all have partners where they were expected. */
  private static final double OBJECTS = TileLink.SURE + 1;

  /** Stands for no overlap, being too narrow for any use. */
  private static final Region NOTHING = Region.of(1, 1, 1);

  private final TileCache cache;
  private final Patches patches;

  /** A search so far round the guess, as a share of the tile, on at most so many cells. */
  private record Look(double reach, int cells, TileDetail.Band band) {}

  Linker(TileCache cache, Engine engine) throws InputException {
    this.cache = cache;
    patches = new Patches(engine);
  }

  /** How far from a guess the first look reaches. */
  static int[] reach(Tile tile) {
    return reach(tile, LOOKS.getFirst());
  }

  /** Whether an overlap is wide enough to be matched. */
  static boolean isWide(int[] shared, Tile tile) {
    return IntStream.range(0, Tile.AXES)
        .allMatch(k -> shared[k] >= Math.min(LEAST_WIDTH, (tile.size()[k] + 1) / 2));
  }

  /** Matches pairs whose guesses come from the stage, or from other links. */
  List<TileLink> link(List<Tile> tiles, List<TileLink.Request> requests, Monitor monitor)
      throws InputException {
    return ForkJoin.map(
        requests.size(), monitor, "matching tiles", i -> link(tiles, requests.get(i)));
  }

  TileLink link(List<Tile> tiles, TileLink.Request request) throws InputException {
    return link(tiles, request, true);
  }

  /** Matches a pair whose guess was the best of a search, and so is no evidence. */
  TileLink verify(List<Tile> tiles, TileLink.Request request) throws InputException {
    return link(tiles, request, false);
  }

  private TileLink link(List<Tile> tiles, TileLink.Request request, boolean expected)
      throws InputException {
    Pixels a = cache.get(tiles.get(request.a()));
    Pixels b = cache.get(tiles.get(request.b()));
    TileLink quick = link(a, b, request, LOOKS.subList(0, 1), 0);
    if (quick.isSure() && quick.error() < PRECISE) {
      return quick;
    }
    // A wider look would pair a lone object with another.
    int[] reach = reach(a.tile());
    int[] whole = Triples.rounded(request.guess());
    Region inA = near(a, b, whole, reach);
    Region inB = near(b, a, Triples.negated(whole), reach);
    if (expected
        && isWide(inA.lengths(), a.tile())
        && isWide(inB.lengths(), a.tile())
        && SparseMatch.of(a, b, inA, inB, request.guess(), reach).orElse(null) instanceof Tie tie) {
      return new TileLink(request, List.of(tie), OBJECTS, false, cells(a, b, tie.offset()));
    }
    return quick.isMatch()
        ? quick
        : link(a, b, request, LOOKS.subList(1, LOOKS.size()), quick.score());
  }

  /** What a tile may share with another that lies within reach of an offset. */
  private static Region near(Pixels own, Pixels other, int[] offset, int[] reach) {
    return own.tile()
        .box()
        .intersection(other.tile().box().moved(offset).grown(reach))
        .orElse(NOTHING);
  }

  private TileLink link(
      Pixels a, Pixels b, TileLink.Request request, List<Look> looks, double before)
      throws InputException {
    double score = before;
    for (Look look : looks) {
      Optional<Patches.Start> start = search(a, b, request.guess(), look);
      if (start.isEmpty()) {
        continue;
      }
      Correlator.Match match = start.get().match();
      score = Math.max(score, match.score());
      // Whitening also raises the edges of the overlap, so its matches must be beyond doubt.
      if (match.isConvincing()
          && (look.band != TileDetail.Band.WHITE || match.score() > TileLink.SURE)) {
        List<Tie> ties = patches.measure(a, b, start.get(), request.dense());
        if (!ties.isEmpty()) {
          return new TileLink(
              request, ties, match.score(), false, cells(a, b, Tie.meanOffset(ties)));
        }
      }
    }
    int[] back = Triples.negated(Triples.rounded(request.guess()));
    boolean contradicts =
        looks.getLast() == LOOKS.getLast()
            && score < Correlator.CHANCE
            && a.tile()
                .shared(b.tile(), request.guess())
                .filter(shared -> hasStructure(a, shared) && hasStructure(b, shared.moved(back)))
                .isPresent();
    return new TileLink(request, List.of(), score, contradicts, List.of());
  }

  private static int[] reach(Tile tile, Look look) {
    int[] size = tile.size();
    return Triples.ints(
        k -> Math.min(size[k] / 2, Math.max(LEAST_REACH, (int) (look.reach * size[k]))));
  }

  private static Optional<Patches.Start> search(Pixels a, Pixels b, double[] guess, Look look) {
    int[] whole = Triples.rounded(guess);
    int[] reach = reach(a.tile(), look);
    Region inA = near(a, b, whole, reach);
    Region inB = near(b, a, Triples.negated(whole), reach);
    if (!isWide(inA.lengths(), a.tile()) || !isWide(inB.lengths(), a.tile())) {
      return Optional.empty();
    }
    int[] bin =
        TileDetail.binFor(
            Triples.ints(k -> Math.min(inA.length(k), inB.length(k))),
            (long) look.cells * (a.tile().dimension() > 2 ? VOLUME_FACTOR : 1));
    TileDetail first = TileDetail.of(a, inA, bin, look.band);
    TileDetail second = TileDetail.of(b, inB, bin, look.band);
    int[] middle = Triples.ints(k -> whole[k] - inA.start(k) + inB.start(k));
    Optional<Region> possible =
        Region.between(
                Tile.AXES,
                k -> Math.floorDiv(middle[k] - reach[k], bin[k]),
                k -> Math.ceilDiv(middle[k] + reach[k], bin[k]) + 1)
            .intersection(Region.between(Tile.AXES, k -> 1 - second.length(k), first::length));
    if (possible.isEmpty()) {
      return Optional.empty();
    }
    Region lags = possible.get();
    var correlator =
        new Correlator(
            Triples.ints(
                k ->
                    Math.max(
                        first.length(k) - Math.min(0, lags.start(k)),
                        second.length(k) + Math.max(0, lags.end(k) - 1))));
    Correlator.Match match =
        correlator.best(
            correlator.prepare(a.tile(), first),
            correlator.prepare(b.tile(), second),
            lags,
            offset -> isWide(a.tile().sharedLengths(b.tile(), offset), a.tile()));
    return Optional.of(new Patches.Start(match, first, second, look.band));
  }

  /** Whether most of a box shows more than noise, which would average out in bins. */
  private static boolean hasStructure(Pixels pixels, Region box) {
    if (Math.min(box.length(0), box.length(1)) < 4 * GRAIN) {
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

  private static List<TileLink.Cell> cells(Pixels a, Pixels b, double[] offset) {
    Region shared = a.tile().shared(b.tile(), offset).orElse(NOTHING);
    if (shared == NOTHING) {
      return List.of();
    }
    int[] size = shared.lengths();
    int[] bin = Triples.ints(k -> k < 2 ? size[k] / Math.clamp(size[k] / CELL, 1, CELLS) : size[k]);
    int colours = a.image().colourCount();
    List<TileLink.Cell> cells = new ArrayList<>();
    for (int y = 0; y < size[1] / bin[1]; y++) {
      for (int x = 0; x < size[0] / bin[0]; x++) {
        double[] at = Region.of(bin).at(shared.starts()).moved(x * bin[0], y * bin[1], 0).centre();
        cells.add(new TileLink.Cell(at, new float[colours], new float[colours]));
      }
    }
    float count = (float) bin[0] * bin[1] * bin[2];
    for (int channel = 0; channel < colours; channel++) {
      float[] inA = a.binned(shared, bin, channel).values();
      float[] inB =
          b.binned(shared.moved(Triples.negated(Triples.rounded(offset))), bin, channel).values();
      for (int i = 0; i < cells.size(); i++) {
        cells.get(i).inA()[channel] = inA[i] / count;
        cells.get(i).inB()[channel] = inB[i] / count;
      }
    }
    return List.copyOf(cells);
  }
}
