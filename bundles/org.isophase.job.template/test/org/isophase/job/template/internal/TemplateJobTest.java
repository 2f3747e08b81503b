package org.isophase.job.template.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.isophase.api.Doubt;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.Meaning;
import org.isophase.results.Checksum;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Cluster;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Options;
import org.isophase.results.job.Shard;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemplateJobTest {
  private static final Grid GRID = Grid.of(96, 96);
  private static final Phantom HEAD = Phantom.head(2, 96, 1);
  private final JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
  private final Job job = new TemplateJob();
  @TempDir Path folder;

  /** Takes a subject's points to the head's: it is turned, of a size, and bent. */
  private static Transform view(double degrees, double size, double amplitude) {
    return Transform.chain(
        List.of(
            Trials.motion(GRID, degrees, 3, 5),
            AffineTransform.scaling(1 / size, 1 / size).taking(GRID.centre(), GRID.centre()),
            new Wave(2, amplitude, 80)));
  }

  private void write(String name, ScalarImage image) throws Exception {
    Path file = Files.createDirectories(folder.resolve("in")).resolve(name + ".nii");
    context.engine().write(Image.of(image, PixelType.FLOAT32, Workers.SERIAL), file);
  }

  private void writeGroup(Map<String, Transform> views) throws Exception {
    for (var view : views.entrySet()) {
      double gain = Math.pow(10, view.getKey().charAt(0) - 'b');
      write(view.getKey(), HEAD.seenThrough(view.getValue()).mapped(v -> gain * v).on(GRID));
    }
  }

  private Arguments arguments(String output, String model, String... inputs) throws Exception {
    JobDescription description = job.description();
    return Arguments.NONE
        .with(Options.RESULT_FOLDER, folder.resolve(output).toString())
        .with(description.option("model").orElseThrow(), model)
        .with(
            description.option("images").orElseThrow(),
            Stream.of(inputs).map(name -> folder.resolve(name).toString()).toList());
  }

  private Transform stored(String name) throws InputException {
    Path file = ResultFolder.transformFile(folder.resolve("out/images/" + name));
    return context.readTransform(file);
  }

  private ScalarImage read(String name) throws InputException {
    return context.engine().read(folder.resolve(name)).values(0, 0, Workers.SERIAL);
  }

  @Test
  void findsTheMeanShapeFromAnyPoseAndLeavesOutAStranger() throws Exception {
    Map<String, Transform> views =
        Map.of("a", view(0, 0.9, 1.5), "b", view(100, 0.94, -1.5), "c", view(-160, 1.16, 0));
    writeGroup(views);
    write("0", Phantom.blobs(2, 90, 0, 96, 3, 7).on(GRID));
    List<Doubt> doubts =
        job.run(arguments("out", "deformable", "in"), context).verdict().orElseThrow().doubts();
    assertEquals(1, doubts.size(), doubts.toString());
    assertTrue(doubts.getFirst().finding().startsWith("0 is left out."));
    assertTrue(Files.readString(folder.resolve("out/images/0/result.json")).contains("doubtful"));

    // The sizes average 1 and the bends cancel, so the template is the head itself, moved rigidly.
    ScalarImage template = read("out/template.nii.gz");
    Foreground foreground = Foreground.of(template);
    List<double[]> points = foreground.points();
    Transform first = Transform.chain(List.of(stored("a"), views.get("a")));
    AffineTransform pose =
        PoseMeans.rigid(PoseMeans.fitted(first, points), PoseMeans.centre(points));
    for (var view : views.entrySet()) {
      Transform toHead = Transform.chain(List.of(stored(view.getKey()), view.getValue()));
      double error =
          points.stream()
              .mapToDouble(point -> Vectors.distance(pose.apply(point), toHead.apply(point)))
              .average()
              .orElseThrow();
      assertEquals(0, error, 0.5, view.getKey());
    }
    float[] jacobian = read("out/images/c/jacobian.nii.gz").values();
    double growth = 0;
    double difference = 0;
    for (int k = 0; k < points.size(); k++) {
      int at = foreground.voxels()[k];
      growth += jacobian[at] / points.size();
      difference += Math.abs(template.values()[at] - HEAD.at(pose.apply(points.get(k))));
    }
    assertEquals(1.16 * 1.16, growth, 0.04);
    assertEquals(0, difference / points.size(), 0.025);
  }

  @Test
  void theSameComesOfAnyOrderOfStopsAndOfShards() throws Exception {
    writeGroup(Map.of("a", view(0, 1, 0), "b", view(8, 1, 0), "c", view(-11, 1, 0)));
    assertTrue(
        job.run(arguments("out", "rigid", "in"), context).verdict().orElseThrow().isAligned());
    assertEquals(1, ((AffineTransform) stored("b")).determinant(), 1e-6);
    assertEquals(
        1, Math.abs(Math.toDegrees(Rotations.vectorOf((AffineTransform) stored("a"))[0])), 0.1);
    float[] whole = read("out/template.nii.gz").values();

    // Each run is stopped after one more piece of work, so only one that resumes ever ends.
    Arguments reversed = arguments("stopped", "rigid", "in/c.nii", "in/b.nii", "in/a.nii");
    int stops = 0;
    while (!Files.exists(folder.resolve("stopped/result.json"))) {
      assertTrue(stops++ < 20);
      var pieces = new AtomicInteger();
      Monitor.Listener stopper =
          (_, activity) -> {
            if (activity.matches(".*(registering|writing).*") && pieces.incrementAndGet() > 1) {
              throw new CancellationException();
            }
          };
      try {
        job.run(reversed, context.withMonitor(new Monitor(Workers.SERIAL, stopper)));
      } catch (CancellationException _) {
        assertFalse(Files.exists(folder.resolve("stopped/result.json")));
      }
    }
    assertTrue(stops > 5);
    assertArrayEquals(whole, read("stopped/template.nii.gz").values());
    assertFalse(Files.exists(folder.resolve("stopped/" + WorkFolder.NAME)));

    Arguments shared = arguments("shared", "rigid", "in");
    Cluster cluster =
        (_, _, _, _) -> {
          job.run(shared.with(Shard.OPTION, "2/2"), context);
          job.run(shared.with(Shard.OPTION, "1/2"), context);
          return "";
        };
    job.run(shared.with(Shard.SPARK, "local"), context.withCluster(cluster));
    assertArrayEquals(whole, read("shared/template.nii.gz").values());

    assertThrows(InputException.class, () -> job.run(shared, context));
    job.run(arguments("shared", "rigid", "in/a.nii", "in/b.nii"), context.replacing(true));
    assertFalse(Files.exists(folder.resolve("shared/images/c")));
  }

  @Test
  void aStoppedRunKeepsTheEarlierResultAndNoRunTakesTheUsersFiles() throws Exception {
    writeGroup(Map.of("a", view(0, 1, 0), "b", view(8, 1, 0)));
    Path notes = Files.createDirectories(folder.resolve("out/images/a")).resolve("notes.txt");
    Files.writeString(notes, "mine");
    Arguments arguments = arguments("out", "rigid", "in");
    job.run(arguments, context);
    String earlier = Files.readString(folder.resolve("out/result.json"));
    var written = new AtomicInteger();
    Monitor.Listener stopper =
        (_, activity) -> {
          if (activity.startsWith("writing") && written.incrementAndGet() > 1) {
            throw new CancellationException();
          }
        };
    JobContext stopped = context.replacing(true).withMonitor(new Monitor(Workers.SERIAL, stopper));
    assertThrows(CancellationException.class, () -> job.run(arguments, stopped));
    assertEquals(earlier, Files.readString(folder.resolve("out/result.json")));
    assertTrue(Files.exists(folder.resolve("out/images/b/result.json")));
    job.run(arguments, context.replacing(true));
    assertEquals("mine", Files.readString(notes));
    for (String name :
        List.of("result.json", "report.html", "images/a/result.json", "images/a/report.html")) {
      assertFalse(
          Files.readString(folder.resolve("out/" + name)).contains(folder.getFileName().toString()),
          name);
    }
  }

  @Test
  void workThatWasKeptInTheFirstFormIsBegunAfresh() throws Exception {
    writeGroup(Map.of("a", view(0, 1, 0), "b", view(8, 1, 0)));
    List<String> checksums = new ArrayList<>();
    for (String name : List.of("a", "b")) {
      checksums.add(Checksum.of(List.of(folder.resolve("in/" + name + ".nii"))));
    }
    Procedure rigid = Procedure.DEFAULT.withModel(Model.RIGID);
    String request = Engine.version() + rigid.model() + rigid.methods() + rigid.settings();
    Path work = folder.resolve("out/" + WorkFolder.NAME);
    for (String name : List.of("lock", "seed-0/image", "seed-1/image")) {
      Files.createDirectories(work.resolve(name).getParent());
      Files.write(work.resolve(name), new byte[] {0, 0, 0, 2});
    }
    Files.writeString(work.resolve("stamp"), Checksum.of(request + "[a, b]" + checksums));
    assertTrue(
        job.run(arguments("out", "rigid", "in"), context).verdict().orElseThrow().isAligned());
    assertFalse(Files.exists(work));
  }

  @Test
  void labelMapsAreVotedOnAndNeverBlended() throws Exception {
    for (int i = 0; i < 3; i++) {
      ScalarImage map = HEAD.seenThrough(view(7 * i, 1, 0)).on(GRID);
      for (int k = 0; k < map.values().length; k++) {
        map.values()[k] = 10 * Math.round(4 * map.values()[k]);
      }
      Path file = Files.createDirectories(folder.resolve("in")).resolve("map" + i + ".nii");
      context
          .engine()
          .write(Image.of(map, PixelType.UINT8, Workers.SERIAL).withMeaning(Meaning.LABELS), file);
    }
    job.run(arguments("out", "rigid", "in"), context);
    for (String name : List.of("template", "images/map1/registered")) {
      for (float value : read("out/" + name + ".nii.gz").values()) {
        assertEquals(0, value % 10, name);
      }
    }
    write("scan", HEAD.on(GRID));
    assertThrows(InputException.class, () -> job.run(arguments("mixed", "rigid", "in"), context));
  }

  @Test
  void slicesInSpaceGetTransformsIntoTheirOwnPlanes() throws Exception {
    AffineTransform tilt = Rotations.of(1.2, 0, 0).then(AffineTransform.translation(0, 0, 30));
    write("a", HEAD.on(GRID).on(GRID.withDimension(3).moved(tilt)));
    write("b", HEAD.seenThrough(view(0, 1, 1.5)).on(GRID).on(GRID.withDimension(3).moved(tilt)));
    assertTrue(
        job.run(arguments("out", "deformable", "in"), context).verdict().orElseThrow().isAligned());
    float[] template = read("out/template.nii.gz").values();
    assertTrue(
        Similarity.of(template, read("out/images/b/registered.nii.gz").values()).correlation()
            > 0.99);
  }

  @Test
  void twoUnrelatedImagesMakeNoTrustedTemplate() throws Exception {
    write("a", HEAD.on(GRID));
    write("b", Phantom.blobs(2, 90, 0, 96, 3, 7).on(GRID));
    assertFalse(
        job.run(arguments("out", "deformable", "in"), context).verdict().orElseThrow().isAligned());
  }

  @Test
  void refusesBeforeAnyWork() throws Exception {
    write("a", HEAD.on(GRID));
    write("b", Phantom.head(3, 12, 1).on(Grid.of(12, 12, 12)));
    Files.writeString(folder.resolve("list.csv"), "image,name\nin/a.nii,../up\nin/a.nii,x\n");
    for (String input : List.of("in", "in/a.nii", "list.csv")) {
      assertThrows(InputException.class, () -> job.run(arguments("out", "rigid", input), context));
    }
    assertFalse(Files.exists(folder.resolve("out")));
  }
}
