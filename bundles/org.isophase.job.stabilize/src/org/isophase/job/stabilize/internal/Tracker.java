package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Plane;
import org.isophase.engine.Procedure;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * Finds each frame's pose from that of the last usable one. While one frame is judged, the next is
 * estimated on the hope that it passes; the results are those of doing one after the other.
 */
final class Tracker {
  /** A doubtful frame that matches this much worse than its neighbour did gets a full search. */
  private static final double SLIPPED = 0.95;

  /** Below this correlation, a doubtful estimate is no better than the neighbour's pose. */
  private static final double USABLE = 0.5;

  /** A search always finds some pose, so a doubtful one must reach this correlation to count. */
  private static final double CONVINCING = 0.85;

  private final Stabilization job;
  private final FrameSource frames;
  private final Image layout;
  private final int reference;
  private final JobContext context;
  private final Monitor quiet;
  private final Plan following;
  private final Plan searching;
  private final Optional<Plane> plane;
  private final double fill;
  private Anchor anchor;
  private Attempt upcoming;

  /** A finished frame, in the space of the file. */
  record Step(
      int index,
      Image original,
      Image stabilized,
      Transform referenceToFrame,
      AffineTransform linear,
      Verdict verdict) {}

  private record Frame(int index, Image image, Scan scan) {}

  /**
   * What a frame is registered to.
   *
   * @param pose takes the reference's points to those of this scan
   * @param start takes this scan's points to those of the last usable frame
   * @param likeness how well that frame matched
   */
  private record Anchor(Scan scan, AffineTransform pose, AffineTransform start, double likeness) {}

  private record Attempt(
      Frame frame, Anchor anchor, Transform found, Evidence evidence, double likeness) {
    AffineTransform linear() {
      return found instanceof DisplacementField field ? field.linear() : (AffineTransform) found;
    }
  }

  /** Prepares the reference, once. */
  Tracker(Stabilization job, FrameSource frames, int reference, JobContext context)
      throws InputException {
    this.job = job;
    this.frames = frames;
    this.reference = reference;
    this.context = context;
    layout = frames.layout();
    quiet = Monitor.of(context.workers());
    following =
        context.engine().plan(job.procedure().preferring(Procedure.AUTO + ".search=follow"));
    searching = context.engine().plan(job.procedure());
    plane = Optional.of(layout.grid()).filter(Plane::isFlat).map(Plane::of);
    Frame first = read(reference);
    int n = first.scan.grid().dimension();
    searching.check(first.scan.grid(), job.series().toString());
    if (first.scan.intensities().isConstant()) {
      throw new InputException(
          job.series(),
          "its frame " + reference + " has no structure",
          Remedy.of("choose another frame")
              .with("reference")
              .or("another channel")
              .with("channel"));
    }
    fill = Target.background(first.image);
    anchor = new Anchor(first.scan, AffineTransform.identity(n), AffineTransform.identity(n), 1);
    upcoming = attempt(reference == 0 ? first : read(0), anchor, following);
  }

  /** Finishes the next frame. */
  Step next() throws InputException {
    Attempt hopeful = upcoming;
    int after = hopeful.frame.index + 1;
    List<Step> steps = new ArrayList<>();
    ForkJoin.run(
        context.workers(),
        () ->
            upcoming =
                after < layout.frames() ? attempt(read(after), after(hopeful), following) : hopeful,
        () -> steps.add(finish(hopeful, judge(hopeful))));
    Step step = steps.getFirst();
    Attempt kept = hopeful;
    if (!step.verdict.isAligned() && hopeful.likeness < SLIPPED * anchor.likeness) {
      Attempt searched = attempt(hopeful.frame, anchor, searching);
      Verdict verdict = judge(searched);
      if (verdict.isAligned() || searched.likeness > Math.max(hopeful.likeness, CONVINCING)) {
        kept = searched;
        step = finish(searched, verdict);
      }
    }
    if (step.verdict.isAligned() || kept.likeness >= USABLE) {
      anchor = after(kept);
    } else {
      kept = new Attempt(hopeful.frame, anchor, anchor.start, Evidence.NONE, 0);
      step = finish(kept, step.verdict);
    }
    if (kept != hopeful && after < layout.frames()) {
      upcoming = attempt(upcoming.frame, anchor, following);
    }
    return step;
  }

