package org.isophase.job.unwarp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.api.Monitor;
import org.isophase.api.Verdict;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.PixelType;
import org.isophase.image.Resampler;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Options;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scans are simulated by moving fine pieces of tissue to where they appear, and adding them up. */
class UnwarpJobTest {
  private static final Grid GRID = Grid.of(32, 36, 20).moved(AffineTransform.scaling(3, -3, 4));
  private static final AffineTransform STILL = AffineTransform.identity(3);
  private static final int PIECES = 6;
  private static final Workers ONE = Workers.SERIAL;
  private static final ScalarImage HEAD = head();

  private final JobContext context =
      JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN).replacing(true);
  @TempDir Path folder;

  private static ScalarImage head() {
    var random = new SplittableRandom(1);
    ScalarImage noise = new Phantom(_ -> random.nextGaussian()).on(GRID);
    ScalarImage head = Filters.gaussian(noise, 1.1, ONE);
    float[] inside =
        new Phantom(x -> Math.clamp((37 - Vectors.distance(x, GRID.centre())) / 6, 0, 1))
            .on(GRID)
            .values();
    for (int i = 0; i < inside.length; i++) {
      head.values()[i] = inside[i] * Math.max(100, 500 + 1200 * head.values()[i]);
    }
    return head;
  }

  private static double hertz(double[] point) {
    double[] peak = Vectors.plus(GRID.centre(), new double[] {5, 12, -6});
    return 45 * Math.exp(-Math.pow(Vectors.distance(point, peak) / 18, 2) / 2) - 10;
  }

  private Path scan(
      String name, String direction, double readout, AffineTransform pose, double gain)
      throws Exception {
    int axis = direction.charAt(0) - 'i';
    Shape shape = GRID.shape();
    AffineTransform back = pose.inverse();
    float[] seen = new float[shape.size()];
    for (int piece = 0; piece < PIECES; piece++) {
      double[] aside = new double[3];
      aside[axis] = (piece + 0.5) / PIECES - 0.5;
      var fine = new Grid(shape, AffineTransform.translation(aside).then(GRID.indexToPhysical()));
      float[] tissue =
          new Resampler(fine, back, Interpolation.CUBIC).resample(HEAD, 0, ONE).values();
      float[] field = new Phantom(x -> hertz(back.apply(x))).on(fine).values();
      for (int i = 0; i < seen.length; i++) {
        int from = shape.index(i)[axis];
        double to = from + aside[axis] + field[i] * readout * (direction.endsWith("-") ? -1 : 1);
        for (int at = Math.max(0, (int) to - 1); at < Math.min(to + 2, shape.length(axis)); at++) {
          double share = Math.clamp((0.5 - Math.abs(at - to)) * PIECES + 0.5, 0, 1);
          seen[i + (at - from) * shape.stride(axis)] += (float) (gain * share * tissue[i] / PIECES);
        }
      }
    }
    Files.writeString(
        folder.resolve(name + ".json"),
        "\ufeff{\"PhaseEncodingDirection\": \""
            + direction
            + "\",\r\n\"TotalReadoutTime\": "
            + readout
            + "}");
    return written(name, new ScalarImage(GRID, seen));
  }

  private Path written(String name, ScalarImage image) throws InputException {
    context.engine().write(Image.of(image, PixelType.FLOAT32, ONE), folder.resolve(name + ".nii"));
    return folder.resolve(name + ".nii");
  }

  /** Options are given as keys and values in turn. */
  private Verdict unwarp(Object... options) throws InputException {
    Job job = new UnwarpJob();
    Arguments arguments =
        Arguments.NONE.with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    for (int i = 0; i < options.length; i += 2) {
      arguments =
          arguments.with(
              job.description().option((String) options[i]).orElseThrow(),
              options[i + 1].toString());
    }
    return job.run(arguments, context).verdict().orElseThrow();
  }

  /** The mean distance in the tissue between a written image and its truth. */
  private double error(String name, ScalarImage truth) throws InputException {
    float[] found = context.read(folder.resolve("out/" + name)).image().values(0, 0, ONE).values();
    return IntStream.range(0, found.length)
        .filter(i -> HEAD.values()[i] > 200)
        .mapToDouble(i -> Math.abs(found[i] - truth.values()[i]))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"j, j-, 0.04, 0, 1", "i-, i, 0.03, 3, 1.3"})
  void findsTheFieldAndTheBrightnessThoughTheHeadMoves(
      String one, String other, double readout, double degrees, double gain) throws Exception {
    double turn = Math.toRadians(degrees);
    AffineTransform pose =
        Rotations.of(turn / 2, -turn / 2, turn)
            .taking(
                GRID.centre(),
                Vectors.plus(GRID.centre(), new double[] {0, degrees / 2, -degrees / 3}));
    Verdict verdict =
        unwarp(
            "scan",
            scan("a", one, 0.04, STILL, 1),
            "opposed",
            scan("b", other, readout, pose, gain));
    assertTrue(verdict.isAligned(), verdict::toString);
    assertEquals(
        0, 0.04 * error("fieldmap.nii.gz", new Phantom(UnwarpJobTest::hertz).on(GRID)), 0.08);
    assertEquals(0, error("unwarped.nii.gz", HEAD), 20);
  }

  @Test
  void aMeasuredMapCorrectsOneScanAndRadiansTakenForHertzAreDoubted() throws Exception {
    Path scan = scan("a", "j-", 0.04, STILL, 1);
    Path map = written("map", new Phantom(x -> 2 * Math.PI * hertz(x)).on(GRID));
    assertFalse(unwarp("scan", scan, "fieldmap", map).isAligned());
    Files.writeString(folder.resolve("map.json"), "{\"Units\": \"rad/s\"}");
    assertTrue(unwarp("scan", scan, "fieldmap", map).isAligned());
    assertEquals(0, error("unwarped.nii.gz", HEAD), 12);
  }

  @Test
  void scansThatAreNoOpposedPairAreRefusedOrDoubted() throws Exception {
    Path scan = scan("a", "j", 0.04, STILL, 1);
    Path other =
        written(
            "other",
            new Phantom(x -> 500 + 300 * Math.sin(x[0] / 4) * Math.sin(x[2] / 5)).on(GRID));
    assertRefused("does not run against", "scan", scan, "opposed", scan);
    assertRefused("PhaseEncodingDirection", "scan", scan, "opposed", other);
    assertRefused("between 0 and 1", "scan", scan, "opposed", scan, "readout-time", 40);
    assertRefused("has none", "scan", scan);
    assertFalse(unwarp("scan", scan, "opposed", scan, "direction", "j").isAligned());
    assertFalse(
        unwarp("scan", scan, "opposed", other, "direction", "j", "readout-time", 0.04).isAligned());
  }

  private void assertRefused(String cause, Object... options) {
    String problem = assertThrows(InputException.class, () -> unwarp(options)).problem();
    assertTrue(problem.contains(cause), problem);
  }
}
