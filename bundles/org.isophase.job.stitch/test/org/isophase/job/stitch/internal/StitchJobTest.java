package org.isophase.job.stitch.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StitchJobTest {
  private static final int[] SIZE = {160, 128, 1};
  private static final int[] SCENE = {640, 520, 1};

  @TempDir Path folder;
  private final Map<String, double[]> truth = new TreeMap<>();
  private final Slide slide = new Slide(SCENE, 4, 1);

  private void write(String name, double[] place, Image image) throws Exception {
    truth.put(name, place);
    Stitched.ENGINE.write(image, Files.createDirectories(folder.resolve("tiles")).resolve(name));
  }

  private void write(List<double[]> places, IntFunction<String> name, double shading, double noise)
      throws Exception {
    for (int i = 0; i < places.size(); i++) {
      float[] values = slide.spoiled(slide.view(places.get(i), SIZE), SIZE, shading, noise);
      write(name.apply(i), places.get(i), Slide.image(SIZE, values));
    }
  }

  private void blank(String name) throws Exception {
    float[] values = slide.spoiled(slide.view(new double[] {-999, 0, 0}, SIZE), SIZE, 0.3, 30);
    write(name, truth.get(name), Slide.image(SIZE, values));
  }

  /** A table of the true places, rounded to 4 pixels and then changed. */
  private String table(UnaryOperator<double[]> change) throws IOException {
    var text = new StringBuilder("File;X;Y;Z\r\n");
    truth.forEach(
        (name, place) -> {
          double[] at = change.apply(Triples.doubles(k -> 4 * Math.rint(place[k] / 4)));
          text.append(
              "tiles/"
                  + name
                  + (";" + at[0] + ";" + at[1] + ";" + at[2]).replace('.', ',')
                  + "\r\n");
        });
    Files.writeString(folder.resolve("places.csv"), text);
    return "places.csv";
  }

  private Stitched stitch(String source, String... options) throws InputException {
    return Stitched.of(folder.resolve(source), folder.resolve("out"), Workers.SERIAL, options);
  }

  private void assertAligned(Stitched result, double within) {
    assertEquals(List.of(), result.doubtful());
    assertTrue(result.outcome().verdict().orElseThrow().isAligned());
    assertEquals(0, result.worst(truth), within);
  }

  /**
   * The relative difference from the scene, but for a factor and a tilt, which no overlap shows.
   */
  private double difference(Stitched result, int channel) throws InputException {
    Image mosaic = result.mosaic();
    int[] size = Triples.ints(mosaic.grid().shape()::length);
    float[] found = mosaic.values(channel, 0, Workers.SERIAL).values();
    float[] scene = slide.view(result.origin(truth), size);
    int[] covered = IntStream.range(0, found.length).filter(i -> found[i] > 0).toArray();
    assertTrue(covered.length > 0.7 * found.length);
    double[] rest =
        Arrays.stream(covered).mapToDouble(i -> Math.log(found[i] / scene[i])).toArray();
    for (IntToDoubleFunction term :
        List.<IntToDoubleFunction>of(
            _ -> 1, i -> i % size[0] - size[0] / 2.0, i -> i / size[0] - size[1] / 2.0)) {
      double[] shape = Arrays.stream(covered).mapToDouble(term).toArray();
      rest =
          Vectors.minus(
              rest, Vectors.times(shape, Vectors.dot(rest, shape) / Vectors.dot(shape, shape)));
    }
    return Vectors.length(rest) / Math.sqrt(rest.length);
  }

  @Test
  void aCorrectedTableIsRefinedAndAnEmptyTileStaysWhereItIsPut() throws Exception {
    write(slide.grid(2, 2, SIZE, 0.2, 3), i -> "t" + i + ".nii", 0.3, 30);
    blank("t3.nii");
    var text = new StringBuilder("name,x,y\n");
    truth.forEach(
        (name, at) ->
            text.append(
                name
                    + ","
                    + (at[0] + (name.equals("t3.nii") ? 25 : 0))
                    + ","
                    + Math.rint(at[1])
                    + "\n"));
    Stitched result =
        stitch("tiles", "start", Files.writeString(folder.resolve("start.csv"), text).toString());
    assertEquals(List.of("t3.nii"), result.doubtful());
    assertEquals(0, result.worst(truth), 0.1);
    assertEquals(25, result.error("t3.nii", truth), 1);
  }

  @Test
  void findsTheLayoutOfShuffledShadedNoisyTiles() throws Exception {
    List<double[]> places = slide.grid(4, 4, SIZE, 0.15, 3);
    Collections.shuffle(places, new Random(1));
    write(places, i -> i + ".tif", 0.4, 100);
    Stitched result = stitch("tiles");
    assertAligned(result, 0.2);
    try (Workers three = Workers.of(3)) {
      Stitched again = Stitched.of(folder.resolve("tiles"), folder.resolve("again"), three);
      assertEquals(result.text("result.json"), again.text("result.json"));
      assertArrayEquals(result.mosaic().plane(0, 0).bytes(), again.mosaic().plane(0, 0).bytes());
    }
  }

  @Test
  void removesShadingAndBlendsToTheScene() throws Exception {
    write(slide.grid(3, 3, SIZE, 0.15, 3), i -> "<i>&" + i + ".png", 0.4, 0);
    Stitched result = stitch(table(at -> at), "format", "tiff");
    assertAligned(result, 0.05);
    assertEquals(0, difference(result, 0), 0.012);
    assertFalse(result.text("report.html").contains("<i>&"));
    assertTrue(result.text("report.html").contains("&lt;i&gt;&amp;4.png"));
  }

  @Test
  void cleanTilesAtWholePixelsKeepTheirValues() throws Exception {
    write(slide.grid(2, 2, SIZE, 0.25, 0), i -> i + ".png", 0, 0);
    Image mosaic = stitch("tiles").mosaic();
    int[] size = {280, 224, 1};
    assertArrayEquals(
        Slide.image(size, slide.view(new double[] {8, 8, 0}, size))
            .values(0, 0, Workers.SERIAL)
            .values(),
        mosaic.values(0, 0, Workers.SERIAL).values(),
        1);
  }

  @Test
  void stitchesVolumesOnAChosenChannel() throws Exception {
    int[] size = {64, 64, 20};
    Slide volume = new Slide(new int[] {200, 200, 36}, 6, 2);
    for (double[] place : volume.grid(3, 3, size, 0.2, 3)) {
      float[] noise = volume.spoiled(new float[64 * 64 * 20], size, 0, 3000);
      write(
          truth.size() + ".ome.tif",
          place,
          Slide.image(size, noise, volume.spoiled(volume.view(place, size), size, 0.3, 20)));
    }
    Stitched result = stitch(table(at -> new double[] {at[0], at[1], 0}), "channel", "1");
    assertAligned(result, 0.3);
    Image mosaic = result.mosaic();
    assertEquals(2, mosaic.channelCount());
    int[] lengths = mosaic.grid().shape().lengths();
    float[] scene = volume.view(result.origin(truth), lengths);
    float[] found = mosaic.values(1, 0, Workers.SERIAL).values();
    double[] ratios =
        IntStream.range(0, found.length)
            .filter(i -> found[i] > 0)
            .mapToDouble(i -> found[i] / scene[i])
            .sorted()
            .toArray();
    assertEquals(ratios[ratios.length / 20], ratios[ratios.length * 19 / 20], 0.08);
  }

  @Test
  void anEmptyTileIsPlacedByThePatternOfNamesOrTableOrGaps() throws Exception {
    List<double[]> places = slide.grid(3, 3, SIZE, 0.2, 1);
    // The stage's columns run against the picture's, and their number comes first.
    write(places, i -> "scan_" + (2 - i % 3) + "_" + i / 3 + ".png", 0.3, 30);
    blank("scan_0_1.png");
    assertPlacedInDoubt(stitch("tiles"), "scan_0_1.png");
    assertPlacedInDoubt(stitch(table(at -> at)), "scan_0_1.png");
    for (String name : List.copyOf(truth.keySet())) {
      String plain = Integer.toHexString(name.hashCode() * 0x9e3779b9) + "x.png";
      Files.move(folder.resolve("tiles/" + name), folder.resolve("tiles/" + plain));
      truth.put(plain, truth.remove(name));
    }
    assertPlacedInDoubt(
        stitch("tiles"), Integer.toHexString("scan_0_1.png".hashCode() * 0x9e3779b9) + "x.png");
  }

  private void assertPlacedInDoubt(Stitched result, String name) {
    assertEquals(List.of(name), result.doubtful());
    assertFalse(result.outcome().verdict().orElseThrow().isAligned());
    assertEquals(0, result.worst(truth), 0.2);
    assertEquals(0, result.error(name, truth), 5);
  }

  @Test
  void positionsMayBeMirroredOrInOtherUnits() throws Exception {
    write(slide.grid(3, 2, SIZE, 0.2, 2), i -> i + ".png", 0.3, 30);
    assertAligned(stitch(table(at -> new double[] {-at[0], at[1], 0})), 0.2);
    assertAligned(stitch(table(at -> new double[] {at[1] / 1000, at[0] / 1000, 7})), 0.2);
  }

  @Test
  void unrelatedTilesAreDoubtfulThoughTheyShareDustAndStripes() throws Exception {
    float[] pattern = slide.spoiled(new Slide(SIZE, 20, 9).view(new double[3], SIZE), SIZE, 0, 50);
    for (double[] place : slide.grid(3, 3, SIZE, 0.15, 0)) {
      float[] values = new Slide(SIZE, 4, 10 + truth.size()).view(new double[3], SIZE);
      for (int i = 0; i < values.length; i++) {
        values[i] += pattern[i] + pattern[i % SIZE[0]];
      }
      write(truth.size() + ".png", place, Slide.image(SIZE, slide.spoiled(values, SIZE, 0.4, 20)));
    }
    assertEquals(9, stitch("tiles").doubtful().size());
    assertEquals(9, stitch(table(at -> at)).doubtful().size());
  }

  /**
   * Stitches 3 × 3 tiles, of which the middle one and a corner's show another place at the left.
   */
  private Stitched withFalseLinks(double[] middle, double[] corner) throws Exception {
    List<double[]> places = slide.grid(3, 3, SIZE, 0.2, 0);
    write(places, i -> i + ".png", 0, 20);
    for (int tile : new int[] {4, 8}) {
      float[] values = slide.view(places.get(tile), SIZE);
      float[] moved = slide.view(Vectors.plus(places.get(tile), tile == 4 ? middle : corner), SIZE);
      for (int y = 0; y < SIZE[1]; y++) {
        System.arraycopy(moved, y * SIZE[0], values, y * SIZE[0], 33);
      }
      write(tile + ".png", places.get(tile), Slide.image(SIZE, values));
    }
    return stitch(table(at -> at));
  }

  @Test
  void aFalseLinkIsOutvotedOrElseMakesItsTileDoubtful() throws Exception {
    Stitched result = withFalseLinks(new double[] {0, 5, 0}, new double[] {-4, -3, 0});
    assertEquals(List.of("8.png"), result.doubtful());
    assertEquals(0, result.worst(truth), 0.2);
    assertTrue(result.text("result.json").contains("\"kept\": false"));
  }

  @Test
  void twoFalseLinksThatAgreeMakeNoWrongTileAligned() throws Exception {
    Stitched result = withFalseLinks(new double[] {0, 5, 0}, new double[] {0, 5, 0});
    assertFalse(result.doubtful().isEmpty());
    assertEquals(0, result.worst(truth), 0.2);
  }

  @Test
  void closesTheSeamsOfABarrelLensAndOfTurnedFramedTiles() throws Exception {
    int[] size = {288, 256, 1};
    List<double[]> places = slide.grid(2, 2, size, 0.25, 2);
    for (String model : List.of("lens", "affine")) {
      for (int i = 0; i < places.size(); i++) {
        double[] middle = Vectors.plus(places.get(i), new double[] {143.5, 127.5, 0});
        double turn = model.equals("lens") ? 0 : 0.012 * new int[] {1, -1, 0, 0}[i];
        float[] values =
            slide.view(
                size,
                spot -> {
                  double x = spot[0] - middle[0];
                  double y = spot[1] - middle[1];
                  double scale = model.equals("lens") ? 1 - 1e-6 * Math.min(5e4, x * x + y * y) : 1;
                  return new double[] {
                    143.5 + scale * x - turn * y, 127.5 + scale * y + turn * x, 0
                  };
                });
        for (int at = 0; turn != 0 && at < values.length; at++) {
          values[at] = at % size[0] < 5 + at / size[0] / 40 ? 0 : values[at];
        }
        write(i + ".png", places.get(i), Slide.image(size, values));
      }
      Stitched result = stitch("tiles");
      assertEquals(List.of(), result.doubtful(), result.outcome().facts().toString());
      assertTrue(
          result.text("result.json").contains("\"model\": \"" + model),
          result.outcome().facts().toString());
      assertTrue(
          result.outcome().facts().get("Seams").matches(".*at most 0\\.[0-2].*"),
          result.outcome().facts().toString());
      Image mosaic = result.mosaic();
      float[] values = mosaic.values(0, 0, Workers.SERIAL).values();
      int width = mosaic.grid().shape().length(0);
      // No frame darkens the middle.
      IntStream.range(100 * width + 30, 101 * width - 30)
          .forEach(at -> assertTrue(values[at] > 0.9 * Slide.BACKGROUND));
    }
  }

  @Test
  void readsFijisConfigurationAsPeopleSaveItAndWritesOneBack() throws Exception {
    write(slide.grid(2, 1, SIZE, 0.2, 2), i -> "tile é " + i + ".png", 0, 10);
    String text =
        "# Tiles\ndim = 2\n\ntile é 0.png; ; (0.0, 0.0)\n tile é 1.png ;; ( 1.28E2 ,-1 ) \n";
    Path file = folder.resolve("tiles/TileConfiguration.txt");
    Files.writeString(file, "\ufeff" + text.replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
    Stitched result = stitch("tiles");
    assertAligned(result, 0.1);
    assertEquals("refined from TileConfiguration.txt", result.outcome().facts().get("Layout"));
    Files.writeString(file, result.text("TileConfiguration.registered.txt"));
    for (TileList.Entry entry : TileConfiguration.read(file, Stitched.FORMATS).orElseThrow()) {
      assertArrayEquals(
          result.place(entry.file().getFileName().toString()), entry.place().orElseThrow());
    }
  }

  @Test
  void refusesBadInputInOneLineAndWritesNothing() throws Exception {
    write(slide.grid(2, 1, SIZE, 0.2, 0), i -> i + ".png", 0, 0);
    Map<String, String> cases =
        Map.of(
            "dim = 2\n0.png; ; (0, 0)\n1.png; ; (12,5, 0,5)", "line 3 is no tile",
            "0.png; ; (0, 0)\n1.png; ; (NaN, 0)", "line 2 has no position",
            "0.png; ; (0, 0)\n./0.png; ; (9, 0)", "lists 0.png twice",
            "name,x,y\n0.png,0,0\n1.png,,0", "line 3 has no position",
            "name,x,y\n0.png,0,0\n,9,0", "line 3 names no tile",
            "name,x,y\n0.png,0,0\n7.png,128,0", "7.png",
            "name,x,y\n0.png,0,0", "only one tile",
            "name,left,top\n0.png,0,0", "no header");
    for (var entry : cases.entrySet()) {
      Files.writeString(folder.resolve("tiles/list.txt"), entry.getKey());
      assertRefused(entry.getValue(), "tiles/list.txt");
    }
    assertRefused("no channel 1", "tiles", "channel", "1");
    assertRefused("from 1 to 95", "tiles", "overlap", "0.15");
    assertRefused("need a driver", "tiles", "shard", "1/2");
    write("2.tif", new double[3], Slide.image(SIZE, new float[160 * 128], new float[160 * 128]));
    assertRefused("another number of channels", "tiles");
  }

  private void assertRefused(String words, String source, String... options) {
    String line =
        assertThrows(InputException.class, () -> stitch(source, options)).text(Wording.PLAIN);
    assertTrue(line.contains(words), line);
    assertArrayEquals(new String[] {"tiles"}, folder.toFile().list());
  }
}