  private Anchor after(Attempt attempt) {
    Anchor before = attempt.anchor;
    return job.reference().equals(Stabilization.PREVIOUS)
        ? new Anchor(
            attempt.frame.scan, before.pose.then(attempt.linear()), before.start, attempt.likeness)
        : new Anchor(
            before.scan,
            before.pose,
            attempt.linear(),
            attempt.frame.index == reference ? before.likeness : attempt.likeness);
  }

  private Frame read(int index) throws InputException {
    try {
      Image image = frames.frame(index);
      Workers workers = context.workers();
      ScalarImage values =
          job.channel().isPresent() || image.channels() == Channels.MULTIPLE
              ? image.values(job.channel().orElse(0), 0, workers)
              : image.brightness(0, workers);
      return new Frame(
          index,
          image,
          Scan.of(
              values.on(plane.map(flat -> flat.flatten(layout.grid())).orElse(image.grid())),
              workers));
    } catch (IOException e) {
      throw InputException.reading(job.series(), e);
    }
  }

  private Attempt attempt(Frame frame, Anchor to, Plan plan) {
    if (frame.index == reference) {
      return new Attempt(
          frame, to, AffineTransform.identity(to.pose.dimension()), Evidence.NONE, 1);
    }
    if (frame.scan.intensities().isConstant()) {
      return new Attempt(frame, to, to.start, Evidence.NONE.withDoubt("It has no structure."), 0);
    }
    try {
      RegistrationResult result =
          plan.estimate(request(frame, to).withInitial(to.start), "frame " + frame.index, quiet)
              .getLast()
              .result();
      Workers workers = context.workers();
      double spacing = Math.max(2 * to.scan.grid().meanSpacing(), to.scan.extent() / 100);
      ScalarImage fixed = to.scan.pyramid().nearest(spacing, workers);
      Similarity match =
          Similarity.of(
              fixed,
              frame.scan.pyramid().nearest(spacing, workers),
              result.fixedToMoving(),
              workers);
      // A sliver of overlap correlates by chance.
      return new Attempt(
          frame,
          to,
          result.fixedToMoving(),
          result.evidence(),
          match.correlation() * Math.min(1, 4.0 * match.count() / fixed.values().length));
    } catch (InputException e) {
      return new Attempt(
          frame, to, to.start, Evidence.NONE.withDoubt(e.text(context.wording()) + "."), 0);
    }
  }

  private RegistrationRequest request(Frame frame, Anchor to) {
    return RegistrationRequest.of(to.scan, frame.scan, searching.model());
  }

  private Verdict judge(Attempt attempt) {
    List<Doubt> doubts = attempt.evidence.doubtValues();
    if (attempt.frame.index == reference || attempt.likeness == 0 && !doubts.isEmpty()) {
      return Verdict.of(doubts, Evidence.NONE);
    }
    return searching.judge(
        request(attempt.frame, attempt.anchor),
        RegistrationResult.of(attempt.found, attempt.evidence),
        ImageFile.unitOf(layout),
        context.workers());
  }

  private Transform inFileSpace(Transform working) {
    return plane.map(flat -> flat.inSpace(working)).orElse(working);
  }

  private Step finish(Attempt attempt, Verdict verdict) {
    var linear = (AffineTransform) inFileSpace(attempt.anchor.pose.then(attempt.linear()));
    Transform whole =
        attempt.found instanceof DisplacementField ? inFileSpace(attempt.found) : linear;
    Image original =
        plane.isPresent() ? attempt.frame.image.on(layout.grid()) : attempt.frame.image;
    return new Step(
        attempt.frame.index,
        original,
        Target.like(layout).resample(original, whole, job.interpolation(), fill, context.workers()),
        whole,
        linear,
        verdict);
  }
}
