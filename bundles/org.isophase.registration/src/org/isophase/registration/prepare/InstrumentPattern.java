package org.isophase.registration.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * What an instrument adds to its frames, and does not move with the specimen: electrical ripple,
 * stripes and bands of stray light, dust, a sensor's pattern. It would hold a registration at a
 * motion of its own.
 *
 * <p>Each kind is a filter, and a filter is kept only on positive evidence, since a wrong one moves
 * everything: what it leaves must show a significant motion, and what it takes must not follow that
 * motion. Immutable.
 */
public final class InstrumentPattern {
  /** No pattern. */
  public static final InstrumentPattern NONE = new InstrumentPattern(List.of());

  /** Fine patterns are sought in the middle of a picture, this wide, at full resolution. */
  private static final int MIDDLE = 256;

  /** A narrower picture holds too little evidence. */
  private static final int LEAST_WIDTH = 32;

  private final List<Filter> filters;

  private record Filter(String name, Removal removal) {}

  /** Takes a pattern out of frames. */
  interface Removal {
    List<ScalarImage> from(List<ScalarImage> frames, Workers workers);

    /** For a pattern that is removed from each frame on its own. */
    static Removal each(BiFunction<ScalarImage, Workers, ScalarImage> filter) {
      return (frames, workers) ->
          workers.map(frames.size(), k -> filter.apply(frames.get(k), workers));
    }
  }

  private InstrumentPattern(List<Filter> filters) {
    this.filters = filters;
  }

  /**
   * The pattern that frames of one shape prove: a pair, or a sample of a series. Only a fixed
   * pattern is sought in volumes, and only in four or more.
   */
  public static InstrumentPattern find(List<ScalarImage> frames, Workers workers) {
    // A pattern lies on the instrument's pixels, wherever the headers put them.
    Grid grid = frames.getFirst().grid();
    List<ScalarImage> rest = frames.stream().map(frame -> frame.on(grid)).toList();
    if (frames.size() < 2
        || Math.min(grid.shape().length(0), grid.shape().length(1)) < LEAST_WIDTH) {
      return NONE;
    }
    var evidence = new PatternEvidence(workers);
    List<Filter> filters = new ArrayList<>();
    if (grid.dimension() == 2) {
      Removal ripple = Removal.each(Ripple::removedFrom);
      List<ScalarImage> middles = rest.stream().map(InstrumentPattern::middle).toList();
      List<ScalarImage> notched = ripple.from(middles, workers);
      if (!notched.equals(middles)
          && evidence.showsChanging(evidence.bands(middles), evidence.bands(notched))) {
        filters.add(new Filter("electrical ripple", ripple));
        rest = ripple.from(rest, workers);
      }
    }
    List<ScalarImage> bands = evidence.bands(rest);
    for (int axis = 0; axis < 2 && grid.dimension() == 2; axis++) {
      int along = axis;
      Removal stripes = Removal.each((frame, _) -> Stripes.removedFrom(frame, along));
      if (evidence.showsChanging(bands, stripes.from(bands, workers))) {
        filters.add(new Filter("bands along the " + (axis == 0 ? "rows" : "columns"), stripes));
        rest = stripes.from(rest, workers);
        bands = stripes.from(bands, workers);
      }
    }
    fixedPattern(rest, bands, evidence, workers)
        .ifPresent(
            removal ->
                filters.add(
                    new Filter("a pattern that stands still while the rest moves", removal)));
    return new InstrumentPattern(filters);
  }

  /** The removal that keeps most of the specimen, of those that the frames allow. */
  private static Optional<Removal> fixedPattern(
      List<ScalarImage> frames,
      List<ScalarImage> bands,
      PatternEvidence evidence,
      Workers workers) {
    if (frames.size() >= 4
        && evidence.posesUnderMean(bands).orElse(null) instanceof List<AffineTransform> poses) {
      FixedPattern pattern = FixedPattern.fitted(frames, poses, workers);
      return Optional.of(Removal.each((frame, _) -> pattern.removedFrom(frame)));
    }
    if (frames.getFirst().grid().dimension() != 2) {
      return Optional.empty();
    }
    if (frames.size() == 2 && evidence.showsSharedDetail(frames, bands)) {
      return Optional.of(SharedDetail::removedFrom);
    }
    if (!(evidence.smoothing(frames.stream().map(InstrumentPattern::middle).toList()).orElse(null)
        instanceof PatternEvidence.Smoothing found)) {
      return Optional.empty();
    }
    // Where the specimen is blank, a smoothed pattern still matches at no motion.
    return Optional.of(
        frames.size() == 2
                && found.motion() > Math.max(2 * found.sigma(), PatternEvidence.SLIGHT_MOTION)
            ? SharedDetail::removedFrom
            : Removal.each(
                (frame, threads) ->
                    BandPass.withGapsOf(frame, Filters.gaussian(frame, found.sigma(), threads))));
  }

  /** Whether nothing was found. */
  public boolean isEmpty() {
    return filters.isEmpty();
  }

  /** Frames without the pattern: both of a pair together, or any of a series. */
  public List<ScalarImage> removedFrom(List<ScalarImage> frames, Workers workers) {
    List<ScalarImage> rest = frames;
    for (Filter filter : filters) {
      rest = filter.removal.from(rest, workers);
    }
    return rest;
  }

  /** What was found, in words. */
  @Override
  public String toString() {
    return filters.stream().map(Filter::name).collect(Collectors.joining(", and "));
  }

  /** The middle of a picture, on a grid of pixels. */
  static ScalarImage middle(ScalarImage picture) {
    Shape whole = picture.grid().shape();
    Shape part = Shape.of(Math.min(MIDDLE, whole.length(0)), Math.min(MIDDLE, whole.length(1)));
    int[] from = {(whole.length(0) - part.length(0)) / 2, (whole.length(1) - part.length(1)) / 2};
    return new ScalarImage(Grid.of(part.lengths()), picture.tensor().crop(from, part).values());
  }
}
