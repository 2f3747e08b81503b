package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.engine.Motion;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StabilizeTest {
  private static final Grid HEAD =
      new Grid(
          Shape.of(48, 56, 34),
          AffineTransform.scaling(3, 3, 3).then(AffineTransform.translation(15, 3, 35)));
  private static final Grid PICTURE = Grid.of(96, 80);
  private static final Phantom CELLS = Phantom.blobs(2, 200, -30, 130, 2.5, 1);

  @TempDir Path folder;

  private static Samples plane(ScalarImage image) {
    return Samples.of(PixelType.FLOAT32, image.values(), Workers.SERIAL);
  }

  private static AffineTransform drift(int frame) {
    return AffineTransform.translation(1.7 * frame, -0.6 * frame);
  }

  private Transform found(int frame) throws InputException {
    return Installed.FORMATS.readTransform(
        folder.resolve(String.format(Locale.ROOT, "out/transforms/%04d.tfm", frame)),
        Installed.CONTEXT);
  }

  private List<String> column(int index) throws IOException {
    return Files.readAllLines(folder.resolve("out/motion.csv")).stream()
        .map(line -> line.split(",")[index])
        .toList();
  }

  @Test
  void headComesBackAndBadFramesSpoilNoOther() throws Exception {
    Phantom head = Phantom.head(3, 170, 1);
    List<AffineTransform> truths =
        IntStream.range(0, 9)
            .mapToObj(
                frame -> Trials.motion(HEAD, frame == 8 ? 40 : frame / 2.0, frame / 2.0, frame))
            .toList();
    List<Samples> frames =
        IntStream.range(0, 9)
            .mapToObj(
                frame ->
                    plane(
                        (frame == 3 || frame == 5
                                ? new Phantom(_ -> 0)
                                : head.moved(truths.get(frame)))
                            .on(HEAD, frame == 5 ? 0 : 0.005, frame)))
            .toList();
    Scans.write(
        folder.resolve("a.nii.gz"), Image.of(HEAD, Channels.GREY, 9, frames).withFrameSeconds(2));
    assertEquals(3, Run.of(folder, "stabilize a.nii.gz -o out").status());
    assertEquals("[3,5]", Scans.summary(folder.resolve("out")).get("doubtfulFrames").toString());
    assertEquals("doubtful", column(8).get(4));
    for (int frame : new int[] {0, 1, 2, 4, 6, 7, 8}) {
      assertEquals(0, Trials.error(truths.get(frame), found(frame), HEAD), 0.05, "frame " + frame);
    }
    assertEquals(found(2), found(3));
    Image stabilized = Scans.read(folder.resolve("out/stabilized.nii.gz"));
    assertEquals(2, stabilized.frameSeconds());
    Run.of(folder, "apply out a.nii.gz -o again.nii").succeeds();
    assertArrayEquals(
        stabilized.values(0, 7, Workers.SERIAL).values(),
        Scans.read(folder.resolve("again.nii")).values(0, 7, Workers.SERIAL).values(),
        1e-5f);

    String motion = Files.readString(folder.resolve("out/motion.csv"));
    Run.of(folder, "stabilize a.nii.gz -o out --force --threads 1");
    assertEquals(motion, Files.readString(folder.resolve("out/motion.csv")));
  }

  @ParameterizedTest
  @CsvSource({
    "first, 0, auto",
    "middle, 6, hosvd",
    "previous, 0, auto",
    "1, 1, intensity",
    "11, 11, auto"
  })
  void folderOfFramesFollowsItsReference(String reference, int number, String method)
      throws Exception {
    Files.writeString(
        Files.createDirectory(folder.resolve("frames")).resolve("notes.txt"), "no frame");
    for (int frame = 0; frame < 12; frame++) {
      Scans.write(
          folder.resolve("frames/t" + frame + ".png"),
          Image.of(
              CELLS.moved(drift(frame)).mapped(value -> 9000 * value).on(PICTURE),
              PixelType.UINT16,
              Workers.SERIAL));
    }
    Run.of(
            folder,
            "stabilize frames -o out --model translation --reference "
                + reference
                + " --method "
                + method)
        .succeeds();
    for (int frame = 0; frame < 12; frame++) {
      assertEquals(1.7 * (frame - number), Double.parseDouble(column(1).get(frame + 1)), 0.05);
      assertEquals(frame == 0 ? 0 : 2.3, Double.parseDouble(column(7).get(frame + 1)), 0.05);
    }
    assertEquals(12, Scans.read(folder.resolve("out/stabilized.tif")).frames());
  }

  @Test
  void oneChannelMovesAll() throws Exception {
    List<Samples> planes =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    plane(
                        i < 3
                            ? new Phantom(point -> point[0]).on(PICTURE)
                            : CELLS.moved(drift(i - 3)).on(PICTURE)))
            .toList();
    Scans.write(folder.resolve("a.tif"), Image.of(PICTURE, Channels.MULTIPLE, 3, planes));
    Run.of(folder, "stabilize a.tif -o out --channel 2").isRefused("from 0 to 1");
    Run.of(folder, "stabilize a.tif -o out --reference 3").isRefused("from 0 to 2");
    Run.of(folder, "stabilize a.tif -o out --channel 1").succeeds();
    assertEquals(
        40 + 3.4,
        Scans.read(folder.resolve("out/stabilized.tif"))
            .values(0, 2, Workers.SERIAL)
            .tensor()
            .get(40, 40),
        0.05);
  }

  @Test
  void deformableModelGivesAFieldForEachFrame() throws Exception {
    Wave wave = new Wave(2, 1.5, 70);
    // The last frame starts from its neighbour's field, and must leave it.
    List<AffineTransform> steps =
        List.of(AffineTransform.identity(2), AffineTransform.translation(1.2, -0.8));
    List<Samples> planes =
        Stream.concat(Stream.of(CELLS.seenThrough(wave)), steps.stream().map(CELLS::moved))
            .map(scene -> plane(scene.on(PICTURE)))
            .toList();
    Scans.write(folder.resolve("a.tif"), Image.of(PICTURE, Channels.GREY, 3, planes));
    Run.of(folder, "stabilize a.tif -o out --model deformable").succeeds();
    for (int frame = 1; frame <= steps.size(); frame++) {
      Path field = folder.resolve("out/transforms/000" + frame + ".nii.gz");
      assertEquals(
          0,
          Trials.fieldError(
              Transform.chain(List.of(wave, steps.get(frame - 1))),
              Installed.FORMATS.readTransform(field, Installed.CONTEXT),
              PICTURE),
          0.2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.nii", "a.tif"})
  void seriesMayBeLargerThanTheMemory(String name) throws Exception {
    Grid grid = Grid.of(256, 256);
    Samples frame =
        Image.of(
                CELLS.moved(AffineTransform.scaling(2, 2)).on(grid),
                PixelType.FLOAT64,
                Workers.SERIAL)
            .plane(0, 0);
    Scans.write(
        folder.resolve(name), Image.of(grid, Channels.GREY, 140, Collections.nCopies(140, frame)));
    Run.with("-Xmx56m", folder, "stabilize " + name + " -o out --method hosvd").succeeds();
  }

  @Test
  void cellAgreesWithStackReg() throws Exception {
    Run.of(
            folder,
            "stabilize "
                + Scans.real("pairs/microscopy_pc12/pc12-unreg.tif")
                + " -o out --model translation")
        .succeeds();
    double[][] shifts = {{0.09, -8.52}, {-0.16, -13.66}, {-0.75, -15.35}, {0.30, -12.20}};
    for (int frame = 1; frame < 5; frame++) {
      double distance = Vectors.distance(shifts[frame - 1], found(frame).apply(0, 0));
      System.out.printf(Locale.ROOT, "pc12 frame %d: %.2f px from StackReg%n", frame, distance);
      assertEquals(0, distance, 0.5);
    }
  }

  @Test
  void imposedMotionsAgreeWithThePublishedMatrices() throws Exception {
    Path series = Scans.real("pairs/fmri_imposed_motion/test_motion_correction.nii.gz");
    Run.of(folder, "stabilize " + series + " -o out").succeeds();
    Image image = Scans.read(series);
    AffineTransform theirSpace =
        image.grid().physicalToIndex().then(AffineTransform.scaling(image.grid().spacings()));
    JsonArray items =
        JsonParser.parseString(Files.readString(series.resolveSibling("motionparams.json")))
            .getAsJsonObject()
            .getAsJsonArray("itemlist");
    for (int frame = 1; frame < 5; frame++) {
      double[][] rows =
          new Gson()
              .fromJson(
                  JsonParser.parseString(
                          items.get(frame).getAsJsonObject().get("data").getAsString())
                      .getAsJsonObject()
                      .get("matrix"),
                  double[][].class);
      AffineTransform matrix =
          AffineTransform.of(
              Stream.of(rows).limit(3).flatMapToDouble(row -> Arrays.stream(row, 0, 3)).toArray(),
              Stream.of(rows).limit(3).mapToDouble(row -> row[3]).toArray());
      AffineTransform theirs = theirSpace.then(matrix).then(theirSpace.inverse());
      Motion apart =
          Motion.of(((AffineTransform) found(frame)).then(theirs.inverse()), image.grid().centre());
      double ours = residual(image, frame, found(frame));
      System.out.printf(
          Locale.ROOT,
          "frame %d: %.2f degrees and %.2f mm apart; 1 - r is %.4f for ours and %.4f for theirs%n",
          frame,
          apart.degrees(),
          Vectors.length(apart.shift()),
          ours,
          residual(image, frame, theirs));
      assertTrue(
          apart.degrees() < 1 && Vectors.length(apart.shift()) < 1
              || ours < residual(image, frame, theirs));
    }
  }

  private static double residual(Image series, int frame, Transform transform) {
    return 1
        - Similarity.of(
                series.values(0, 0, Workers.SERIAL),
                series.values(0, frame, Workers.SERIAL),
                transform,
                Workers.SERIAL)
            .correlation();
  }

  @Test
  void aDiffusionSeriesThatLiesStillIsNotMoved() throws Exception {
    Run.of(folder, "stabilize " + Scans.real("series/dwi.nii.gz") + " -o out").succeeds();
    Grid grid = Scans.read(folder.resolve("out/stabilized.nii.gz")).grid();
    for (int frame = 1; frame < 17; frame++) {
      assertEquals(0, Trials.error(AffineTransform.identity(3), found(frame), grid), 3);
    }
    assertEquals(3, Files.readAllLines(folder.resolve("out/stabilized.bvec")).size());
  }

  @Test
  void thickSlicesOfTheSpineHardlyMove() throws Exception {
    Run.of(folder, "stabilize " + Scans.real("pairs/fmri_spine/fmri.nii.gz") + " -o out")
        .succeeds();
    assertEquals(
        0,
        Scans.summary(folder.resolve("out"))
            .getAsJsonObject("displacement")
            .get("maximum")
            .getAsDouble(),
        1.5);
  }
}
