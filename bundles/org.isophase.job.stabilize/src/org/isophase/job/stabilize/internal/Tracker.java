package org.isophase.job.stabilize.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Intent;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Remedy;
import org.isophase.api.ResolutionLimit;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Filters;
import org.isophase.image.Image;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.registration.prepare.BandCorrelation;
import org.isophase.registration.prepare.BandPass;
import org.isophase.registration.prepare.Preparation;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * Finds each frame's pose. Pictures are first offered to the {@link PreparedReference}, in batches.
 * Any other frame is followed from the last usable one's pose. While it is judged, the next is
 * estimated on the hope that it passes; the results are those of doing one after the other.
 */
final class Tracker {
  /** A doubtful frame that matches this much worse than its neighbour did gets a full search. */
  private static final double SLIPPED = 0.95;

  /**
   * A frame whose mismatch is this many times its neighbour's is tried again even if it passes: on
   * a lattice, the next peak also passes.
   */
  private static final double SUSPECT = 1.5;

  /** Below this correlation, a doubtful estimate is no better than the neighbour's pose. */
  private static final double USABLE = 0.5;

  /** A search always finds some pose, so a doubtful one must reach this correlation to count. */
  private static final double CONVINCING = 0.85;

  /** A neighbour's field is smoothed by so many of its cells, or its noise would add up. */
  private static final double START_SMOOTHING = 2;

  private final Stabilization job;
  private final FrameReader reader;
  private final Reference reference;
  private final JobContext context;
  private final Workers workers;
  private final Plan following;
  private final Plan refining;
  private final Plan searching;
  private final double fill;
  private final Optional<FrameBatches<Placed>> batches;
  private int position;
  private Anchor anchor;
  private Optional<Attempt> upcoming = Optional.empty();

  /** The last frame, if the prepared reference placed it and the anchor does not know it yet. */
  private Optional<Placed> latest = Optional.empty();

  /** A finished frame, in the space of the file. */
  record Step(
      int index,
      Image original,
      Image stabilized,
      Transform referenceToFrame,
      AffineTransform linear,
      Verdict verdict) {}

  /**
   * A frame that is ready to be registered.
   *
   * @param others the mean without this frame, if it is part of that
   */
  private record Frame(int index, Image image, Scan scan, Optional<Scan> others) {}

  /**
   * What a frame is registered to.
   *
   * @param pose takes the reference's points to those of this scan
   * @param start takes this scan's points to those of the last usable frame
   * @param correlation how well that frame matched
   */
  private record Anchor(Scan scan, AffineTransform pose, Transform start, double correlation) {}

  private record Attempt(
      Frame frame,
      Anchor anchor,
      RegistrationRequest pair,
      Transform found,
      Evidence evidence,
      double correlation) {
    AffineTransform linear() {
      return linearPart(found);
    }
  }

  /** A frame of a batch; finished, if the prepared reference has placed it at {@code found}. */
  private record Placed(int index, Image image, AffineTransform found, Optional<Step> step) {}

  private record Judged(Attempt attempt, Verdict verdict) {}

  /** Prepares the reference, once. */
  Tracker(Stabilization job, FrameReader reader, Reference reference, JobContext context)
      throws InputException {
    this.job = job;
    this.reader = reader;
    this.reference = reference;
    this.context = context;
    workers = context.workers();
    Procedure tracking = job.procedure().withIntent(Intent.TRACK);
    searching = context.engine().plan(job.procedure());
    following = context.engine().plan(tracking);
    // Coarse levels would lose a lattice's peak, which the search over shifts has just found.
    refining =
        searching.model() == Model.DEFORMABLE
            ? following
            : context
                .engine()
                .plan(tracking.withResolution(ResolutionLimit.NONE.noCoarserThan(250)));
    Frame first = frame(reference.frame(), reader.image(reference.frame()));
    if (first.scan.intensities().isConstant()) {
      throw new InputException(
          job.series(),
          "its frame " + reference.frame() + " has no structure",
          Remedy.of("choose another frame")
              .with("reference")
              .or("another channel")
              .with("channel"));
    }
    fill = Target.background(first.image);
    AffineTransform still = AffineTransform.identity(first.scan.grid().dimension());
    anchor =
        new Anchor(
            reference.mean().map(mean -> Scan.of(mean.whole(), workers)).orElse(first.scan),
            still,
            still,
            1);
    if (reference.mean().isPresent() && searching.model() != Model.DEFORMABLE) {
      // The mean has wandered a little. The series keeps the pose of its frame all the same.
      Attempt own = attempt(first, anchor);
      Judged placed = improved(new Judged(own, judge(own)));
      anchor =
          new Anchor(
              anchor.scan,
              placed.verdict.isAligned() ? placed.attempt.linear().inverse() : still,
              still,
              1);
    }
    batches =
        job.reference().equals(Stabilization.PREVIOUS)
                || !PreparedReference.serves(job.procedure(), searching.model(), reader.grid())
                || reader.layout().frames() == 2
            ? Optional.empty()
            : Optional.of(
                    new PreparedReference(
                        anchor.scan.image(), searching.model() == Model.RIGID, workers))
                .map(
                    prepared ->
                        new FrameBatches<>(
                            reader, (index, image) -> place(prepared, index, image), workers));
  }

