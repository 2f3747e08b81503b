package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Trials;

/** A series of frames with known poses, stabilized in this process. */
record Movie(
    Path folder, Grid grid, List<AffineTransform> truths, Outcome outcome, JobContext context) {
  /** Makes a frame from its number and its pose. */
  interface Frames {
    ScalarImage at(int number, AffineTransform pose);
  }

  /** Options are given as keys and values in turn. */
  static Movie stabilized(
      Path folder, List<AffineTransform> truths, Frames frames, String... options)
      throws InputException {
    JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN).replacing(true);
    List<ScalarImage> images =
        IntStream.range(0, truths.size()).mapToObj(k -> frames.at(k, truths.get(k))).toList();
    Grid grid = images.getFirst().grid();
    List<Samples> planes =
        images.stream()
            .map(image -> Samples.of(PixelType.FLOAT32, image.values(), Workers.SERIAL))
            .toList();
    context
        .engine()
        .write(Image.of(grid, Channels.GREY, planes.size(), planes), folder.resolve("movie.nii"));
    Job job = new StabilizeJob();
    Arguments arguments =
        Arguments.NONE
            .with(
                job.description().option("series").orElseThrow(),
                folder.resolve("movie.nii").toString())
            .with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    for (int i = 0; i < options.length; i += 2) {
      arguments =
          arguments.with(job.description().option(options[i]).orElseThrow(), options[i + 1]);
    }
    return new Movie(folder.resolve("out"), grid, truths, job.run(arguments, context), context);
  }

  static List<AffineTransform> drift(int frames, double x, double y) {
    return IntStream.range(0, frames)
        .mapToObj(k -> AffineTransform.translation(k * x, k * y))
        .toList();
  }

  /** The worst error of the frames from one on, in whose pose the series is expected. */
  double worstError(int reference) throws InputException {
    List<Path> files = ResultFolder.transformFiles(folder);
    double worst = 0;
    for (int k = reference; k < files.size(); k++) {
      var found = (AffineTransform) context.readTransform(files.get(k));
      worst =
          Math.max(
              worst,
              Trials.error(
                  truths.get(reference).inverse().then(truths.get(k)),
                  found.withDimension(grid.dimension()),
                  grid));
    }
    return worst;
  }

  /** Checks the verdict, and that the frames from one on are within a distance of the truth. */
  Movie isAligned(int reference, double tolerance) throws InputException {
    assertEquals(0, worstError(reference), tolerance, outcome.facts() + " " + context.warnings());
    assertTrue(outcome.verdict().orElseThrow().isAligned(), outcome.verdict().toString());
    return this;
  }

  boolean says(String member) throws IOException {
    return Files.readString(folder.resolve(ResultFolder.SUMMARY)).contains(member);
  }
}
