package org.isophase.job.fuse.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Scan;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LargeGrid;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.results.ChannelNames;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewFusionTest {
  private static final Engine ENGINE = Engine.load();
  private static final int SIDE = 40;
  private static final Grid GRID = Grid.of(SIDE, SIDE, SIDE);
  private static final List<String> DYES = List.of("nuclei", "vesicles");

  @TempDir Path folder;

  private static ScalarImage specimen(int dye, AffineTransform motion) {
    return Phantom.blobs(3, 90, 8, 32, 1.2, dye).moved(motion).on(GRID);
  }

  /** Light scatters on its way, so the far half is blurred. */
  private static ScalarImage scattered(ScalarImage sharp) {
    float[] values = Filters.gaussian(sharp, 2, Workers.SERIAL).values();
    System.arraycopy(sharp.values(), 0, values, 0, values.length / 2);
    return new ScalarImage(GRID, values);
  }

  private static double error(float[] values, float[] truth) {
    return Math.sqrt(
        IntStream.range(0, truth.length)
            .mapToDouble(i -> Math.pow(values[i] - truth[i], 2))
            .average()
            .orElseThrow());
  }

  private static float[] counted(ScalarImage image, double gain) {
    float[] counts = image.values().clone();
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (float) (100 + 1000 * gain * counts[i]);
    }
    return counts;
  }

  private String view(String name, AffineTransform motion, double gain, List<String> dyes)
      throws InputException {
    List<Samples> planes =
        dyes.stream()
            .map(dye -> counted(scattered(specimen(DYES.indexOf(dye), motion)), gain))
            .map(counts -> Samples.of(PixelType.UINT16, counts, Workers.SERIAL))
            .toList();
    List<ChannelLook> looks =
        dyes.stream()
            .map(dye -> new ChannelLook(dye, OptionalInt.empty(), Optional.empty()))
            .toList();
    ENGINE.write(
        Image.of(GRID, Channels.MULTIPLE, 1, planes).withLooks(looks), folder.resolve(name));
    return folder.resolve(name).toString();
  }

  @Test
  void opposedViewsKeepTheirDyesAndFormatAndComeNearTheTruth() throws Exception {
    AffineTransform still = AffineTransform.identity(3);
    AffineTransform turn =
        AffineTransform.scaling(-1, 1, -1).then(AffineTransform.translation(39.4, -0.7, 38.8));
    Job job = new FuseJob();
    JobDescription options = job.description();
    Arguments arguments =
        Arguments.NONE
            .with(options.option("first").orElseThrow(), view("a.ome.tif", still, 1, DYES))
            .with(
                options.option("others").orElseThrow(),
                view("b.ome.tif", turn, 1.5, DYES.reversed()))
            .with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    Outcome outcome = job.run(arguments, JobContext.of(ENGINE, Monitor.NONE, Wording.PLAIN));
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    Image fused = ENGINE.read(folder.resolve("out/fused.tif"));
    assertEquals(PixelType.UINT16, fused.type());
    assertEquals(DYES, ChannelNames.of(fused));
    for (int dye = 0; dye < DYES.size(); dye++) {
      ScalarImage sharp = specimen(dye, still);
      float[] truth = counted(sharp, 1);
      double share =
          error(fused.values(dye, 0, Workers.SERIAL).values(), truth)
              / error(counted(scattered(sharp), 1), truth);
      // The plain mean of both views leaves 0.71.
      assertTrue(share < 0.4, "left " + share);
    }
  }

  @Test
  void viewsThatAreBlurredAlongOtherAxesBeatTheirMean() {
    ScalarImage sharp = specimen(0, AffineTransform.identity(3));
    List<ScalarImage> views =
        Stream.of(new double[] {2, 0, 0}, new double[] {0, 0, 2})
            .map(sigmas -> Filters.gaussian(sharp, sigmas, Workers.SERIAL))
            .toList();
    float[] mean = new float[sharp.values().length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = (views.getFirst().values()[i] + views.getLast().values()[i]) / 2;
    }
    assertTrue(
        error(SharpnessBlend.of(views), sharp.values()) < 0.85 * error(mean, sharp.values()));
  }

  @Test
  void blocksLeaveNoSeamAndAnUnseenPartComesFromTheOtherView() throws Exception {
    Grid grid = Grid.of(1100, 24);
    var random = new Random(1);
    float[][] values = new float[2][grid.shape().size()];
    List<RegisteredScan> views = new ArrayList<>();
    Path file = Path.of("view.tif");
    for (float[] own : values) {
      for (int i = 0; i < own.length; i++) {
        own[i] = views.isEmpty() && i % 1100 < 50 ? Float.NaN : random.nextFloat();
      }
      var picture = new ScalarImage(grid, own);
      Image image = Image.of(picture, PixelType.FLOAT32, Workers.SERIAL);
      views.add(
          RegisteredScan.first(
              new ImageFile(file, ENGINE.formats().imageWriter(file, Optional.empty()), image),
              Scan.of(picture, Workers.SERIAL)));
    }
    var same = new Exposures(List.of(1.0, 1.0), List.of(0.0, 0.0), 0);
    float[] inBlocks =
        Blocks.whole(
                new BlendedViews(views, List.of(same), LargeGrid.of(grid)).image(), Workers.SERIAL)
            .values(0, 0, Workers.SERIAL)
            .values();
    assertEquals(values[1][20], inBlocks[20], 1e-4);
    assertArrayEquals(
        SharpnessBlend.of(Stream.of(values).map(own -> new ScalarImage(grid, own)).toList()),
        inBlocks,
        0.01f);
  }
}