  private Placed place(PreparedReference prepared, int index, Image image) {
    AffineTransform near = latest.map(Placed::found).orElse(linearPart(anchor.start));
    Optional<AffineTransform> found =
        index < reference.empty() || index == reference.frame()
            ? Optional.empty()
            : prepared.place(values(image), near, workers);
    return new Placed(
        index,
        image,
        found.orElse(near),
        found.map(pose -> finish(index, image, anchor, pose, Verdict.ALIGNED)));
  }

  /**
   * The correlation under a transform, discounted where a sliver of overlap would match by chance.
   */
  static double correlation(RegistrationRequest pair, Transform transform, Workers workers) {
    double spacing = Math.max(2 * pair.fixed().grid().meanSpacing(), pair.fixed().extent() / 100);
    ScalarImage fixed = pair.fixed().pyramid().nearest(spacing, workers);
    return Similarity.of(
            fixed, pair.moving().pyramid().nearest(spacing, workers), transform, workers)
        .discountedCorrelation();
  }

  /** Finishes the next frame. */
  Step next() throws InputException {
    int index = position++;
    if (placed(index).orElse(null) instanceof Placed placed) {
      latest = Optional.of(placed);
      return placed.step.orElseThrow();
    }
    if (latest.orElse(null) instanceof Placed last) {
      Scan scan = Scan.of(values(last.image), workers);
      var pair = RegistrationRequest.of(anchor.scan, scan, searching.model());
      anchor =
          new Anchor(anchor.scan, anchor.pose, last.found, correlation(pair, last.found, workers));
      latest = Optional.empty();
    }
    return followed(upcoming.isPresent() ? upcoming.get() : attempt(read(index), anchor));
  }

  private Optional<Placed> placed(int index) throws InputException {
    return batches.isEmpty()
        ? Optional.empty()
        : Optional.of(batches.get().get(index)).filter(placed -> placed.step.isPresent());
  }

  private Step followed(Attempt hopeful) throws InputException {
    Anchor hoped = after(hopeful);
    int index = hopeful.frame.index;
    boolean more = index + 1 < reader.layout().frames() && placed(index + 1).isEmpty();
    List<Step> steps = new ArrayList<>();
    ForkJoin.run(
        workers,
        () -> upcoming = more ? Optional.of(attempt(read(index + 1), hoped)) : Optional.empty(),
        () -> steps.add(finish(hopeful, judge(hopeful))));
    Step step = steps.getFirst();
    if (index < reference.empty()) {
      upcoming = upcoming.map(next -> attempt(next.frame, anchor));
      return step;
    }
    Judged best = improved(new Judged(hopeful, step.verdict));
    Attempt kept = best.attempt;
    if (best.verdict.isAligned() || kept.correlation >= USABLE) {
      anchor = after(kept);
    } else {
      kept = new Attempt(hopeful.frame, anchor, hopeful.pair, anchor.start, Evidence.NONE, 0);
    }
    if (kept == hopeful) {
      return step;
    }
    upcoming = upcoming.map(next -> attempt(next.frame, anchor));
    return finish(kept, best.verdict);
  }

  /** Tries dearer ways for a frame that matches worse than its neighbour did. */
  private Judged improved(Judged followed) {
    Attempt first = followed.attempt;
    boolean suspect = 1 - first.correlation > SUSPECT * (1 - anchor.correlation);
    if (first.correlation == 0 || !suspect && followed.verdict.isAligned()) {
      return followed;
    }
    // A flash of light may have fallen on this frame alone.
    RegistrationRequest pair =
        job.wholePicture()
            ? first.pair
            : Preparation.of(
                RegistrationRequest.of(first.pair.fixed(), first.pair.moving(), searching.model()),
                workers);
    Judged best = followed;
    if (suspect && job.procedure().methods().equals(List.of(Procedure.AUTO))) {
      AffineTransform shifted =
          new BandCorrelation(BandPass.of(pair.fixed().image(), workers), true, workers)
              .match(BandPass.of(pair.moving().image(), workers), linearPart(anchor.start), workers)
              .fixedToMoving();
      Attempt near = attempt(first.frame, anchor, pair.withInitial(shifted), refining);
      if (1 - first.correlation > Math.sqrt(SUSPECT) * (1 - near.correlation)) {
        Verdict verdict = judge(near);
        best =
            verdict.isAligned() || !followed.verdict.isAligned() ? new Judged(near, verdict) : best;
      }
    }
    if (!best.verdict.isAligned() && best.attempt.correlation < SLIPPED * anchor.correlation) {
      Attempt searched =
          attempt(first.frame, anchor, pair.withInitial(linearPart(anchor.start)), searching);
      Verdict verdict = judge(searched);
      if (verdict.isAligned()
          || searched.correlation > Math.max(best.attempt.correlation, CONVINCING)) {
        best = new Judged(searched, verdict);
      }
    }
    return best;
  }

