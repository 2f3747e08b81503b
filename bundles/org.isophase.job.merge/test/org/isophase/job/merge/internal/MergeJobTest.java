package org.isophase.job.merge.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.assembly.Stitcher;
import org.isophase.engine.Engine;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.results.ChannelNames;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Option;
import org.isophase.results.job.Options;
import org.isophase.results.job.Outcome;
import org.isophase.results.job.Shard;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeJobTest {
  private static final Engine ENGINE = Engine.load();
  private static final int SIDE = 72;
  private static final AffineTransform STILL = AffineTransform.identity(2);

  @TempDir Path folder;

  /** These tests give no tiles. */
  private static final class NoTiles implements Stitcher {
    @Override
    public List<Path> files(Path tiles, JobContext context) {
      throw new AssertionError();
    }

    @Override
    public Mosaic stitch(Path tiles, Optional<String> channel, JobContext context) {
      throw new AssertionError();
    }
  }

  /** Seeded spots, each drawn where a transform puts it. */
  private static float[] dye(long seed, AffineTransform motion) {
    var random = new Random(seed);
    float[] values = new float[SIDE * SIDE];
    for (int spot = 0; spot < 55; spot++) {
      double[] at = motion.apply(random.nextDouble(16, 56), random.nextDouble(16, 56));
      double height = random.nextDouble(20, 60);
      for (int i = 0; i < values.length; i++) {
        values[i] +=
            (float)
                (height
                    * Math.exp(
                        -(Math.pow(i % SIDE - at[0], 2) + Math.pow(i / SIDE - at[1], 2)) / 6));
      }
    }
    return values;
  }

  private String write(String name, PixelType type, List<String> names, float[]... channels)
      throws InputException {
    Image image =
        Image.of(
                Grid.of(SIDE, SIDE),
                channels.length > 1 ? Channels.MULTIPLE : Channels.GREY,
                1,
                Stream.of(channels).map(own -> Samples.of(type, own, Workers.SERIAL)).toList())
            .withLooks(
                names.stream()
                    .map(own -> new ChannelLook(own, OptionalInt.empty(), Optional.empty()))
                    .toList());
    ENGINE.write(image, folder.resolve(name));
    return folder.resolve(name).toString();
  }

  private Outcome merge(List<String> inputs, String... options) throws InputException {
    Job job = new MergeJob(new NoTiles());
    Arguments arguments =
        Arguments.NONE
            .with(job.description().option("images").orElseThrow(), inputs)
            .with(Options.RESULT_FOLDER, folder.resolve("out").toString());
    for (int i = 0; i < options.length; i += 2) {
      arguments =
          arguments.with(job.description().option(options[i]).orElseThrow(), options[i + 1]);
    }
    JobContext plain = JobContext.of(ENGINE, Monitor.NONE, Wording.PLAIN);
    return job.run(
        arguments,
        plain.withCluster(
            (_, round, _, _) -> {
              Option<?> order = job.description().option("order").orElseThrow();
              Arguments own = Arguments.NONE.with(order, round.texts(order));
              job.run(own.with(Shard.OPTION, "1/1"), plain);
              return "";
            }));
  }

  private static double difference(float[] wanted, Image image, int channel) {
    return IntStream.range(0, wanted.length)
        .mapToDouble(i -> Math.abs(wanted[i] - image.plane(channel, 0).get(i)))
        .max()
        .orElseThrow();
  }

  @Test
  void labelsThatOnlyTheirValuesShowAreNotBlended() throws Exception {
    List<String> maps = new ArrayList<>();
    for (AffineTransform motion : List.of(STILL, AffineTransform.translation(2.4, -1.5))) {
      float[] values = dye(1, motion);
      IntStream.range(0, values.length).forEach(i -> values[i] = values[i] > 20 ? 53 : 0);
      maps.add(write(maps.size() + ".tif", PixelType.UINT8, List.of(), values));
    }
    assertTrue(merge(maps).verdict().orElseThrow().isAligned());
    Samples moved = ENGINE.read(folder.resolve("out/merged.ome.tif")).plane(1, 0);
    assertArrayEquals(
        new double[] {0, 53},
        IntStream.range(0, moved.count()).mapToDouble(moved::get).distinct().sorted().toArray());
  }

  @Test
  void roundsAreAlignedOnTheirNucleiAndKeepTheirChannels() throws Exception {
    AffineTransform turned =
        Rotations.of(0.5).taking(new double[] {36, 36}, new double[] {38.2, 34.5});
    Outcome outcome =
        merge(
            List.of(
                write(
                    "a.ome.tif",
                    PixelType.UINT8,
                    List.of("DAPI", "CD3"),
                    dye(1, STILL),
                    dye(2, STILL)),
                write(
                    "b.ome.tif",
                    PixelType.UINT16,
                    List.of("CD4", "DAPI"),
                    dye(3, turned),
                    dye(1, turned))),
            "interpolation",
            "cubic",
            "format",
            "zarr",
            "spark",
            "local");
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    Image merged = ENGINE.read(outcome.image().orElseThrow());
    assertEquals(List.of("DAPI", "CD3", "CD4", "DAPI"), ChannelNames.of(merged));
    assertEquals(PixelType.UINT16, merged.type());
    assertEquals(0, difference(dye(2, STILL), merged, 1), 0.5);
    assertEquals(0, difference(dye(3, STILL), merged, 2), 2);
  }

  @Test
  void theChannelsOfOneImageAreAlignedToTheChosenOne() throws Exception {
    AffineTransform shifted =
        AffineTransform.scaling(1.01, 1.01).then(AffineTransform.translation(1.3, -0.8));
    String beads =
        write(
            "beads.ome.tif",
            PixelType.FLOAT32,
            List.of("red", "green"),
            dye(1, shifted),
            dye(1, STILL));
    Outcome outcome = merge(List.of(beads), "channel", "Green", "interpolation", "cubic");
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    Image merged = ENGINE.read(outcome.image().orElseThrow());
    assertEquals(0, difference(dye(1, STILL), merged, 1));
    assertEquals(0, difference(dye(1, STILL), merged, 0), 2);
    Transform stored =
        ENGINE
            .formats()
            .readTransform(
                folder.resolve("out/transforms/0000.tfm"), new FormatContext(Workers.SERIAL));
    assertArrayEquals(shifted.apply(20, 50), stored.apply(20, 50), 0.05);
  }

  @Test
  void anUnrelatedRoundIsNamed() throws Exception {
    Outcome outcome =
        merge(
            List.of(
                write("a.png", PixelType.UINT8, List.of(), dye(1, STILL)),
                write("b.png", PixelType.UINT8, List.of(), dye(2, STILL))),
            "model",
            "translation");
    assertTrue(outcome.verdict().orElseThrow().doubts().getFirst().finding().startsWith("b: "));
    assertEquals(List.of("a", "b"), ChannelNames.of(ENGINE.read(outcome.image().orElseThrow())));
  }

  @Test
  void oneGreyImageIsRefused() throws Exception {
    List<String> inputs = List.of(write("a.png", PixelType.UINT8, List.of(), dye(1, STILL)));
    assertTrue(
        assertThrows(InputException.class, () -> merge(inputs))
            .text(Wording.PLAIN)
            .contains("only one channel"));
    assertFalse(Files.exists(folder.resolve("out")));
  }
}
