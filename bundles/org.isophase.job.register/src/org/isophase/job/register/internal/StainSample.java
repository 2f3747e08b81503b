package org.isophase.job.register.internal;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.results.Output;
import org.isophase.results.Table;
import org.isophase.results.job.JobContext;

/** Sections of one block in three stains, each turned and bent, with a tumour outlined in one. */
final class StainSample extends Sample {
  private static final int SIZE = 256;
  private static final List<String> STAINS = List.of("he.png", "ki67.png", "keratin.png");
  private static final String OUTLINE = "tumour.geojson";

  /** Each section's turn in radians. */
  private static final double[] TURNS = {0, 2.6, -0.5};

  /** In each stain, the absorbance in red, green and blue of stroma, glands and the tumour. */
  private static final double[][][] DYES = {
    {{0.1, 0.5, 0.2}, {0.7, 0.8, 0.3}, {0.2, 0.2, 0.1}},
    {{0.2, 0.2, 0.1}, {0.5, 0.4, 0.2}, {0.3, 0.5, 0.8}},
    {{0.2, 0.15, 0.1}, {0.4, 0.7, 1.1}, {0.1, 0.2, 0.3}}
  };

  /** The tumour's middle and radius, in pixels from the middle of the block. */
  private static final double[] TUMOUR = {30, -20, 28};

  StainSample() {
    super(
        "A simulated block of tissue in three stains, with a tumour outlined in the second",
        Stream.concat(STAINS.stream(), Stream.of(OUTLINE, TRUTH)).toList());
  }

  @Override
  public void write(Output output, JobContext context) throws InputException {
    var random = new SplittableRandom(6);
    List<double[]> glands =
        Stream.generate(() -> random.doubles(3, -1, 1).toArray()).limit(130).toList();
    for (int stain = 0; stain < STAINS.size(); stain++) {
      output.write(STAINS.get(stain), section(stain, glands, random));
    }
    // The outline is drawn in the second stain; its truth is where the first shows those points.
    List<double[]> drawn =
        IntStream.rangeClosed(0, 12)
            .mapToDouble(i -> i % 12 * Math.PI / 6)
            .mapToObj(turn -> new double[] {92 + 28 * Math.cos(turn), 128 + 28 * Math.sin(turn)})
            .toList();
    String ring =
        drawn.stream()
            .map(at -> "[" + Sample.cell(at[0] + 0.5, 2) + ", " + Sample.cell(at[1] + 0.5, 2) + "]")
            .collect(Collectors.joining(", "));
    String feature =
        "{\"type\": \"Feature\", \"properties\": {\"name\": \"tumour\"}, \"geometry\":"
            + (" {\"type\": \"Polygon\", \"coordinates\": [[" + ring + "]]}}\n");
    output.write(OUTLINE, file -> Files.writeString(file, feature));
    List<List<String>> truth =
        drawn.stream()
            .map(at -> inBlock(1, at[0], at[1]))
            .map(at -> List.of(corner(at[0]), corner(at[1])))
            .toList();
    output.write(TRUTH, file -> Table.write(file, List.of("x", "y"), truth));
  }

  /** A place in the first stain as GeoJSON counts it, from the picture's corner. */
  private static String corner(double fromMiddle) {
    return Sample.cell(fromMiddle + SIZE / 2.0 + 0.5, 2);
  }

  /** The point of the block that a pixel of a section shows. */
  private static double[] inBlock(int stain, double x, double y) {
    double bend = stain == 0 ? 0 : 2.5;
    double u = x - SIZE / 2.0 + bend * Math.sin(y / 40 + stain);
    double v = y - SIZE / 2.0 + bend * Math.cos(x / 50 - stain);
    double cos = Math.cos(TURNS[stain]);
    double sin = Math.sin(TURNS[stain]);
    return new double[] {cos * u - sin * v, sin * u + cos * v};
  }

  private static Image section(int stain, List<double[]> glands, SplittableRandom random) {
    List<Samples> colours = new ArrayList<>();
    for (int colour = 0; colour < 3; colour++) {
      colours.add(Samples.zeros(PixelType.UINT8, SIZE * SIZE));
    }
    for (int i = 0; i < SIZE * SIZE; i++) {
      double[] at = inBlock(stain, i % SIZE, i / SIZE);
      double turn = Math.atan2(at[1], at[0]);
      double rim = 92 + 12 * Math.sin(2 * turn) + 8 * Math.cos(3 * turn + 1);
      double tissue = Math.clamp(rim - Math.hypot(at[0], at[1]), 0, 1);
      double walls = 0;
      for (double[] gland : glands) {
        double x = at[0] - 110 * gland[0];
        double y = at[1] - 110 * gland[1];
        double off = Math.sqrt(x * x + y * y) - 6 - 2 * gland[2];
        walls = Math.max(walls, 1 - off * off / 5);
      }
      double tumour =
          Math.clamp(TUMOUR[2] - Math.hypot(at[0] - TUMOUR[0], at[1] - TUMOUR[1]), 0, 1);
      double[][] dye = DYES[stain];
      for (int c = 0; c < 3; c++) {
        double absorbed = tissue * (dye[0][c] + walls * dye[1][c] + tumour * dye[2][c]);
        colours.get(c).set(i, 240 * Math.exp(-absorbed) + 2 * random.nextGaussian());
      }
    }
    return Image.of(Grid.of(SIZE, SIZE), Channels.RGB, 1, colours);
  }
}
