package org.isophase.job.stabilize.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One series of each hard kind. */
class StabilizeJobTest {
  private static final Grid GRID = Grid.of(128, 112);
  private static final Phantom CELLS = Phantom.blobs(2, 130, -20, 150, 2.5, 1);
  private static final String CAMERA = "\"cameraPattern\": true";
  @TempDir Path folder;

  @Test
  void dustAndAVignetteDoNotHoldTheSpecimenStill() throws Exception {
    Phantom dust = Phantom.blobs(2, 40, 0, 128, 1.5, 2);
    Movie.Frames frames =
        (k, pose) -> {
          Phantom cells = CELLS.moved(pose);
          return new Phantom(
                  x ->
                      (1 - 0.01 * k)
                          * Math.exp(-Math.pow(Vectors.distance(x, GRID.centre()) / 150, 2))
                          * (1 - 0.4 * dust.at(x))
                          * (1 + 0.05 * cells.at(x)))
              .on(GRID, 0.003, k);
        };
    assertTrue(
        Movie.stabilized(folder, Movie.drift(8, 1.3, -0.9), frames).isAligned(0, 0.5).says(CAMERA));
    assertFalse(
        Movie.stabilized(folder, Movie.drift(4, 1.3, -0.9), frames, "whole-picture", "true")
            .says(CAMERA));
  }

  @Test
  void aSensorsPatternIsRemovedAlsoBetweenNeighbours() throws Exception {
    float[] pattern = new Phantom(_ -> 0).on(GRID, 1.5, 99).values();
    Movie.Frames frames =
        (k, pose) -> {
          ScalarImage frame = CELLS.moved(pose).on(GRID, 0.05, k);
          IntStream.range(0, pattern.length).forEach(i -> frame.values()[i] += pattern[i]);
          return frame;
        };
    Movie.stabilized(
            folder,
            Movie.drift(8, -2.2, 1.1),
            frames,
            "reference",
            "previous",
            "model",
            "translation")
        .isAligned(0, 0.7);
  }

  @Test
  void rippleAndAFlashOutsideTheSampleHoldNoFrame() throws Exception {
    Grid grid = Grid.of(80, 72);
    List<AffineTransform> jitter =
        IntStream.range(0, 22).mapToObj(k -> Trials.motion(grid, 0, k == 0 ? 0 : 3, k)).toList();
    Movie.Frames frames =
        (k, pose) -> {
          Phantom cells = CELLS.moved(pose);
          return new Phantom(
                  x ->
                      cells.at(x)
                          + 0.6 * Math.sin(0.7 * x[0] + 0.3 * x[1] + k * k)
                          + (k == 10 && Math.abs(x[1] - 30) < 8 ? 8 : 0))
              .on(grid, 0.05, k);
        };
    assertTrue(Movie.stabilized(folder, jitter, frames).isAligned(0, 0.3).says(CAMERA));
  }

  @Test
  void oneCrawlingCellIsNotTakenForTheSpecimen() throws Exception {
    Movie.Frames frames =
        (k, _) ->
            new Phantom(
                    x ->
                        CELLS.at(x)
                            + 2
                                * Math.exp(
                                    -Math.pow(
                                        Vectors.distance(x, new double[] {30 + 4 * k, 45}) / 4, 2)))
                .on(GRID, 0.01, k);
    assertFalse(
        Movie.stabilized(folder, Movie.drift(8, 0, 0), frames).isAligned(0, 0.2).says(CAMERA));
  }

  @ParameterizedTest
  @CsvSource({"1, 2, 0", "0.6, 0.3, 0", "1, 2, 0.01", "1, 2, 0.1", "5, -3, 0"})
  void twoPosesAloneAreNotTakenForACamera(double x, double y, double noise) throws Exception {
    List<AffineTransform> poses =
        IntStream.range(0, 4)
            .mapToObj(k -> AffineTransform.translation(k % 2 * x, k % 2 * y))
            .toList();
    assertFalse(
        Movie.stabilized(folder, poses, (k, pose) -> CELLS.moved(pose).on(GRID, noise, k))
            .isAligned(0, 0.05 + 2 * noise)
            .says(CAMERA));
  }

  @Test
  void aLatticeIsFollowedByItsVacancies() throws Exception {
    Phantom lattice =
        new Phantom(
            x -> {
              long i = Math.round(x[0] / 9.5);
              long j = Math.round(x[1] / 9.5);
              boolean vacant = new SplittableRandom(1000 * i + j).nextDouble() < 0.05;
              return vacant
                  ? 0
                  : Math.exp(-(Math.pow(x[0] - 9.5 * i, 2) + Math.pow(x[1] - 9.5 * j, 2)) / 6);
            });
    Movie.stabilized(
            folder, Movie.drift(7, 3.1, 1.4), (k, pose) -> lattice.moved(pose).on(GRID, 0.05, k))
        .isAligned(0, 0.1);
  }

  @Test
  void dimFramesAreRegisteredToTheirMeanAndEmptyOnesAtTheStartAreNamed() throws Exception {
    List<AffineTransform> jitter =
        IntStream.range(0, 12).mapToObj(k -> Trials.motion(GRID, 0, 3, k)).toList();
    Movie movie =
        Movie.stabilized(
            folder,
            jitter,
            (k, pose) ->
                k < 2
                    ? new Phantom(_ -> 0).on(GRID, 0.05 * k, k)
                    : CELLS.moved(pose).on(GRID, 0.5, k));
    assertTrue(movie.isAligned(2, 0.7).says("\"reference\": \"mean\""));
    List<String> verdicts =
        Files.readAllLines(movie.folder().resolve("motion.csv")).stream()
            .map(line -> line.replaceAll(".*,", ""))
            .toList();
    assertEquals(List.of("verdict", "empty", "empty", "aligned"), verdicts.subList(0, 4));
    assertEquals(1, movie.context().warnings().size());
  }

  @Test
  void aGradientTableBesideTheSeriesIsTurnedWithIt() throws Exception {
    Files.writeString(folder.resolve("movie.bvec"), "0 1\r\n0 0\r\n0 0\r\n");
    Files.writeString(folder.resolve("movie.bval"), "0\n1000\n");
    AffineTransform turn = Rotations.of(Math.toRadians(10)).taking(GRID.centre(), GRID.centre());
    Movie movie =
        Movie.stabilized(
                folder,
                List.of(AffineTransform.identity(2), turn),
                (_, pose) -> CELLS.moved(pose).on(GRID))
            .isAligned(0, 0.1);
    assertEquals("0 1000\n", Files.readString(movie.folder().resolve("stabilized.bval")));
    // These axes are right-handed, so FSL's (1, 0, 0) points along -x; turned back, it leans to +y.
    double[] second =
        Files.readAllLines(movie.folder().resolve("stabilized.bvec")).stream()
            .mapToDouble(line -> Double.parseDouble(line.split(" ")[1]))
            .toArray();
    assertArrayEquals(
        new double[] {Math.cos(Math.toRadians(10)), Math.sin(Math.toRadians(10)), 0}, second, 2e-3);
  }
}
