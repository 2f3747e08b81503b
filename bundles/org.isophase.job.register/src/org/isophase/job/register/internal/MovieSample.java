package org.isophase.job.register.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/** A time lapse that drifts and bleaches: steady nuclei in one channel, flashes in the other. */
final class MovieSample extends Sample {
  private static final String MOVIE = "cells.tif";
  private static final int SIZE = 192;
  private static final int FRAMES = 24;
  private static final double FRAME_SECONDS = 5;

  /** The frame before which someone knocks the stage. */
  private static final int KNOCKED = 10;

  /** The frame in which the shutter stays closed. */
  private static final int DARK = 17;

  MovieSample() {
    super("A simulated time lapse of cells that drifts, in two channels", List.of(MOVIE, TRUTH));
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    var culture = new Culture(SIZE, SIZE, 1);
    var random = new SplittableRandom(2);
    List<float[]> nuclei = new ArrayList<>();
    List<float[]> bodies = new ArrayList<>();
    List<List<String>> truth = new ArrayList<>();
    double x = 0;
    double y = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
      if (frame > 0) {
        x += 0.6 + 0.3 * random.nextGaussian() + (frame == KNOCKED ? 7 : 0);
        y += -0.3 + 0.3 * random.nextGaussian() + (frame == KNOCKED ? -9 : 0);
      }
      int now = frame;
      double light = frame == DARK ? 0 : Math.exp(-0.015 * frame);
      // The cells move one way when the view moves the other.
      nuclei.add(culture.nuclei(SIZE, -x, -y, _ -> light));
      bodies.add(culture.bodies(SIZE, -x, -y, cell -> light * activity(cell, now)));
      truth.add(
          List.of(
              String.valueOf(frame),
              Sample.cell(Culture.millimetres(x), 6),
              Sample.cell(Culture.millimetres(y), 6)));
    }
    List<float[]> views = Stream.concat(nuclei.stream(), bodies.stream()).toList();
    output.write(
        MOVIE, Culture.photographed(views, SIZE, FRAMES, 3).withFrameSeconds(FRAME_SECONDS));
    output.write(TRUTH, file -> Table.write(file, List.of("frame", "tx", "ty"), truth));
  }

  /** Each cell flashes at its own pace, and fades, as with a calcium indicator. */
  private static double activity(int cell, int frame) {
    int sinceFlash = (frame + 5 * cell) % (7 + cell % 5);
    return 1 + 3 * Math.exp(-sinceFlash / 1.5);
  }
}
