package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.Similarity;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegisterTest {
  private static final Grid GRID = Grid.of(48, 48, 48);
  private static final Phantom HEAD = Phantom.head(3, 48, 1);
  private static final String REGISTER = "register fixed.nii moving.nii -o out";

  @TempDir Path folder;

  private double error(AffineTransform truth, Grid grid) throws IOException {
    return Trials.error(truth, Scans.transform(folder.resolve("out")), grid);
  }

  @Test
  void demoRecoversALargeRotationAndNamesItsReport() throws Exception {
    Run run = Run.of(folder, "demo -o out").succeeds();
    assertEquals("", run.err());
    assertTrue(
        run.out()
            .matches(
                "(?s).*rotation 130.000 degrees.*error +0\\.0[01]\\d+"
                    + " mm.*aligned.*out/report.html\n"),
        run.out());
  }

  @Test
  void anyPoseGivesTheWholeResultFolder() throws Exception {
    AffineTransform truth = Trials.motion(GRID, 140, 4, 1);
    Scans.writePair(folder, HEAD, GRID, truth);
    assertEquals("", Run.of(folder, REGISTER).succeeds().err());
    assertEquals(
        List.of("registered.nii.gz", "report.html", "result.json", "transform.tfm"),
        Scans.names(folder.resolve("out")));
    assertEquals(0, error(truth, GRID), 0.05);
    assertTrue(
        Similarity.of(
                    HEAD.on(GRID).values(),
                    Scans.values(folder.resolve("out/registered.nii.gz")).values())
                .correlation()
            > 0.99);
    JsonObject summary = Scans.summary(folder.resolve("out"));
    assertEquals(
        List.of("1", "aligned", "rigid"),
        Stream.of("format", "verdict", "model")
            .map(key -> summary.get(key).getAsString())
            .toList());
    byte[] digest =
        MessageDigest.getInstance("SHA-256")
            .digest(Files.readAllBytes(folder.resolve("fixed.nii")));
    assertEquals(
        HexFormat.of().formatHex(digest),
        summary.getAsJsonObject("inputs").getAsJsonObject("fixed").get("sha256").getAsString());
  }

  @Test
  void originsFarApartAndUnequalGridsAndContrastsNeedNoSettings() throws Exception {
    AffineTransform truth = Trials.motion(GRID, 60, 500, 2);
    Grid other =
        GRID.resized(Shape.of(64, 40, 32), 0.8, 1.3, 1.6)
            .moved(Rotations.of(0.2, 0, 0.4).taking(GRID.centre(), truth.apply(GRID.centre())));
    Scans.write(folder.resolve("fixed.nii"), HEAD.on(GRID, 0.005, 1));
    Scans.write(
        folder.resolve("moving.nii"),
        HEAD.mapped(value -> Math.sin(2.5 * value)).moved(truth).on(other, 0.005, 2));
    Run.of(folder, REGISTER).succeeds();
    assertEquals(0, error(truth, GRID), 0.5);
  }

  @Test
  void unrelatedScansAreWrittenButDoubtful() throws Exception {
    Scans.write(folder.resolve("fixed.nii"), Phantom.blobs(3, 150, 0, 48, 2.5, 1).on(GRID));
    Scans.write(folder.resolve("moving.nii"), Phantom.blobs(3, 150, 0, 48, 2.5, 2).on(GRID));
    Run run = Run.of(folder, REGISTER);
    assertEquals(3, run.status());
    assertTrue(run.out().contains("doubtful") && run.out().contains("reason"));
    assertFalse(Scans.summary(folder.resolve("out")).getAsJsonArray("reasons").isEmpty());
  }

  @Test
  void tooNarrowAModelIsDoubtful() throws Exception {
    Scans.writePair(folder, HEAD, GRID, Trials.motion(GRID, 8, 3, 1));
    assertEquals(3, Run.of(folder, REGISTER + " --method hosvd").status());
  }

  @Test
  void methodsRunInOrderWithTheirSettingsAndAResultStartsAnother() throws Exception {
    AffineTransform truth = Trials.motion(GRID, 150, 3, 3);
    Scans.writePair(folder, HEAD, GRID, truth);
    Run.of(
            folder,
            "register fixed.nii moving.nii -o first --method axes,intensity --set"
                + " intensity.measure=Correlation")
        .succeeds();
    JsonObject last =
        Scans.summary(folder.resolve("first")).getAsJsonArray("stages").get(1).getAsJsonObject();
    assertEquals("correlation", last.getAsJsonObject("parameters").get("measure").getAsString());
    Run.of(folder, REGISTER + " --method intensity --initial first").succeeds();
    assertEquals(0, error(truth, GRID), 0.1);
  }

  @ParameterizedTest
  @CsvSource({"96,96,1", "96,1,96", "96,96,3"})
  void slicesAndSlabsKeepTheirShape(int nx, int ny, int nz) throws Exception {
    Grid grid = Grid.of(nx, ny, nz);
    double[] shift = {4.3, ny > 1 ? -2.6 : 0, ny > 1 ? 0 : 3.4};
    Phantom blobs = Phantom.blobs(2, 200, -10, 106, 2.5, 1);
    Scans.writePair(
        folder,
        new Phantom(point -> blobs.at(point[0], point[ny > 1 ? 1 : 2])),
        grid,
        AffineTransform.translation(shift));
    Run.of(folder, REGISTER + " --model translation").succeeds();
    assertArrayEquals(
        Arrays.copyOf(shift, 2),
        Arrays.copyOf(Scans.transform(folder.resolve("out")).offset(), 2),
        0.05);
    assertEquals(grid.shape(), Scans.read(folder.resolve("out/registered.nii.gz")).grid().shape());
  }

  @Test
  void seriesAreShiftedInTimeToo() throws Exception {
    Grid grid = Grid.of(28, 28, 28, 16);
    double[] shift = {2.4, -1.3, 0.6, 1.5};
    Phantom blobs = Phantom.blobs(4, 250, -2, 28, 2, 1);
    for (String name : List.of("fixed.nii", "moving.nii")) {
      float[] all =
          (name.startsWith("f") ? blobs : blobs.moved(AffineTransform.translation(shift)))
              .on(grid)
              .values();
      int size = 28 * 28 * 28;
      List<Samples> frames =
          IntStream.range(0, 16)
              .mapToObj(
                  t ->
                      Samples.of(
                          PixelType.FLOAT32,
                          Arrays.copyOfRange(all, t * size, (t + 1) * size),
                          Workers.SERIAL))
              .toList();
      Scans.write(folder.resolve(name), Image.of(grid.withDimension(3), Channels.GREY, 16, frames));
    }
    Run.of(folder, REGISTER + " --method hosvd").succeeds();
    assertArrayEquals(shift, Scans.transform(folder.resolve("out")).offset(), 0.1);
    assertEquals(16, Scans.read(folder.resolve("out/registered.nii.gz")).frames());
  }

  @Test
  void complexScansWithUnlikePhasesStayComplex() throws Exception {
    AffineTransform truth = AffineTransform.translation(2.4, -3.3, 1.6);
    for (String name : List.of("fixed.nii", "moving.nii")) {
      Phantom magnitude = name.startsWith("f") ? HEAD : HEAD.moved(truth);
      List<Samples> parts =
          DoubleStream.of(0, Math.PI / 2)
              .mapToObj(
                  lag ->
                      new Phantom(
                          point ->
                              magnitude.at(point)
                                  * Math.cos(0.02 * name.length() * point[0] - lag)))
              .map(part -> Samples.of(PixelType.FLOAT32, part.on(GRID).values(), Workers.SERIAL))
              .toList();
      Scans.write(folder.resolve(name), Image.of(GRID, Channels.COMPLEX, 1, parts));
    }
    Run.of(folder, REGISTER + " --method hosvd").succeeds();
    assertEquals(0, error(truth, GRID), 0.03);
    assertEquals(Channels.COMPLEX, Scans.read(folder.resolve("out/registered.nii.gz")).channels());
  }

  @Test
  void masksChooseWhichPartCounts() throws Exception {
    Grid grid = Grid.of(160, 160);
    Phantom scene = Phantom.blobs(2, 500, -10, 170, 2.5, 1);
    Scans.write(folder.resolve("fixed.nii"), scene.on(grid));
    Scans.write(
        folder.resolve("moving.nii"),
        new Phantom(point -> scene.at(point[0], point[1] - (point[0] < 60 ? 6.5 : 0))).on(grid));
    Scans.write(folder.resolve("mask.nii"), new Phantom(point -> point[0] < 56 ? 1 : 0).on(grid));
    Run.of(folder, REGISTER + " --fixed-mask mask.nii --moving-mask mask.nii").succeeds();
    assertEquals(0, error(AffineTransform.translation(0, 6.5), grid), 0.1);
  }

  @Test
  void threadsLocalesAndOddPathsChangeNoByte() throws Exception {
    Path odd = Files.createDirectory(folder.resolve("a b (1) 50%"));
    Scans.writePair(odd, HEAD, GRID, Trials.motion(GRID, 100, 3, 4));
    Run.of(odd, REGISTER + " --threads 1").succeeds();
    for (String language : List.of("de", "tr", "ar")) {
      ProcessBuilder command =
          Run.command(
              folder,
              List.of(
                  "register",
                  odd + "/fixed.nii",
                  odd + "/moving.nii",
                  "-o",
                  language,
                  "--threads",
                  "7",
                  "--model",
                  "RIGID"));
      command.environment().put("ISOPHASE_JAVA_OPTS", "-Duser.language=" + language);
      Run.of(command).succeeds();
      for (String name : List.of("transform.tfm", "registered.nii.gz")) {
        assertEquals(
            -1,
            Files.mismatch(
                odd.resolve("out").resolve(name), folder.resolve(language).resolve(name)));
      }
    }
  }

  @Test
  void checksumOfAMaskCoversItsDataFile() throws Exception {
    Scans.writePair(
        folder, Phantom.head(2, 64, 1), Grid.of(64, 64), AffineTransform.translation(1, 2));
    Scans.write(folder.resolve("mask.mhd"), new Phantom(_ -> 1).on(Grid.of(64, 64)));
    Run.of(folder, "register fixed.nii moving.nii -o out --fixed-mask mask.mhd").succeeds();
    var digest = MessageDigest.getInstance("SHA-256");
    for (Path part : Installed.FORMATS.parts(folder.resolve("mask.mhd"))) {
      digest.update(Files.readAllBytes(part));
    }
    assertTrue(
        Files.readString(folder.resolve("out/result.json"))
            .contains(HexFormat.of().formatHex(digest.digest())));
  }

  @Test
  void landmarksInThePlaneStartSeriesThatAreRegisteredInTime() throws Exception {
    Grid grid = Grid.of(48, 48);
    for (int side = 0; side < 2; side++) {
      AffineTransform shift = AffineTransform.translation(3 * side, 0);
      List<Samples> frames =
          IntStream.range(0, 6)
              .mapToObj(
                  frame ->
                      Samples.of(
                          PixelType.FLOAT32,
                          Phantom.head(2, 48, frame).moved(shift).on(grid).values(),
                          Workers.SERIAL))
              .toList();
      Scans.write(
          folder.resolve(side + ".nrrd"), Image.of(grid, Channels.GREY, frames.size(), frames));
      Files.writeString(
          folder.resolve(side + ".csv"),
          "x,y\n"
              + (10 + 3 * side)
              + ",10\n"
              + (30 + 3 * side)
              + ",12\n"
              + (20 + 3 * side)
              + ",35\n");
    }
    Run.of(
        folder,
        "register 0.nrrd 1.nrrd -o out --method hosvd --fixed-points 0.csv --moving-points 1.csv");
    assertEquals(3, Scans.transform(folder.resolve("out")).offset()[0], 0.2);
  }
}
