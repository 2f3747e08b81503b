package org.isophase.job.stabilize.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.api.OptionValue;
import org.isophase.api.Remedy;
import org.isophase.api.format.FrameSource;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.ForkJoin;
import org.isophase.engine.Procedure;
import org.isophase.engine.Series;
import org.isophase.engine.Target;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.results.Json;
import org.isophase.results.Output;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Outcome;

/**
 * Aligns the frames of a series to one of them.
 *
 * @param series a file, or a folder of frames
 * @param reference {@code first}, {@code middle}, {@code previous}, or a frame's number from 0
 * @param channel the one to estimate on, from 0; otherwise the first, or the brightness of a colour
 */
record Stabilization(
    Path series,
    Procedure procedure,
    String reference,
    Optional<Integer> channel,
    Interpolation interpolation) {
  /** The reference that is each frame's neighbour. */
  static final String PREVIOUS = "previous";

  private static final String STABILIZED = "stabilized";
  private static final String MOTION = "motion.csv";

  /** Writes the result folder. */
  Outcome run(Path folder, JobContext context) throws InputException {
    Model model = context.engine().plan(procedure).model();
    context.monitor().progress(0, "reading");
    Series files = context.formats().findSeries(series);
    try (Output output =
            Output.folder(
                folder, List.of(MOTION, ResultFolder.FRAME_TRANSFORMS), files.parts(), context);
        FrameSource frames = files.open(context.formatContext())) {
      Image layout = frames.layout();
      int anchor = referenceFrame(layout, model);
      Tracker tracker = new Tracker(this, frames, anchor, context);
      Trace trace = new Trace(layout, context.workers());
      String name = STABILIZED + context.formats().extensionFor(layout, files.format());
      FrameSource stabilized =
          new FrameSource() {
            @Override
            public Image layout() {
              return layout;
            }

            @Override
            public Image frame(int index) throws IOException {
              context
                  .monitor()
                  .progress(
                      (double) index / layout.frames(),
                      "frame " + index + " of " + layout.frames());
              try {
                return record(tracker.next(), layout, trace, output);
              } catch (InputException e) {
                throw new IOException(e);
              }
            }
          };
      ImageFormat writer = context.formats().imageWriter(Path.of(name), Optional.empty());
      output.write(name, file -> writer.writeFrames(stabilized, file, context.formatContext()));
      var summary =
          new SeriesSummary(
              this,
              model,
              reference.equals(PREVIOUS) ? PREVIOUS : Integer.toString(anchor),
              trace,
              context);
      output.write(MOTION, trace::write);
      Json json = new Json();
      ForkJoin.run(
          context.workers(),
          () -> output.writeReport(summary.page()),
          () -> json.putAll(summary.json(files.parts())));
      output.commit(json);
      return Outcome.DONE
          .withFacts(summary.facts())
          .withVerdict(trace.verdict())
          .withFolder(folder)
          .withImage(folder.resolve(name));
    } catch (IOException e) {
      throw InputException.reading(series, e);
    }
  }

  private static Image record(Tracker.Step step, Image layout, Trace trace, Output output)
      throws InputException {
    int digits = Math.max(4, Integer.toString(layout.frames() - 1).length());
    String name =
        ResultFolder.FRAME_TRANSFORMS
            + String.format(Locale.ROOT, "%0" + digits + "d", step.index());
    if (step.referenceToFrame() instanceof DisplacementField field) {
      output.write(name + ".nii.gz", field, Target.like(layout));
    } else {
      output.write(name + ".tfm", step.linear());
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
          "it has no channel " + channel.get(),
          "give one from 0 to " + (layout.channelCount() - 1));
    }

    if (reference.equals(PREVIOUS) && model == Model.DEFORMABLE) {
      throw new InputException(
          OptionValue.of("reference", PREVIOUS),
          "the errors of deformations would add up",
          Remedy.of("choose a frame, or a linear model"));
    }
    int frame =
        switch (reference) {
          case "first", PREVIOUS -> 0;
          case "middle" -> frames / 2;
          default -> reference.matches("\\d{1,9}") ? Integer.parseInt(reference) : frames;
        };
    if (frame >= frames) {
      throw new InputException(
          OptionValue.of("reference", reference),
          series + " has no such frame",
          Remedy.of("give first, middle, previous, or a number from 0 to " + (frames - 1)));
    }
    return frame;
  }
}
