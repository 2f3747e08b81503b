package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Evidence;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.InputException;
import org.isophase.engine.Formats;
import org.isophase.engine.Overview;
import org.isophase.engine.Plan;
import org.isophase.engine.Series;
import org.isophase.engine.Target;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.LazyImage;
import org.isophase.image.Transform;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/**
 * A series whose frames are too large to hold. It is tracked on their overviews, each pose is then
 * refined on blocks, and the frames are written block by block at the end.
 */
final class LargeSeries {
  private final Stabilization job;
  private final LazyImage series;
  private final Optional<Integer> channel;
  private final JobContext context;

  /** By frame. Fields would fill the memory, so they are read again from their files. */
  private final List<Path> transforms = new ArrayList<>();

  private Optional<Anchor> anchor = Optional.empty();
  private int heldFrame = -1;
  private Transform held;

  /**
   * The frame that others are refined against.
   *
   * @param tracked its pose by the overviews
   * @param refined its pose by the blocks
   */
  private record Anchor(int frame, Scan scan, AffineTransform tracked, AffineTransform refined) {}

  private LargeSeries(Stabilization job, LazyImage series, JobContext context)
      throws InputException {
    this.job = job;
    channel = job.channelIn(series.kind());
    this.series = series;
    this.context = context;
    held = AffineTransform.identity(series.grid().dimension());
  }

  /** The series, if even one of its frames is large. */
  static Optional<LargeSeries> open(
      Stabilization job, Series files, FormatContext reading, JobContext context)
      throws InputException {
    Path first = files.files().getFirst();
    Formats formats = context.formats();
    if (!(formats.openLarge(first, true, reading.quiet()).orElse(null)
        instanceof LazyImage image)) {
      return Optional.empty();
    }
    // In a TIFF with no time axis, the pages are the frames.
    boolean paged =
        files.files().size() == 1
            && Files.isRegularFile(first)
            && image.kind().frames() == 1
            && image.grid().dimension() == 3;
    if (!Overview.isNeeded(paged ? JoinedFrames.ofSlices(image) : image, 1, true)) {
      return Optional.empty();
    }
    LazyImage series =
        files.files().size() > 1
            ? JoinedFrames.ofFiles(files.files(), formats, reading)
            : paged
                ? JoinedFrames.ofSlices(formats.openImage(first, reading))
                : formats.openImage(first, reading);
    return Optional.of(new LargeSeries(job, series, context));
  }

  LazyImage full() {
    return series;
  }

  /** The overview of each frame. */
  FrameSource overviews() {
    return FrameSource.of(Overview.of(series), context.workers());
  }

  /** A step of the overviews, with its pose refined and checked on blocks of the frames. */
  Tracker.Step refined(Tracker.Step step, FrameReader reader, Reference reference)
      throws InputException {
    Workers workers = context.workers();
    if (anchor.isEmpty()) {
      Scan scan = Scan.of(reader.values(reader.image(reference.frame())), workers);
      AffineTransform still = AffineTransform.identity(series.grid().dimension());
      anchor = Optional.of(new Anchor(reference.frame(), scan, still, still));
    }
    Anchor to = anchor.get();
    if (step.index() == reference.frame() || step.index() < reference.empty()) {
      return step;
    }
    Transform found =
        step.referenceToFrame() instanceof DisplacementField field
            ? field
            : to.tracked.inverse().then(step.linear());
    Verdict verdict = step.verdict();
    if (verdict.isAligned()) {
      Plan plan = context.engine().plan(job.procedure());
      Scan scan = Scan.of(reader.values(step.original()), workers);
      RegistrationResult result =
          plan.refine(
                  RegistrationRequest.of(to.scan, scan, plan.model()),
                  RegistrationResult.of(found, Evidence.NONE),
                  frame(to.frame),
                  frame(step.index()),
                  job.series().toString(),
                  Monitor.of(workers).withWarnings(context.monitor()::warn))
              .result();
      found = result.fixedToMoving();
      verdict = Verdict.of(result.evidence().doubtValues(), verdict.evidence());
      if (job.reference().equals(Stabilization.PREVIOUS)) {
        anchor =
            Optional.of(
                new Anchor(step.index(), scan, step.linear(), to.refined.then(result.affine())));
      }
    }
    AffineTransform linear =
        found instanceof DisplacementField field
            ? field.linear()
            : to.refined.then((AffineTransform) found);
    return new Tracker.Step(
        step.index(),
        step.original(),
        step.stabilized(),
        found instanceof DisplacementField ? found : linear,
        linear,
        verdict);
  }

  /** One frame, in the channel that is estimated on. */
  private LazyImage frame(int index) {
    boolean single = channel.isPresent() || series.kind().channels() == Channels.MULTIPLE;
    return Blocks.mapped(series, index, block -> single ? block.channel(channel.orElse(0)) : block);
  }

  /** Notes where the next frame's transform has been written. */
  void add(Path transform) {
    transforms.add(transform);
  }

  /** All frames through their transforms. */
  LazyImage stabilized() throws IOException {
    LazyImage frames =
        Target.like(series)
            .resample(
                series,
                this::transform,
                job.interpolation(),
                Target.background(series, context.workers()));
    return series instanceof JoinedFrames joined ? joined.asItCame(frames) : frames;
  }

  private synchronized Transform transform(int frame) {
    try {
      if (frame != heldFrame) {
        held =
            context
                .formats()
                .readTransform(transforms.get(frame), new FormatContext(Workers.SERIAL));
        heldFrame = frame;
      }
      return held;
    } catch (InputException e) {
      throw new UncheckedIOException(new IOException(e));
    }
  }
}
