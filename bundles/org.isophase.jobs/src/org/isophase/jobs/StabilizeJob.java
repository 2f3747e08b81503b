package org.isophase.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.isophase.api.Model;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.io.Damage;
import org.isophase.jobs.internal.Chain;
import org.isophase.jobs.internal.Checksum;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Failures;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Together;
import org.isophase.jobs.internal.series.SeriesFiles;
import org.isophase.jobs.internal.series.SeriesSummary;
import org.isophase.jobs.internal.series.Trace;
import org.isophase.jobs.internal.series.Tracker;

/**
 * Aligns the frames of a series to one of them.
 *
 * @param series a file, or a folder of frames
 * @param reference {@code first}, {@code middle}, {@code previous}, or a frame's number from 0
 * @param channel the one to estimate on, from 0; otherwise the first, or the brightness of a colour
 */
public record StabilizeJob(
    Path series,
    Procedure procedure,
    String reference,
    OptionalInt channel,
    Interpolation interpolation) {
  /** The reference that is each frame's neighbour. */
  public static final String PREVIOUS = "previous";

  /** Spells the reference in one way. */
  public StabilizeJob {
    reference = reference.strip().toLowerCase(Locale.ROOT);
  }

  /** Writes the result folder. */
  public Conclusion run(Path folder, boolean force, Session outer) throws InputException {
    Model model = new Chain(procedure, outer.methods()).model();
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Session session = outer.warning(outer.warnings().andThen(warnings::add));
    session.monitor().progress(0, "reading");
    SeriesFiles files = SeriesFiles.of(series, session.formats());
    Destination destination =
        ResultFolder.destination(folder, List.of(), files.parts(), force, session);
    try (FrameSource frames = files.open(session);
        Staging staging = Staging.open(destination)) {
      Image layout = frames.layout();
      int anchor = referenceFrame(layout, model);
      Tracker tracker = new Tracker(this, frames, anchor, session);
      Trace trace = new Trace(layout, session.workers());
      String name =
          ResultFolder.STABILIZED + session.formats().extensionFor(layout, files.format());
      FrameSource stabilized =
          new FrameSource() {
            @Override
            public Image layout() {
              return layout;
            }

            @Override
            public Image frame(int index) throws IOException {
              session
                  .monitor()
                  .progress(
                      (double) index / layout.frames(),
                      "frame " + index + " of " + layout.frames());
              return Damage.carried(
                  series, () -> record(tracker.next(), layout, trace, staging, session));
            }
          };
      ImageFormat writer = session.formats().imageWriter(Path.of(name));
      staging.write(name, file -> writer.writeFrames(stabilized, file, session.formatContext()));
      var summary =
          new SeriesSummary(
              this,
              model,
              reference.equals(PREVIOUS) ? PREVIOUS : Integer.toString(anchor),
              trace,
              List.copyOf(warnings));
      staging.write(ResultFolder.MOTION, trace::write);
      Together.run(
          session.workers(),
          () ->
              staging.write(
                  ResultFolder.REPORT,
                  file -> Files.writeString(file, summary.page(session.workers()))),
          () ->
              staging.write(
                  ResultFolder.SUMMARY,
                  file -> Files.writeString(file, summary.json(Checksum.of(files.parts())))));
      staging.commit();
      return new Conclusion(trace.verdict(), summary.facts(), Optional.of(folder.resolve(name)));
    } catch (IOException e) {
      throw Failures.reading(series, e);
    }
  }

  private static Image record(
      Tracker.Step step, Image layout, Trace trace, Staging staging, Session session)
      throws InputException {
    int digits = Math.max(4, Integer.toString(layout.frames() - 1).length());
    String name =
        ResultFolder.FRAME_TRANSFORMS
            + String.format(Locale.ROOT, "%0" + digits + "d", step.index());
    if (step.referenceToFrame() instanceof DisplacementField field) {
      ResultFolder.writeField(field, layout, name + ".nii.gz", staging, session);
    } else {
      ResultFolder.writeLinear(step.referenceToFrame(), name + ".tfm", staging, session);
    }
    trace.add(step);
    return step.stabilized();
  }

  private int referenceFrame(Image layout, Model model) throws InputException {
    int frames = layout.frames();
    if (frames < 2) {
      throw new InputException(
          series, "it has a single frame", "give a series, as one file or as a folder of frames");
    }
    if (channel.orElse(0) >= layout.channelCount()) {
      throw new InputException(
          series,
          "it has no channel " + channel.getAsInt(),
          "give one from 0 to " + (layout.channelCount() - 1));
    }

    if (reference.equals(PREVIOUS) && model == Model.DEFORMABLE) {
      throw new InputException(
          "--reference previous",
          "the errors of deformations would add up",
          "choose a frame, or a linear model");
    }
    int frame =
        switch (reference) {
          case "first", PREVIOUS -> 0;
          case "middle" -> frames / 2;
          default -> reference.matches("\\d{1,9}") ? Integer.parseInt(reference) : frames;
        };
    if (frame >= frames) {
      throw new InputException(
          "--reference " + reference,
          series + " has no such frame",
          "give first, middle, previous, or a number from 0 to " + (frames - 1));
    }
    return frame;
  }
}
