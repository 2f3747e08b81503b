package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.ResolutionLimit;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Region;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Tie;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/** Measures an overlap's shift with {@code hosvd}, in its richest patches first. */
final class Patches {
  private static final String METHOD = "hosvd";

  /** The pixels of a patch. Noisy tiles need the larger ones. */
  private static final int[] SIZES = {1 << 12, 1 << 14, 1 << 17};

  /** Measuring stops at this standard error, in pixels. */
  private static final double ENOUGH = 0.025;

  /** Larger patches are tried if a typical one's standard error is above this. */
  private static final double NOISY = 0.08;

  /** A patch with a larger standard error, or with less coherence, has matched nothing. */
  private static final double GREATEST_ERROR = 0.4;

  private static final double LEAST_COHERENCE = 0.35;

  /** From a start on bins up to this size, the phase can be unwrapped without a further search. */
  private static final int FINE_BIN = 4;

  private static final int MOST = 24;

  /** A faint match is measured again on the detail that is narrower than this, in pixels. */
  private static final double SHARP = 2;

  /** If that shows nothing, its standard error is taken to be this many times too small. */
  private static final double UNCONFIRMED = 6;

  /** A patch that is left with a larger error is no better than the stage. */
  private static final double USELESS = 1;

  /** A patch with less than this share of the richest one's agreement is nearly empty. */
  private static final double POOR = 0.1;

  private static final int[] UNBINNED = {1, 1, 1};

  private final Plan near;
  private final Plan searching;

  /** A match on bins, and the details that gave it. */
  record Start(Correlator.Match match, TileDetail a, TileDetail b, TileDetail.Band band) {}

  private record Rated(Region box, double agreement) {}

  Patches(Engine engine) throws InputException {
    Procedure procedure = Procedure.DEFAULT.withMethods(List.of(METHOD));
    searching = engine.plan(procedure);
    near =
        engine.plan(
            procedure
                .withIntent(Intent.REFINE)
                .withResolution(ResolutionLimit.NONE.noCoarserThan(Integer.MAX_VALUE)));
  }

  /** The patches that match; with {@code dense} all of them, else as many as the shift needs. */
  List<Tie> measure(Pixels a, Pixels b, Start start, boolean dense) throws InputException {
    Region shared = a.tile().shared(b.tile(), start.match.offset()).orElseThrow();
    List<Tie> best = List.of();
    for (int size : SIZES) {
      long pixels = (long) size * (a.tile().dimension() > 2 ? Linker.VOLUME_FACTOR : 1);
      // Even a small overlap is first cut up, so that its parts can confirm each other.
      long wanted =
          size == SIZES[0]
              ? Math.min(pixels, (long) shared.voxels() / (dense ? MOST / 3 : 2) + 1)
              : pixels;
      List<Region> boxes = ordered(shared.split(parts(shared.lengths(), wanted)), start);
      List<Tie> ties = new ArrayList<>();
      for (int i = 0; i < Math.min(boxes.size(), MOST); i++) {
        tie(a, b, boxes.get(i), start, dense).ifPresent(ties::add);
        if (!dense && i > 0 && (isNoisy(ties) || ties.size() > 1 && Tie.meanError(ties) < ENOUGH)) {
          break;
        }
      }
      if (!isNoisy(ties) || dense && ties.size() > MOST / 4) {
        return List.copyOf(ties);
      }
      if (!ties.isEmpty() && (best.isEmpty() || Tie.meanError(ties) < Tie.meanError(best))) {
        best = List.copyOf(ties);
      }
      if (shared.voxels() <= wanted) {
        break;
      }
    }
    return best;
  }

  private static boolean isNoisy(List<Tie> ties) {
    return ties.isEmpty() || Statistics.median(ties, Tie::error) > NOISY;
  }

  /** Cuts the longest side of the parts until they have about so many pixels. */
  private static int[] parts(int[] size, long pixels) {
    int[] parts = {1, 1, 1};
    while ((double) size[0] * size[1] * size[2] / parts[0] / parts[1] / parts[2] > 1.25 * pixels) {
      int longest = 0;
      for (int axis = 1; axis < Tile.AXES; axis++) {
        longest = size[axis] / parts[axis] > size[longest] / parts[longest] ? axis : longest;
      }
      parts[longest]++;
    }
    return parts;
  }

