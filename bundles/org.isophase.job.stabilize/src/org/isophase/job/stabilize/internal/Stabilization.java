package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.GradientFiles;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.engine.Series;
import org.isophase.engine.Target;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.registration.prepare.InstrumentPattern;
import org.isophase.results.ChannelNames;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.Summary;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Outcome;

/**
 * Aligns the frames of a series to one of them.
 *
 * @param series a file, or a folder of frames
 * @param reference {@code auto}, {@code first}, {@code middle}, {@code mean}, {@code previous}, or
 *     a frame's number from 0
 * @param wholePicture whether everything in the frames is the specimen's, and nothing the camera's
 * @param channel the one to estimate on, by name or number; otherwise the first, or the brightness
 *     of a colour
 */
record Stabilization(
    Path series,
    Procedure procedure,
    String reference,
    Optional<String> channel,
    Optional<Integer> position,
    boolean wholePicture,
    Interpolation interpolation) {
  /** The reference that is each frame's neighbour. */
  static final String PREVIOUS = "previous";

  /** The reference that is the refined mean of a sample of frames. */
  static final String MEAN = "mean";

  /** The first frame that shows something, or the mean where that is better. */
  static final String AUTO = "auto";

  private static final String STABILIZED = "stabilized";
  private static final String MOTION = "motion.csv";

  /** The number of the chosen channel. */
  Optional<Integer> channelIn(Image layout) throws InputException {
    return channel.isPresent()
        ? Optional.of(ChannelNames.find(channel.get(), layout, series))
        : Optional.empty();
  }

  /** Writes the result folder. */
  Outcome run(Path folder, JobContext context) throws InputException {
    Plan plan = context.engine().plan(procedure);
    Model model = plan.model();
    context.monitor().progress(0, "reading");
    Series files = context.formats().findSeries(series);
    List<String> names = List.of(MOTION, Confounds.FILE, ResultFolder.FRAME_TRANSFORMS);
    Optional<LargeSeries> large =
        LargeSeries.open(this, files, context.formatContext(position), context);
    try (Output output =
            Output.folder(
                folder,
                names,
                Stream.concat(files.parts().stream(), GradientFiles.beside(series).stream())
                    .toList(),
                context);
        FrameSource frames =
            large.isPresent()
                ? large.get().overviews()
                : files.open(context.formatContext(position))) {
      Image layout = frames.layout();
      Optional<Integer> chosen = referenceFrame(layout, model);
      FrameReader reader = new FrameReader(this, frames, context.workers());
      plan.check(reader.grid(), series.toString());
      // Looking at the sample leaves a thread free for the checksum.
      List<Reference> references = new ArrayList<>();
      Json input = new Json();
      ForkJoin.run(
          context.workers(),
          () -> references.add(reference(reader, chosen, model, context)),
          () -> input.putAll(Summary.input(series, files.parts())));
      Reference found = references.getFirst();
      Tracker tracker = new Tracker(this, reader, found, context);
      MotionTable motion = new MotionTable(layout, found.empty(), context.workers());
      String name = STABILIZED + context.formats().extensionFor(layout, files.format());
      if (large.isPresent()) {
        for (int index = 0; index < layout.frames(); index++) {
          progress(index, layout, context.monitor().part(0, 0.5));
          large
              .get()
              .add(
                  record(
                      large.get().refined(tracker.next(), reader, found), layout, motion, output));
        }
        output.write(name, large.get().stabilized(), context.monitor().part(0.5, 1));
      } else {
        ImageFormat writer = context.imageWriter(Path.of(name));
        FrameSource tracked = tracked(tracker, motion, output, context);
        // A header may hold the gradient table, which is known only after the last frame.
        FrameSource stabilized =
            layout.gradients().isPresent()
                ? FrameSource.of(motion.withTurnedGradients(tracked.whole()))
                : tracked;
        output.write(name, file -> writer.writeFrames(stabilized, file, context.formatContext()));
      }
      var summary = new SeriesSummary(this, model, found, motion, context);
      output.write(MOTION, motion::write);
      output.write(Confounds.FILE, motion::writeConfounds);
      for (var text :
          GradientFiles.texts(name, motion.withTurnedGradients(layout), layout.grid()).entrySet()) {
        output.write(text.getKey(), file -> Files.writeString(file, text.getValue()));
      }
      output.writeReport(summary.page());
      output.commit(summary.json(input, large.map(LargeSeries::full)));
      return Outcome.DONE
          .withFacts(summary.facts())
          .withVerdict(motion.verdict())
          .withFolder(folder)
          .withImage(folder.resolve(name));
    } catch (IOException e) {
      throw InputException.reading(series, e);
    }
  }

  /** The stabilized frames, each of which is tracked and recorded when it is asked for. */
  private static FrameSource tracked(
      Tracker tracker, MotionTable motion, Output output, JobContext context) {
    return FrameSource.of(
        motion.layout(),
        index -> {
          progress(index, motion.layout(), context.monitor());
          Tracker.Step step = tracker.next();
          record(step, motion.layout(), motion, output);
          return step.stabilized();
        });
  }

  private static void progress(int index, Image layout, Monitor monitor) {
    monitor.progress((double) index / layout.frames(), "frame " + index + " of " + layout.frames());
  }

  /** Notes a frame, and returns where its transform has been written. */
  private static Path record(Tracker.Step step, Image layout, MotionTable motion, Output output)
      throws InputException {
    int digits = Math.max(4, Integer.toString(layout.frames() - 1).length());
    String name =
        ResultFolder.FRAME_TRANSFORMS
            + String.format(Locale.ROOT, "%0" + digits + "d", step.index());
    motion.add(step);
    return step.referenceToFrame() instanceof DisplacementField field
        ? output.write(name + ".nii.gz", field, new Target(field.grid(), layout.isPhysical(), 1, 1))
        : output.write(name + ".tfm", step.linear());
  }

  private Reference reference(
      FrameReader reader, Optional<Integer> chosen, Model model, JobContext context)
      throws InputException {
    context.monitor().progress(0, "looking at a sample of the frames");
    Optional<Boolean> averaging =
        reference.equals(AUTO) ? Optional.empty() : Optional.of(reference.equals(MEAN));
    Reference found =
        new SeriesSample(reader, chosen, model, context)
            .reference(chosen, averaging, !wholePicture);
    if (found.empty() > 0) {
      context.warn(
          series,
          "it shows nothing before frame "
              + found.empty()
              + "; the frames until then are marked empty and left as they are");
    }
    InstrumentPattern pattern = found.instrument().pattern();
    if (!pattern.isEmpty()) {
      Remedy remedy = Remedy.of("if it is part of the specimen, keep it").with("whole-picture");
      context.warn(
          series,
          "the motion was estimated without "
              + pattern
              + ", which was taken for the instrument's; "
              + remedy.text(context.wording()));
    }
    return found;
  }

  /** The frame that the user has named, if any. */
  private Optional<Integer> referenceFrame(Image layout, Model model) throws InputException {
    int frames = layout.frames();
    if (frames < 2) {
      throw new InputException(
          series, "it has a single frame", "give a series, as one file or as a folder of frames");
    }
    if (reference.equals(PREVIOUS) && model == Model.DEFORMABLE) {
      throw new InputException(
          OptionValue.of("reference", PREVIOUS),
          "the errors of deformations would add up",
          Remedy.of("choose a frame, or a linear model"));
    }
    if (List.of(AUTO, MEAN, PREVIOUS).contains(reference)) {
      return Optional.empty();
    }
    int frame =
        switch (reference) {
          case "first" -> 0;
          case "middle" -> frames / 2;
          default -> reference.matches("\\d{1,9}") ? Integer.parseInt(reference) : frames;
        };
    if (frame >= frames) {
      throw new InputException(
          OptionValue.of("reference", reference),
          series + " has no such frame",
          Remedy.of(
              "give auto, first, middle, mean, previous, or a number from 0 to " + (frames - 1)));
    }
    return Optional.of(frame);
  }
}
