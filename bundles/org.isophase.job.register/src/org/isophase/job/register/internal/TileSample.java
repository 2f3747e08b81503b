package org.isophase.job.register.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/** Overlapping tiles from an imprecise stage, with dark corners and an unsteady lamp. */
final class TileSample extends Sample {
  private static final int ROWS = 3;
  private static final int COLUMNS = 4;
  private static final int SIZE = 256;

  /** The stage's step, and the most by which it misses, in pixels. */
  private static final int STEP = 205;

  private static final double PLAY = 8;

  /** The glow of the medium in photons, and the share of the light that a corner loses. */
  private static final double GLOW = 120;

  private static final double VIGNETTE = 0.45;

  TileSample() {
    super(
        "A simulated dish of cells, in " + ROWS + " rows of " + COLUMNS + " tiles",
        Stream.concat(
                IntStream.range(0, ROWS * COLUMNS).mapToObj(TileSample::name), Stream.of(TRUTH))
            .toList());
  }

  private static String name(int tile) {
    return "r" + (tile / COLUMNS + 1) + "-c" + (tile % COLUMNS + 1) + ".tif";
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    var culture = new Culture((COLUMNS - 1) * STEP + SIZE, (ROWS - 1) * STEP + SIZE, 4);
    var random = new SplittableRandom(5);
    double[] lefts = new double[ROWS * COLUMNS];
    double[] tops = new double[ROWS * COLUMNS];
    for (int tile = 0; tile < ROWS * COLUMNS; tile++) {
      lefts[tile] = tile % COLUMNS * STEP + random.nextDouble(-PLAY, PLAY);
      tops[tile] = tile / COLUMNS * STEP + random.nextDouble(-PLAY, PLAY);
      float[] view = view(culture, lefts[tile], tops[tile], random.nextDouble(0.9, 1.1));
      output.write(name(tile), Culture.photographed(List.of(view), SIZE, 1, tile));
    }
    List<List<String>> truth =
        IntStream.range(0, ROWS * COLUMNS)
            .mapToObj(tile -> List.of(name(tile), place(lefts, tile), place(tops, tile)))
            .toList();
    output.write(TRUTH, file -> Table.write(file, List.of("name", "x", "y"), truth));
  }

  /** From the mosaic's edge, as stitching reports it. */
  private static String place(double[] places, int tile) {
    return Sample.cell(places[tile] - Arrays.stream(places).min().orElseThrow(), 3);
  }

  private static float[] view(Culture culture, double left, double top, double lamp) {
    float[] nuclei = culture.nuclei(SIZE, left, top, _ -> 1);
    float[] view = culture.bodies(SIZE, left, top, _ -> 1);
    for (int i = 0; i < view.length; i++) {
      double x = 2.0 * (i % SIZE) / (SIZE - 1) - 1;
      double y = 2.0 * (i / SIZE) / (SIZE - 1) - 1;
      double light = lamp * (1 - VIGNETTE * (x * x + y * y) / 2);
      view[i] = (float) (light * (GLOW + view[i] + nuclei[i]));
    }
    return view;
  }
}