  private Anchor after(Attempt attempt) {
    Anchor before = attempt.anchor;
    return job.reference().equals(Stabilization.PREVIOUS)
        ? new Anchor(
            attempt.frame.scan,
            before.pose.then(attempt.linear()),
            before.start,
            attempt.correlation)
        : new Anchor(
            before.scan,
            before.pose,
            attempt.found,
            isOwnReference(attempt.frame) ? before.correlation : attempt.correlation);
  }

  private boolean isOwnReference(Frame frame) {
    return frame.index == reference.frame() && reference.mean().isEmpty();
  }

  private ScalarImage values(Image image) {
    return reference.instrument().removedFrom(reader.values(image), workers);
  }

  private Frame read(int index) throws InputException {
    return frame(index, batches.isPresent() ? batches.get().get(index).image : reader.image(index));
  }

  private Frame frame(int index, Image image) {
    ScalarImage values = values(image);
    Optional<Scan> others =
        Optional.ofNullable(reference.members().get(index))
            .filter(_ -> reference.members().size() > 1)
            .map(pose -> Scan.of(reference.mean().orElseThrow().without(values, pose), workers));
    return new Frame(index, image, Scan.of(values, workers), others);
  }

  /** Follows a frame from its neighbour's pose. */
  private Attempt attempt(Frame frame, Anchor to) {
    RegistrationRequest pair =
        RegistrationRequest.of(frame.others.orElse(to.scan), frame.scan, searching.model());
    pair =
        to.start instanceof DisplacementField field
            ? pair.withInitial(Filters.gaussian(field, START_SMOOTHING, workers))
            : pair.withInitial(reference.members().getOrDefault(frame.index, linearPart(to.start)));
    boolean pairOnly = reader.layout().frames() == 2 && !job.wholePicture();
    return attempt(
        frame, to, pairOnly ? Preparation.of(pair, workers) : pair.asPrepared(), following);
  }

  private Attempt attempt(Frame frame, Anchor to, RegistrationRequest pair, Plan plan) {
    if (isOwnReference(frame) || frame.index < reference.empty()) {
      return new Attempt(frame, to, pair, to.pose.inverse(), Evidence.NONE, 1);
    }
    String problem = "It has no structure";
    try {
      if (!frame.scan.intensities().isConstant()) {
        RegistrationResult result =
            plan.estimate(pair, "frame " + frame.index, Monitor.of(workers)).getLast().result();
        Transform found = result.fixedToMoving();
        return new Attempt(
            frame, to, pair, found, result.evidence(), correlation(pair, found, workers));
      }
    } catch (InputException e) {
      problem = e.text(context.wording());
    }
    return new Attempt(frame, to, pair, to.start, Evidence.NONE.withDoubt(problem + "."), 0);
  }

  private Verdict judge(Attempt attempt) {
    List<Doubt> doubts = attempt.evidence.doubtValues();
    if (isOwnReference(attempt.frame)
        || attempt.frame.index < reference.empty()
        || attempt.correlation == 0 && !doubts.isEmpty()) {
      return Verdict.of(doubts);
    }
    return searching.judge(
        attempt.pair,
        RegistrationResult.of(attempt.found, attempt.evidence),
        ImageFile.unitOf(reader.layout()),
        workers);
  }

  private Step finish(Attempt attempt, Verdict verdict) {
    return finish(attempt.frame.index, attempt.frame.image, attempt.anchor, attempt.found, verdict);
  }

  private Step finish(int index, Image original, Anchor to, Transform found, Verdict verdict) {
    // The reference's own frame stays bit for bit as it is, whatever rounding says.
    AffineTransform pose =
        index == reference.frame() || index < reference.empty()
            ? AffineTransform.identity(found.dimension())
            : to.pose.then(linearPart(found));
    var linear = (AffineTransform) reader.inFileSpace(pose);
    Transform whole = found instanceof DisplacementField ? reader.inFileSpace(found) : linear;
    Image stabilized =
        Target.like(reader.layout()).resample(original, whole, job.interpolation(), fill, workers);
    return new Step(index, original, stabilized, whole, linear, verdict);
  }

  private static AffineTransform linearPart(Transform found) {
    return found instanceof DisplacementField field ? field.linear() : (AffineTransform) found;
  }
}