  /** The richest patch, and then each time the one that is both rich and far from those before. */
  private static List<Region> ordered(List<Region> boxes, Start start) {
    List<Rated> left = new ArrayList<>();
    for (Region box : boxes) {
      left.add(new Rated(box, start.a.agreement(start.b, start.match.offset(), box)));
    }
    double richest = left.stream().mapToDouble(Rated::agreement).max().orElseThrow();
    left.removeIf(rated -> rated.agreement < POOR * richest);
    List<Region> order = new ArrayList<>();
    double[] distances = Vectors.filled(left.size(), Integer.MAX_VALUE);
    while (order.size() < Math.min(MOST, left.size())) {
      int next = 0;
      for (int i = 1; i < distances.length; i++) {
        if (left.get(i).agreement * Math.sqrt(distances[i])
            > left.get(next).agreement * Math.sqrt(distances[next])) {
          next = i;
        }
      }
      order.add(left.get(next).box);
      double[] centre = order.getLast().centre();
      Arrays.setAll(
          distances,
          i -> Math.min(distances[i], Vectors.distance(left.get(i).box.centre(), centre)));
    }
    return order;
  }

  private Optional<Tie> tie(Pixels a, Pixels b, Region patch, Start start, boolean dense)
      throws InputException {
    // Lengths with small factors spare the transform its padding.
    Region box = Region.of(Triples.ints(k -> fastLengthBelow(patch.length(k)))).at(patch.starts());
    ScalarImage inA = a.binned(box, UNBINNED);
    ScalarImage inB =
        b.binned(box.moved(Triples.negated(Triples.rounded(start.match.offset()))), UNBINNED);
    // What only one tile shows would count against the match.
    for (int i = 0; i < inA.values().length; i++) {
      if (Float.isNaN(inA.values()[i] + inB.values()[i])) {
        inA.values()[i] = Float.NaN;
        inB.values()[i] = Float.NaN;
      }
    }
    Balance.tilt(inA, inB);
    Optional<Tie> plain = fit(inA, inB, box, start, dense);
    if (plain.isEmpty()
        || start.match.score() > TileLink.SURE && start.band != TileDetail.Band.BROAD) {
      return plain;
    }
    // Shapes as wide as the patch hold the fit near its start, and it takes that for precision.
    Tie first = plain.get();
    return Optional.of(
            fit(sharpened(inA), sharpened(inB), box, start, dense)
                .map(
                    tie ->
                        new Tie(
                            tie.from(),
                            tie.to(),
                            Math.max(tie.error(), Vectors.distance(tie.offset(), first.offset()))))
                .orElse(new Tie(first.from(), first.to(), UNCONFIRMED * first.error())))
        .filter(tie -> tie.error() < USELESS);
  }

  private static ScalarImage sharpened(ScalarImage patch) {
    return Filters.detail(patch, new double[] {SHARP, SHARP, SHARP}, Float.NaN, Workers.SERIAL);
  }

  private Optional<Tie> fit(
      ScalarImage inA, ScalarImage inB, Region box, Start start, boolean dense)
      throws InputException {
    double[] offset = start.match.offset();
    int[] whole = Triples.rounded(offset);
    Scan fixed = Scan.of(inA, Workers.SERIAL);
    Scan moving = Scan.of(inB, Workers.SERIAL);
    if (fixed.intensities().isConstant() || moving.intensities().isConstant()) {
      return Optional.empty();
    }
    int bin = Arrays.stream(start.a.bin()).max().orElseThrow();
    int dimension = fixed.grid().dimension();
    RegistrationRequest request =
        RegistrationRequest.of(fixed, moving, Model.TRANSLATION)
            .withInitial(
                AffineTransform.translation(
                    Arrays.copyOf(Triples.doubles(k -> whole[k] - offset[k]), dimension)));
    RegistrationResult result =
        (dense || bin > FINE_BIN ? searching : near)
            .estimate(request, "two tiles", Monitor.NONE)
            .getLast()
            .result();
    double[] shift = Arrays.copyOf(result.affine().offset(), Tile.AXES);
    double error = result.evidence().figure("standard error").orElseThrow();
    boolean matched =
        error < GREATEST_ERROR
            && result.evidence().figure("coherence").orElseThrow() > LEAST_COHERENCE
            && Vectors.length(shift) < (dense ? 4 : 2) * (bin + 1);
    return matched
        ? Optional.of(
            new Tie(
                box.centre(),
                Vectors.plus(box.moved(Triples.negated(whole)).centre(), shift),
                error))
        : Optional.empty();
  }

  private static int fastLengthBelow(int length) {
    int fast = length;
    while (Fft.fastLength(fast) > fast) {
      fast--;
    }
    return fast;
  }
}
