package org.isophase.job.stitch.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A mosaic keeps what its tiles measured. */
class MeasurementsTest {
  private static final int[] SIZE = {96, 96, 1};

  @TempDir Path folder;
  private final Map<String, double[]> truth = new TreeMap<>();

  private void write(String name, double[] place, Image image) throws Exception {
    truth.put(name, place);
    Stitched.ENGINE.write(image, Files.createDirectories(folder.resolve("tiles")).resolve(name));
  }

  private Stitched stitch(String source, String... options) throws InputException {
    return Stitched.of(folder.resolve(source), folder.resolve("out"), Workers.SERIAL, options);
  }

  /** The mosaic over the scene, wherever it has data, in order. */
  private double[] ratios(Stitched result, Slide slide) throws InputException {
    assertEquals(List.of(), result.doubtful());
    Image mosaic = result.mosaic();
    float[] found = mosaic.values(0, 0, Workers.SERIAL).values();
    float[] scene = slide.view(result.origin(truth), Triples.ints(mosaic.grid().shape()::length));
    return IntStream.range(0, found.length)
        .filter(i -> found[i] > 0)
        .mapToDouble(i -> found[i] / scene[i])
        .sorted()
        .toArray();
  }

  private static float[] vignetted(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= (float) (1 - 7e-5 * (Math.pow(i % 96 - 48, 2) + Math.pow(i / 96 - 48, 2)));
    }
    return values;
  }

  @Test
  void aSpotThatEveryTileHasInItsMiddleKeepsItsLight() throws Exception {
    Slide slide = new Slide(new int[] {260, 260, 1}, 4, 3);
    List<double[]> places = slide.grid(3, 3, SIZE, 0.25, 0);
    places.forEach(place -> slide.add(place[0] + 48, place[1] + 48, 4, 3000));
    for (double[] place : places) {
      write(truth.size() + ".png", place, Slide.image(SIZE, vignetted(slide.view(place, SIZE))));
    }
    double[] ratios = ratios(stitch("tiles"), slide);
    assertEquals(1, ratios[0] / ratios[ratios.length - 1], 0.06);
    ratios = ratios(stitch("tiles", "shading", "none"), slide);
    assertEquals(1, ratios[ratios.length - 1], 0.01);
    assertEquals(1 - 7e-5 * 2 * 48 * 48, ratios[0], 0.01);
  }

  @Test
  void aFlatFieldRemovesDustAndIsNoTile() throws Exception {
    Slide slide = new Slide(new int[] {190, 190, 1}, 4, 4);
    float[] flat = new float[96 * 96];
    Arrays.fill(flat, 20000);
    Arrays.fill(vignetted(flat), 40 * 96 + 40, 40 * 96 + 50, 9000);
    for (double[] place : slide.grid(2, 2, SIZE, 0.25, 0)) {
      float[] values = slide.view(place, SIZE);
      IntStream.range(0, values.length).forEach(i -> values[i] *= flat[i] / 20000);
      write(truth.size() + ".png", place, Slide.image(SIZE, values));
    }
    Path file = folder.resolve("tiles/flat.png");
    Stitched.ENGINE.write(Slide.image(SIZE, flat), file);
    double[] ratios = ratios(stitch("tiles", "shading", file.toString()), slide);
    assertEquals(1, ratios[0] / ratios[ratios.length - 1], 0.02);

    Stitched.ENGINE.write(Slide.image(new int[] {48, 192, 1}, flat), file);
    for (var refusal :
        Map.of(file.toString(), "another width", "smoth", "no such file").entrySet()) {
      String line =
          assertThrows(InputException.class, () -> stitch("tiles", "shading", refusal.getKey()))
              .text(Wording.PLAIN);
      assertTrue(line.contains(refusal.getValue()), line);
    }
  }

  @Test
  void theWedgesOfDeskewedStacksAreNotBlended() throws Exception {
    int[] size = {88, 48, 16};
    Slide slide = new Slide(new int[] {150, 64, 32}, 5, 5);
    var list = new StringBuilder("name,x,y,z\n");
    for (int tile = 0; tile < 2; tile++) {
      double[] place = {8 + 38.4 * tile, 8, 8};
      float[] values = slide.view(place, size);
      for (int i = 0; i < values.length; i++) {
        int x = i % 88 - 2 * (i / (88 * 48));
        values[i] = x < 0 || x >= 58 ? 0 : values[i];
      }
      write(tile + ".ome.tif", place, Slide.image(size, values));
      list.append("tiles/" + tile + ".ome.tif," + 40 * tile + ",0,0\n");
    }
    Files.writeString(folder.resolve("list.csv"), list);
    Stitched result = stitch("list.csv");
    assertEquals(0, result.worst(truth), 0.1);
    double[] ratios = ratios(result, slide);
    assertEquals(1, ratios[0], 0.15);
    assertEquals(1, ratios[ratios.length / 100], 0.02);
  }

  @Test
  void zerosAmongFewPhotonsAreDataAndThoseBesideThemPadding() {
    var random = new Random(1);
    float[] values = new float[96 * 96];
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 96 >= 30 && random.nextDouble() < 0.2 ? 1 : 0;
    }
    ZeroPadding padding = ZeroPadding.of(Slide.image(SIZE, values), SIZE);
    for (int y = 16; y < 80; y++) {
      assertFalse(padding.isClear(29, y, 0));
      assertTrue(padding.isClear(35, y, 0) && padding.isClear(91, y, 0));
    }
  }

  @Test
  void labelsAreCopiedBitForBit() throws Exception {
    var random = new Random(8);
    double[][] seeds =
        Stream.generate(() -> random.doubles(2, 0, 180).toArray())
            .limit(250)
            .toArray(double[][]::new);
    int first = 1 << 25;
    for (int tile = 0; tile < 2; tile++) {
      Samples labels = Samples.zeros(PixelType.UINT32, 96 * 96);
      for (int i = 0; i < labels.count(); i++) {
        double[] at = {i % 96 + 60.4 * tile, i / 96};
        labels.set(
            i,
            first
                + 7
                    * IntStream.range(0, seeds.length)
                        .boxed()
                        .min(Comparator.comparingDouble(k -> Vectors.distance(seeds[k], at)))
                        .orElseThrow());
      }
      write(
          tile + ".tif",
          new double[] {60.4 * tile, 0, 0},
          Image.of(Grid.of(96, 96), Channels.GREY, 1, List.of(labels)));
    }
    Stitched result = stitch("tiles");
    assertEquals(List.of(), result.doubtful());
    assertEquals(0, result.worst(truth), 0.2);
    Samples mosaic = result.mosaic().plane(0, 0);
    assertEquals(156 * 96, mosaic.count());
    assertTrue(
        IntStream.range(0, mosaic.count())
            .allMatch(i -> mosaic.get(i) >= first && (mosaic.get(i) - first) % 7 == 0));
  }

  @Test
  void channelsKeepTheirNamesAndAreNotMixedUp() throws Exception {
    Slide slide = new Slide(new int[] {190, 120, 1}, 4, 7);
    List<ChannelLook> looks =
        Stream.of("DAPI", "GFP")
            .map(name -> new ChannelLook(name, OptionalInt.empty(), Optional.empty()))
            .toList();
    Image last = Slide.image(SIZE, new float[96 * 96]);
    for (double[] place : slide.grid(2, 1, SIZE, 0.25, 0)) {
      last = Slide.image(SIZE, slide.view(place, SIZE), new float[96 * 96]);
      write(truth.size() + ".ome.tif", place, last.withLooks(looks));
    }
    assertEquals(
        List.of("DAPI", "GFP"),
        stitch("tiles").mosaic().looks().stream().map(ChannelLook::name).toList());
    write("1.ome.tif", new double[3], last.withLooks(looks.reversed()));
    String line = assertThrows(InputException.class, () -> stitch("tiles")).text(Wording.PLAIN);
    assertTrue(line.contains("another order of channels"), line);
  }

  @Test
  void itsOwnListsGiveTheSameTilesAgain() throws Exception {
    Slide slide = new Slide(new int[] {330, 120, 1}, 4, 6);
    for (String name : List.of("-1.png", "#2.png", "=3.png", "dim = 4.png")) {
      double[] place = {8 + 72 * truth.size(), 8, 0};
      write(name, place, Slide.image(SIZE, slide.view(place, SIZE)));
    }
    Stitched first = stitch("tiles");
    String table = first.text("tiles.csv");
    for (String list : List.of("tiles.csv", TileConfiguration.REGISTERED)) {
      Files.copy(first.folder().resolve(list), folder.resolve("tiles").resolve(list));
      Stitched again = stitch("tiles/" + list);
      assertEquals(table.lines().count(), again.text("tiles.csv").lines().count());
      assertEquals(List.of(), again.doubtful());
      assertEquals(0, again.worst(truth), 0.1);
    }
  }

  @Test
  void anEarlierMosaicAmongTheTilesIsNoTile() throws Exception {
    Slide slide = new Slide(new int[] {190, 120, 1}, 4, 7);
    for (double[] place : slide.grid(2, 1, SIZE, 0.25, 0)) {
      write(truth.size() + ".tif", place, Slide.image(SIZE, slide.view(place, SIZE)));
    }
    Path tiles = folder.resolve("tiles");
    Stitched.of(tiles, tiles, Workers.SERIAL, "format", "tiff");
    assertEquals(2, stitch("tiles").table().size());
    assertEquals(2, Stitched.of(tiles, tiles, Workers.SERIAL, "format", "tiff").table().size());
  }
}
