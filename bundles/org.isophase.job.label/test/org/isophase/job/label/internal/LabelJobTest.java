package org.isophase.job.label.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.api.Doubt;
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
import org.isophase.image.Transform;
import org.isophase.results.Table;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.isophase.testkit.Wave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelJobTest {
  private static final Grid GRID = new Grid(Shape.of(96, 96), AffineTransform.scaling(0.5, 0.5));
  private static final Phantom HEAD = Phantom.head(2, 48, 1);

  /** Neither a float nor a double holds it. */
  private static final long HUGE = (1L << 53) + 1;

  /** Two discs, of the radii 6 and 4 mm. */
  private static final Phantom PARTS =
      new Phantom(
          p ->
              Math.hypot(p[0] - 24, p[1] - 16) < 6
                  ? 1
                  : Math.hypot(p[0] - 22, p[1] - 32) < 4 ? 2 : 0);

  private final JobContext context = JobContext.of(Engine.load(), Monitor.NONE, Wording.PLAIN);
  private final Job job = new LabelJob();
  @TempDir Path folder;

  private void write(String name, Phantom scene, Transform view) throws InputException {
    ScalarImage scan = scene.seenThrough(view).on(GRID, 0.01, name.hashCode());
    context
        .engine()
        .write(Image.of(scan, PixelType.FLOAT32, Workers.SERIAL), folder.resolve(name + ".nii"));
    ByteBuffer bytes = ByteBuffer.allocate(8 * 96 * 96).order(ByteOrder.LITTLE_ENDIAN);
    for (float part : PARTS.seenThrough(view).on(GRID).values()) {
      bytes.putLong(part == 1 ? HUGE : part == 2 ? -3 : 0);
    }
    Image labels =
        Image.of(GRID, Channels.GREY, 1, List.of(new Samples(PixelType.INT64, bytes.array())));
    context.engine().write(labels, folder.resolve(name + "_labels.nii"));
  }

  private static Transform view(double degrees, double amplitude) {
    return Transform.chain(List.of(Trials.motion(GRID, degrees, 1, 3), new Wave(2, amplitude, 40)));
  }

  private Outcome run(String... keysAndFiles) throws InputException {
    Arguments arguments =
        Arguments.NONE.with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    for (String pair : keysAndFiles) {
      String[] words = pair.split("=");
      arguments =
          arguments.with(
              job.description().option(words[0]).orElseThrow(),
              folder.resolve(words[1]).toString());
    }
    return job.run(arguments, context);
  }

  /** The share of the discs' voxels that is labelled wrongly, bit for bit. */
  private double error() throws InputException {
    byte[] found = context.engine().read(folder.resolve("out/labels.nii.gz")).plane(0, 0).bytes();
    byte[] truth = context.engine().read(folder.resolve("scan_labels.nii")).plane(0, 0).bytes();
    return IntStream.range(0, 96 * 96)
            .filter(i -> !Arrays.equals(found, 8 * i, 8 * i + 8, truth, 8 * i, 8 * i + 8))
            .count()
        / (4 * Math.PI * (36 + 16));
  }

  @Test
  void labelsFromAFolderInAnyPoseAndLeavesOutAStranger() throws Exception {
    write("scan", HEAD, AffineTransform.identity(2));
    write("a", HEAD, view(5, 0.8));
    write("b", HEAD, view(120, -0.8));
    write("stranger", Phantom.blobs(2, 90, 0, 48, 1.5, 7), view(0, 0));
    Files.writeString(folder.resolve("names.txt"), "-3 =<b>Nucleus 1 2 3 0\n");
    Outcome outcome = run("image=scan.nii", "atlases=.", "names=names.txt");
    List<Doubt> doubts = outcome.verdict().orElseThrow().doubts();
    assertEquals(1, doubts.size(), doubts.toString());
    assertTrue(doubts.getFirst().finding().startsWith("Atlas stranger is left out."));
    assertEquals(0, error(), 0.06);
    Table volumes =
        Table.read(
            folder.resolve("out/volumes.csv"),
            List.of("label"),
            List.of(),
            context.formatContext());
    assertEquals(Long.toString(HUGE), volumes.text(1, "label"));
    assertEquals(Math.PI * 36, volumes.number(1, "volume"), 5);
    assertTrue(volumes.text(0, "name").endsWith("<b>Nucleus"));
    assertTrue(Files.readString(folder.resolve("out/report.html")).contains("&lt;b&gt;Nucleus"));
  }

  @Test
  void oneAtlasFromATableIsEnough() throws Exception {
    write("scan", HEAD, AffineTransform.identity(2));
    write("a", HEAD, view(5, 0.8));
    Files.writeString(folder.resolve("list.csv"), "Labels;Image\r\na_labels.nii;a.nii\r\n");
    assertTrue(run("image=scan.nii", "atlases=list.csv").verdict().orElseThrow().isAligned());
    assertEquals(0, error(), 0.08);
  }

  @Test
  void refusesAScanAsLabelsAndNoAtlasAtAll() throws Exception {
    write("scan", HEAD, AffineTransform.identity(2));
    var swapped =
        assertThrows(
            InputException.class,
            () -> run("image=scan.nii", "atlas=scan_labels.nii", "atlas=scan.nii"));
    assertTrue(swapped.getMessage().contains("no whole number"));
    assertThrows(InputException.class, () -> run("image=scan.nii"));
    assertFalse(Files.exists(folder.resolve("out")));
  }
}
