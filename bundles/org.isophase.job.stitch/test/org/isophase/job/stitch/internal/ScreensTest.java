package org.isophase.job.stitch.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.InputException;
import org.isophase.assembly.ImageCache;
import org.isophase.assembly.Stitcher;
import org.isophase.image.AffineTransform;
import org.isophase.image.Blocks;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.LargeGrid;
import org.isophase.image.LazyImage;
import org.isophase.image.Rotations;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.registration.graph.Components;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.Outcome;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Time points, wells, sparse cells and many tiles without positions. */
class ScreensTest {
  private static final int[] SIZE = {96, 96, 1};

  @TempDir Path folder;
  private final Map<String, double[]> truth = new TreeMap<>();

  private void write(String name, double[] place, Image image) throws Exception {
    truth.put(name, place);
    Stitched.ENGINE.write(image, Files.createDirectories(folder.resolve("tiles")).resolve(name));
  }

  private void write(String name, Slide slide, double[] place) throws Exception {
    write(name, place, Slide.image(SIZE, slide.spoiled(slide.view(place, SIZE), SIZE, 0, 10)));
  }

  private Stitched stitch(String... options) throws InputException {
    return Stitched.of(folder.resolve("tiles"), folder.resolve("out"), Workers.SERIAL, options);
  }

  private void configure(List<double[]> places) throws IOException {
    Iterator<double[]> next = places.iterator();
    var text = new StringBuilder();
    for (String name : truth.keySet()) {
      double[] at = next.next();
      text.append(name + "; ; (" + at[0] + ", " + at[1] + ")\n");
    }
    Files.writeString(folder.resolve("tiles/" + TileConfiguration.NAME), text);
  }

  @Test
  void everyTimePointGetsItsOwnPositionsAndTheWholeStaysStill() throws Exception {
    Slide slide = new Slide(new int[] {190, 190, 1}, 4, 1);
    List<List<double[]>> places =
        Stream.generate(() -> slide.grid(2, 2, SIZE, 0.3, 3)).limit(3).toList();
    for (int tile = 0; tile < 4; tile++) {
      int own = tile;
      List<Samples> frames =
          places.stream()
              .map(all -> Slide.image(SIZE, slide.view(all.get(own), SIZE)).plane(0, 0))
              .toList();
      write(
          tile + ".ome.tif",
          places.getFirst().get(tile),
          Image.of(Grid.of(96, 96), Channels.GREY, 3, frames));
    }
    Stitched result = stitch();
    assertTrue(result.outcome().verdict().orElseThrow().isAligned());
    Image mosaic = result.mosaic();
    float[] scene = slide.view(result.origin(truth), Triples.ints(mosaic.grid().shape()::length));
    for (int frame = 0; frame < 3; frame++) {
      float[] found = mosaic.values(0, frame, Workers.SERIAL).values();
      double error =
          IntStream.range(0, found.length)
              .filter(i -> found[i] > 0)
              .mapToDouble(i -> Math.abs(found[i] / scene[i] - 1))
              .average()
              .orElseThrow();
      assertEquals(0, error, 0.005);
    }
    assertEquals(1 + 3 * 4, result.text("tiles-over-time.csv").lines().count());
    assertArrayEquals(
        mosaic.plane(0, 2).bytes(), stitch("spark", "local").mosaic().plane(0, 2).bytes());
  }

  @Test
  void anotherJobReadsTheTilesStraightThroughItsTransform() throws Exception {
    Slide slide = new Slide(new int[] {190, 190, 1}, 4, 7);
    for (double[] place : slide.grid(2, 2, SIZE, 0.25, 0)) {
      write(truth.size() + ".png", place, Slide.image(SIZE, slide.view(place, SIZE)));
    }
    JobContext context = JobContext.of(Stitched.ENGINE, Monitor.NONE, Wording.PLAIN);
    Stitcher.Mosaic mosaic =
        new TileStitcher().stitch(folder.resolve("tiles"), Optional.empty(), context);
    assertTrue(mosaic.verdict().isAligned());
    AffineTransform turn = Rotations.of(0.4).taking(new double[] {50, 50}, new double[] {84, 84});
    LazyImage turned =
        mosaic
            .recipe()
            .resampled(
                new ImageCache(context),
                LargeGrid.of(Grid.of(100, 100)),
                turn,
                Interpolation.LINEAR,
                0);
    float[] scene =
        slide.view(
            new int[] {100, 100, 1},
            spot -> Arrays.copyOf(turn.inverse().apply(spot[0] - 8, spot[1] - 8), 3));
    float[] found = Blocks.frame(turned, 0, Workers.SERIAL).values(0, 0, Workers.SERIAL).values();
    assertEquals(
        0,
        IntStream.range(0, found.length)
            .mapToDouble(i -> Math.abs(found[i] / scene[i] - 1))
            .average()
            .orElseThrow(),
        0.005);
  }

