package org.isophase.job.stabilize.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.isophase.api.Evidence;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.format.InputException;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.registration.prepare.BandCorrelation;
import org.isophase.registration.prepare.BandPass;
import org.isophase.registration.prepare.MeanFrame;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Looks at a sample of a series before it is followed: whether its first frames are empty, whether
 * part of the picture is the instrument's, and whether a mean would be a better reference than a
 * frame.
 */
final class SeriesSample {
  /** A mean of this many has little noise left; fewer are taken of frames that are very large. */
  private static final int MOST_FRAMES = 20;

  private static final long MOST_VOXELS = 32_000_000;

  /** A mean of fewer frames is no better than one of them. */
  private static final int LEAST_FRAMES = 4;

  /** Frames that correlate this well with one of them gain nothing from a mean. */
  private static final double ALIKE = 0.9;

  /** An empty frame has less than this share of the usual frame's detail. */
  private static final double FAINT = 0.3;

  /** At its best shift, noise correlates with a real frame less than this. */
  private static final double CHANCE = 0.2;

  /** The mean and a single frame are tried against each other on this many frames. */
  private static final int TRIALS = 3;

  private final FrameReader reader;
  private final Plan following;
  private final Workers workers;
  private final List<Integer> numbers = new ArrayList<>();
  private final List<ScalarImage> frames = new ArrayList<>();
  private final List<ScalarImage> bands = new ArrayList<>();
  private int empty;
  private Instrument instrument = Instrument.NONE;

  /** Reads frames spread over the series, and the one that the user has chosen. */
  SeriesSample(FrameReader reader, Optional<Integer> chosen, Model model, JobContext context)
      throws InputException {
    this.reader = reader;
    workers = context.workers();
    following =
        context
            .engine()
            .plan(
                Procedure.DEFAULT
                    .withModel(model == Model.TRANSLATION ? model : Model.RIGID)
                    .withIntent(Intent.TRACK));
    int all = reader.layout().frames();
    int count =
        Math.min(
            all, Math.clamp(MOST_VOXELS / reader.grid().shape().size(), LEAST_FRAMES, MOST_FRAMES));
    SortedSet<Integer> sample = new TreeSet<>(chosen.stream().toList());
    IntStream.range(0, count).forEach(k -> sample.add((int) ((long) k * (all - 1) / (count - 1))));
    for (int number : sample) {
      numbers.add(number);
      frames.add(reader.values(reader.image(number)));
    }
    bands.addAll(workers.map(frames.size(), k -> BandPass.of(frames.get(k), workers)));
    double usual = Statistics.median(bands.stream().mapToDouble(BandPass::strength).toArray());
    while (numbers.size() > 1 && !chosen.equals(Optional.of(empty)) && isEmpty(usual)) {
      remove(0);
      empty++;
      if (numbers.getFirst() != empty) {
        insert(0, empty);
      }
    }
    for (int k = numbers.size() - 1; k > 0; k--) {
      if (!(BandPass.strength(bands.get(k)) > 0) && !chosen.equals(Optional.of(numbers.get(k)))) {
        remove(k);
      }
    }
  }

  /**
   * The reference.
   *
   * @param chosen the frame that the user has named
   * @param averaging whether the mean is wanted; empty to take it where it is better
   * @param lookForInstrument false if everything in the picture is known to be the specimen's
   */
  Reference reference(
      Optional<Integer> chosen, Optional<Boolean> averaging, boolean lookForInstrument) {
    int frame = chosen.orElse(empty);
    int anchor = numbers.indexOf(frame);
    boolean enough = numbers.size() >= LEAST_FRAMES;
    instrument = lookForInstrument ? Instrument.find(frames, workers) : Instrument.NONE;
    if (instrument.aperture().isPresent() || !instrument.pattern().isEmpty()) {
      frames.replaceAll(values -> instrument.removedFrom(values, workers));
      Collections.copy(bands, workers.map(frames.size(), k -> BandPass.of(frames.get(k), workers)));
    }
    if (numbers.size() > 1 && averaging.orElse(enough)) {
      List<AffineTransform> poses = BandCorrelation.shifts(bands, anchor, true, workers);
      if (averaging.isPresent() || !areAlike(poses, anchor)) {
        GroupwiseMean mean = GroupwiseMean.of(frames, bands, poses, following, workers);
        if (averaging.isPresent() || isBetter(mean, anchor)) {
          return reference(frame, Optional.of(mean));
        }
      }
    }
    return reference(frame, Optional.empty());
  }

