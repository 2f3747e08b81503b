package org.isophase.job.stack.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StackJobTest {
  private static final Engine ENGINE = Engine.load();
  private static final int SIDE = 72;

  @TempDir Path folder;

  /** A picture of seeded spots, each drawn where a transform puts it, and dark on white. */
  private static Image section(long seed, int width, AffineTransform sceneToSection) {
    var random = new Random(seed);
    float[] values = new float[width * SIDE];
    Arrays.fill(values, 240);
    for (int spot = 0; spot < 120; spot++) {
      double[] at = sceneToSection.apply(random.nextDouble(-24, 24), random.nextDouble(-24, 24));
      double depth = random.nextDouble(20, 60);
      for (int i = 0; i < values.length; i++) {
        values[i] -=
            (float)
                (depth
                    * Math.exp(
                        -(Math.pow(i % width - at[0], 2) + Math.pow(i / width - at[1], 2)) / 4));
      }
    }
    return Image.of(new ScalarImage(Grid.of(width, SIDE), values), PixelType.UINT8, Workers.SERIAL);
  }

  private static AffineTransform pose(double degrees, double face) {
    return AffineTransform.scaling(face, 1)
        .then(Rotations.of(Math.toRadians(degrees)))
        .then(AffineTransform.translation(36.3, 35.1));
  }

  private Outcome stack(String source, String output, String... options) throws InputException {
    Job job = new StackJob();
    Arguments arguments =
        Arguments.NONE
            .with(
                job.description().option("sections").orElseThrow(),
                folder.resolve(source).toString())
            .with(Options.RESULT_FOLDER, folder.resolve(output).toString());
    for (int i = 0; i < options.length; i += 2) {
      arguments =
          arguments.with(job.description().option(options[i]).orElseThrow(), options[i + 1]);
    }
    JobContext plain = JobContext.of(ENGINE, Monitor.NONE, Wording.PLAIN);
    // Two shards, one after the other, stand for a cluster.
    return job.run(
        arguments,
        plain.withCluster(
            (_, round, _, _) -> {
              Option<?> order = job.description().option("order").orElseThrow();
              Arguments own = Arguments.NONE.with(order, round.texts(order));
              job.run(own.with(Shard.OPTION, "2/2"), plain);
              job.run(own.with(Shard.OPTION, "1/2"), plain);
              return "";
            }));
  }

  private void write(int number, Image image) throws Exception {
    ENGINE.write(
        image, Files.createDirectories(folder.resolve("in")).resolve("s" + number + ".png"));
  }

  @Test
  void sectionsInAnyPosesAreStackedAndAnEmptyOneIsBridged() throws Exception {
    List<AffineTransform> poses = List.of(pose(0, 1), pose(130, 1), pose(0, 1), pose(-70, -1));
    for (int i = 0; i < poses.size(); i++) {
      write(
          8 + i,
          i == 2
              ? section(1, SIDE, AffineTransform.translation(999, 0))
              : section(1, SIDE + 3 * i, poses.get(i)));
    }
    Outcome outcome = stack("in", "out", "thickness", "3");
    assertFalse(outcome.verdict().orElseThrow().isAligned());
    assertEquals(
        List.of(
            "name,verdict",
            "s8.png,aligned",
            "s9.png,aligned",
            "s10.png,doubtful",
            "s11.png,aligned"),
        Files.readAllLines(folder.resolve("out/sections.csv")).stream()
            .map(line -> line.replace("\ufeff", "").replaceAll("(,[^,]*){4}$", ""))
            .toList());
    var context = new FormatContext(Workers.SERIAL);
    Transform first =
        ENGINE.formats().readTransform(folder.resolve("out/transforms/0000.tfm"), context);
    for (int i : new int[] {1, 3}) {
      Transform own =
          ENGINE
              .formats()
              .readTransform(folder.resolve("out/transforms/000" + i + ".tfm"), context);
      for (double[] point : List.of(new double[] {30, 30}, new double[] {70, 50})) {
        assertArrayEquals(
            poses.get(i).apply(poses.getFirst().inverse().apply(first.apply(point))),
            own.apply(point),
            0.15);
      }
    }
    Image volume = ENGINE.read(outcome.image().orElseThrow());
    assertEquals(4, volume.grid().shape().length(2));
    int area = volume.grid().shape().stride(2);
    Samples values = volume.plane(0, 0);
    assertEquals(240, values.get(0));
    assertEquals(
        0,
        IntStream.range(0, area)
            .mapToDouble(i -> Math.abs(values.get(i) - values.get(3 * area + i)))
            .average()
            .orElseThrow(),
        1.5);
  }

  /** Both halves share their large spots and differ in the small ones, as a brain's do. */
  private static Image nearlySymmetrical(int number, double face) {
    int side = 160;
    Phantom large = Phantom.blobs(2, 40, 35, 125, 5, 1);
    Phantom small = Phantom.blobs(2, 150, 30, 130, 1.5, 2);
    var section =
        new Phantom(
            at -> {
              double x = 80 + face * (at[0] - 80) + 2.5 * Math.sin(at[1] / 19 + 2 * number);
              double y = at[1] + 2.5 * Math.sin(at[0] / 23 - 3 * number);
              return 10 + 30 * (large.at(x, y) + large.at(side - x, y)) + 8 * small.at(x, y);
            });
    return Image.of(section.on(Grid.of(side, side), 1, number), PixelType.UINT8, Workers.SERIAL);
  }

  @Test
  void bentSectionsThatAreNearlySymmetricalKeepTheirFaces() throws Exception {
    List<Boolean> faceDown = List.of(false, false, true);
    for (int i = 0; i < faceDown.size(); i++) {
      write(i, nearlySymmetrical(i, faceDown.get(i) ? -1 : 1));
    }
    assertTrue(stack("in", "out").verdict().orElseThrow().isAligned());
    var context = new FormatContext(Workers.SERIAL);
    for (int i = 0; i < faceDown.size(); i++) {
      Path file = folder.resolve("out/transforms/000" + i + ".tfm");
      var pose = (AffineTransform) ENGINE.formats().readTransform(file, context);
      assertEquals(faceDown.get(i), pose.determinant() < 0, "section " + i);
    }
  }

  @Test
  void aCorrectedTableIsRefinedAndAnEmptySectionStaysWhereItIsPut() throws Exception {
    write(0, section(1, SIDE, pose(0, 1)));
    write(1, section(1, SIDE, pose(100, -1)));
    write(2, section(1, SIDE, AffineTransform.translation(999, 0)));
    AffineTransform truth = pose(100, -1).inverse().then(pose(0, 1));
    Path start = folder.resolve("start.csv");
    String rows =
        "name,x,y,angle,face\ns0.png,0,0,0,up\ns1.png,"
            + (truth.offset()[0] + 2)
            + ","
            + truth.offset()[1]
            + ",101,down\n";
    Files.writeString(start, rows);
    assertTrue(
        assertThrows(InputException.class, () -> stack("in", "out", "start", start.toString()))
            .getMessage()
            .contains("no row for s2.png"));
    Files.writeString(start, rows + "s2.png,-7,5,30,up\n");
    assertFalse(stack("in", "out", "start", start.toString()).verdict().orElseThrow().isAligned());
    Path table = folder.resolve("out/sections.csv");
    assertTrue(Files.readString(table).matches("(?s).*s1.png,aligned.*s2.png,doubtful.*"));
    List<AffineTransform> found =
        SectionTable.read(
            table, List.of("s0.png", "s1.png", "s2.png"), new FormatContext(Workers.SERIAL));
    assertArrayEquals(
        found.getFirst().apply(truth.apply(30, 40)), found.get(1).apply(30, 40), 0.15);
    List<AffineTransform> given =
        SectionTable.read(start, List.of("s1.png", "s2.png"), new FormatContext(Workers.SERIAL));
    assertArrayEquals(
        given.get(1).then(given.get(0).inverse()).apply(9, 9),
        found.get(2).then(found.get(1).inverse()).apply(9, 9),
        1e-4);
  }

  @Test
  void aClusterGivesTheLocalResultOfAStackInOneFile() throws Exception {
    Samples both = Samples.zeros(PixelType.UINT8, 2 * SIDE * SIDE);
    for (int z = 0; z < 2; z++) {
      Image section = section(2, SIDE, pose(0, 1).then(AffineTransform.translation(2.5 * z, -z)));
      System.arraycopy(section.plane(0, 0).bytes(), 0, both.bytes(), z * SIDE * SIDE, SIDE * SIDE);
    }
    var grid = new Grid(Shape.of(SIDE, SIDE, 2), AffineTransform.scaling(0.001, 0.001, 0.005));
    ENGINE.write(
        Image.of(grid, Channels.GREY, 1, List.of(both)).withPhysical(true),
        folder.resolve("in.nrrd"));
    Outcome local =
        stack("in.nrrd", "local", "model", "translation", "format", "zarr", "thickness", "4 µm");
    Outcome shared =
        stack(
            "in.nrrd",
            "shared",
            "model",
            "translation",
            "format",
            "zarr",
            "thickness",
            "4 µm",
            "spark",
            "local");
    assertTrue(local.verdict().orElseThrow().isAligned());
    Image volume = ENGINE.read(local.image().orElseThrow());
    assertEquals(0.004, volume.grid().spacing(2), 1e-9);
    assertArrayEquals(
        volume.plane(0, 0).bytes(), ENGINE.read(shared.image().orElseThrow()).plane(0, 0).bytes());
    assertEquals(
        Files.readString(folder.resolve("local/result.json")),
        Files.readString(folder.resolve("shared/result.json")));
  }

  @Test
  void aSectionsOwnStretchIsRemovedAndTheGrowthOfTheAnatomyKept() {
    int count = 15;
    // The anatomy grows by a hundredth with each section, and the middle section is stretched.
    IntFunction<AffineTransform> seen =
        z -> AffineTransform.scaling((1 + 0.01 * z) * (z == 7 ? 1.05 : 1), 1 + 0.01 * z);
    List<Transform> steps =
        new ArrayList<>(
            IntStream.range(1, count)
                .mapToObj(z -> seen.apply(z - 1).inverse().then(seen.apply(z)))
                .toList());
    List<AffineTransform> still = Collections.nCopies(count, AffineTransform.identity(2));
    for (Model model : List.of(Model.AFFINE, Model.DEFORMABLE)) {
      List<Transform> found = new ArrayList<>(still);
      new Distortions(model, still, Grid.of(8, 8))
          .remove(IntStream.range(0, count).boxed().toList(), steps, found, Workers.SERIAL);
      assertArrayEquals(new double[] {1.05 * 5, 5}, found.get(7).apply(5, 5), 0.05);
      assertArrayEquals(new double[] {5, 5}, found.get(14).apply(5, 5), 0.02);
    }
  }

  @Test
  void refusesBadInputInOneLineAndWritesNothing() throws Exception {
    write(0, section(1, SIDE, pose(0, 1)));
    assertRefused("fewer than two sections");
    write(1, section(1, SIDE, pose(0, 1)));
    assertRefused("state no pixel size", "thickness", "4um");
    assertRefused("no channel DAPI", "channel", "DAPI");
    write(
        2,
        Image.of(
            Grid.of(SIDE, SIDE),
            Channels.GREY,
            1,
            List.of(Samples.zeros(PixelType.UINT16, SIDE * SIDE))));
    assertRefused("differs from s0.png");
  }

  private void assertRefused(String words, String... options) {
    String line =
        assertThrows(InputException.class, () -> stack("in", "out", options)).text(Wording.PLAIN);
    assertTrue(line.contains(words), line);
    assertArrayEquals(new String[] {"in"}, folder.toFile().list());
  }
}
