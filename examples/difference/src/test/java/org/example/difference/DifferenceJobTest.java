package org.example.difference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Vectors;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DifferenceJobTest {
  private static final Grid GRID = Grid.of(96, 96);
  private final Engine engine = Engine.load();
  private final Job job = new DifferenceJob();
  @TempDir Path folder;

  @Test
  void onlyANewSpotIsLeft() throws Exception {
    Phantom head = Phantom.head(2, 96, 1);
    Phantom grown =
        new Phantom(
            point ->
                head.at(point)
                    + 0.5
                        * Math.exp(
                            -Math.pow(Vectors.distance(point, new double[] {40, 50}) / 2, 2)));
    Arguments arguments =
        Arguments.NONE.with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    arguments = with(arguments, "before", head);
    arguments = with(arguments, "after", grown.moved(Trials.motion(GRID, 20, 3, 1)));

    Outcome outcome = job.run(arguments, JobContext.of(engine, Monitor.NONE, Wording.PLAIN));

    assertTrue(outcome.verdict().orElseThrow().isAligned());
    float[] change =
        engine.read(outcome.image().orElseThrow()).brightness(0, Workers.SERIAL).values();
    assertEquals(0.5, change[40 + 96 * 50], 0.05);
    assertEquals(0, change[56 + 96 * 40], 0.05);
  }

  private Arguments with(Arguments arguments, String key, Phantom scene) throws InputException {
    Path file = folder.resolve(key + ".nii");
    engine.write(Image.of(scene.on(GRID), PixelType.FLOAT32, Workers.SERIAL), file);
    return arguments.with(job.description().option(key).orElseThrow(), file.toString());
  }
}