  @Test
  void aPlateGivesAMosaicForEachWell() throws Exception {
    for (String well : List.of("A1", "B03")) {
      Slide slide = new Slide(new int[] {190, 120, 1}, 4, well.length());
      for (double[] place : slide.grid(2, 1, SIZE, 0.25, 0)) {
        write("plate_" + well + "_s" + truth.size() % 2 + ".png", slide, place);
      }
    }
    Outcome outcome = Stitched.run(folder.resolve("tiles"), folder.resolve("out"), Workers.SERIAL);
    assertTrue(outcome.verdict().orElseThrow().isAligned());
    for (String well : List.of("A01", "B03")) {
      Image mosaic = Stitched.ENGINE.read(folder.resolve("out/" + well + "/" + StitchJob.STORE));
      assertArrayEquals(new int[] {168, 96}, mosaic.grid().shape().lengths());
    }
  }

  @Test
  void rowsAndColumnsThatAreNamedLikeWellsAreOneMosaic() throws Exception {
    Slide slide = new Slide(new int[] {190, 190, 1}, 4, 2);
    for (double[] place : slide.grid(2, 2, SIZE, 0.2, 1)) {
      write("C0" + (1 + truth.size() % 2) + "_R0" + truth.size() / 2 + ".png", slide, place);
    }
    Stitched result = stitch();
    assertEquals(List.of(), result.doubtful());
    assertEquals(0, result.worst(truth), 0.1);
  }

  @Test
  void oneCellInEachOverlapSufficesNearTheStagesPosition() throws Exception {
    Slide slide = new Slide(SIZE, 1000, 3);
    slide.clear();
    List<double[]> stage = slide.grid(3, 1, SIZE, 0.25, 0);
    List<double[]> places = slide.grid(3, 1, SIZE, 0.25, 2);
    slide.add(92, 40, 3, 600);
    slide.add(165, 71, 3, 600);
    slide.add(130, 60, 3, 600);
    for (double[] place : places) {
      write(truth.size() + ".png", slide, place);
    }
    configure(stage);
    Stitched result = stitch();
    assertEquals(List.of(), result.doubtful());
    assertEquals(0, result.worst(truth), 0.2);
  }

  @Test
  void dustOnOppositeSidesOfEmptyTilesIsNoCell() throws Exception {
    Slide dust = new Slide(SIZE, 1000, 4);
    dust.clear();
    dust.add(10, 40, 3, -500);
    dust.add(85, 43, 3, -500);
    for (int tile = 0; tile < 3; tile++) {
      write(tile + ".png", dust, new double[3]);
    }
    configure(dust.grid(3, 1, SIZE, 0.25, 0));
    assertEquals(3, stitch().doubtful().size());
  }

  @Test
  void theMosaicKeepsTheOriginThatItsTilesState() throws Exception {
    Slide slide = new Slide(new int[] {190, 120, 1}, 4, 5);
    for (double[] place : slide.grid(2, 1, SIZE, 0.25, 0).reversed()) {
      var grid =
          new Grid(
              Shape.of(96, 96),
              AffineTransform.of(
                  new double[] {0.5, 0, 0, 0.5},
                  new double[] {100 + place[0] / 2, place[1] / 2 - 30}));
      write(
          truth.size() + ".nrrd",
          place,
          Slide.image(SIZE, slide.view(place, SIZE)).on(grid).withPhysical(true));
    }
    assertArrayEquals(
        new double[] {104, -26}, stitch().mosaic().grid().indexToPhysical().offset(), 0.02);
  }

  @Test
  void keypointsAloneJoinShuffledTiles() throws Exception {
    Slide slide = new Slide(new int[] {420, 350, 1}, 4, 6);
    List<double[]> places = slide.grid(5, 4, SIZE, 0.2, 2);
    Collections.shuffle(places, new Random(1));
    for (double[] place : places) {
      write(truth.size() + ".png", slide, place);
    }
    JobContext context = JobContext.of(Stitched.ENGINE, Monitor.NONE, Wording.PLAIN);
    var cache = new TileCache(context, Optional.empty());
    TileList list = TileList.of(folder.resolve("tiles"), List.of(), context);
    List<Tile> tiles = TileSet.read(list, OptionalDouble.empty(), cache, Monitor.NONE).tiles();
    List<TileLink> links =
        Discovery.joinQuickly(
            tiles, new Components(20), cache, new Linker(cache, Stitched.ENGINE), Monitor.NONE);
    assertEquals(19, links.size());
    for (TileLink link : links) {
      assertArrayEquals(
          Vectors.minus(places.get(link.to()), places.get(link.from())), link.offset(), 0.2);
    }
  }
}