  private Reference reference(int frame, Optional<GroupwiseMean> mean) {
    Map<Integer, AffineTransform> members = new HashMap<>();
    mean.ifPresent(
        state -> state.members().forEach(k -> members.put(numbers.get(k), state.poses().get(k))));
    return new Reference(frame, empty, instrument, mean.map(GroupwiseMean::mean), members);
  }

  private boolean areAlike(List<AffineTransform> poses, int anchor) {
    Grid grid = bands.get(anchor).grid();
    int[] others = others(anchor).toArray();
    ScalarImage one =
        new MeanFrame(grid, List.of(bands.get(anchor)), List.of(poses.get(anchor)), workers)
            .whole();
    return Statistics.median(
            workers.map(
                others.length,
                i ->
                    Similarity.of(one, bands.get(others[i]), poses.get(others[i]), workers)
                        .correlation()),
            Double::doubleValue)
        >= ALIKE;
  }

  /**
   * Whether the mean gets as many frames past the verdict as the anchor does. If the anchor is
   * unlike the rest, it must get more, since all would then hang on the anchor's match with the
   * mean.
   */
  private boolean isBetter(GroupwiseMean state, int anchor) {
    if (2 * state.members().size() <= frames.size() || areAlike(state.poses(), anchor)) {
      return false;
    }
    MeanFrame mean = state.mean();
    Scan single = Scan.of(frames.get(anchor), workers);
    int[] candidates = others(anchor).toArray();
    List<Integer> tried =
        IntStream.range(0, TRIALS)
            .mapToObj(trial -> candidates[(2 * trial + 1) * candidates.length / (2 * TRIALS)])
            .toList();
    List<RegistrationRequest> pairs =
        workers.map(TRIALS, i -> state.pair(tried.get(i), mean, following.model()));
    List<AffineTransform> poses = tried.stream().map(state.poses()::get).toList();
    int passed =
        Collections.frequency(
            workers.map(
                TRIALS,
                i -> passes(pairs.get(i), RegistrationResult.of(poses.get(i), Evidence.NONE))),
            true);
    // So many passes of the anchor would defeat the mean.
    int defeating = passed + (state.members().contains(anchor) ? 1 : 0);
    AffineTransform back = state.poses().get(anchor).inverse();
    for (int i = 0; i < TRIALS && defeating > 0 && defeating <= TRIALS - i; i++) {
      RegistrationRequest pair = pairs.get(i).withScans(single, pairs.get(i).moving());
      defeating -=
          passes(pair, GroupwiseMean.follow(pair, back.then(poses.get(i)), following, workers))
              ? 1
              : 0;
    }
    return defeating > 0;
  }

  private boolean passes(RegistrationRequest pair, RegistrationResult result) {
    return following.judge(pair, result, "", workers).isAligned();
  }

  private IntStream others(int anchor) {
    return IntStream.range(0, numbers.size()).filter(k -> k != anchor);
  }

  /**
   * Whether the first frame is far fainter than the others, and has no more structure than noise.
   */
  private boolean isEmpty(double usual) {
    ScalarImage band = bands.getFirst();
    if (!(BandPass.strength(band) > 0)) {
      return true;
    }
    ScalarImage next = bands.get(Math.max(1, bands.size() / 2));
    return BandPass.strength(band) < FAINT * usual
        && Math.abs(
                Similarity.of(
                        next,
                        band,
                        new BandCorrelation(next, true, workers)
                            .match(band, workers)
                            .fixedToMoving(),
                        workers)
                    .correlation())
            < CHANCE;
  }

  private void insert(int at, int number) throws InputException {
    ScalarImage values = reader.values(reader.image(number));
    numbers.add(at, number);
    frames.add(at, values);
    bands.add(at, BandPass.of(values, workers));
  }

  private void remove(int at) {
    numbers.remove(at);
    frames.remove(at);
    bands.remove(at);
  }
}
