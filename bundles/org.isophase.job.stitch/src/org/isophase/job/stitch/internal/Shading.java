package org.isophase.job.stitch.internal;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.isophase.api.format.InputException;
import org.isophase.image.Image;
import org.isophase.tensor.Workers;

/**
 * How one channel's light falls on the tiles: {@code stored = dark + gain · field · scene}.
 *
 * @param gains the logarithm of each tile's
 * @param field its logarithm on a lattice from corner to corner, the same for all tiles
 * @param columns of that lattice
 */
record Shading(double dark, double[] gains, float[] field, int columns) implements Serializable {
  static Shading none(int tiles) {
    return new Shading(0, new double[tiles], new float[4], 2);
  }

  /** The shading of each channel that a picture of an empty field shows; of a stack, its mean. */
  static List<Shading> ofFlat(Path file, Image flat, List<Tile> tiles, Image kind)
      throws InputException {
    int width = flat.grid().shape().length(0);
    int height = flat.grid().shape().length(1);
    int colours = flat.colourCount();
    if (tiles.stream().anyMatch(tile -> tile.size()[0] != width || tile.size()[1] != height)
        || colours != 1 && colours != kind.colourCount()) {
      throw new InputException(
          file,
          "this flat field has another width, height or number of channels than the tiles",
          "give one from the same camera, with one channel or with all");
    }
    List<Shading> shadings = new ArrayList<>();
    for (int channel = 0; channel < kind.colourCount(); channel++) {
      double[] sums = new double[width * height];
      for (int frame = 0; frame < flat.frames(); frame++) {
        float[] values = flat.values(channel % colours, frame, Workers.SERIAL).values();
        for (int i = 0; i < values.length; i++) {
          sums[i % sums.length] += values[i];
        }
      }
      DoublePredicate isLit = sum -> sum > 0 && Double.isFinite(sum);
      var lit = Arrays.stream(sums).filter(isLit).summaryStatistics();
      if (2 * lit.getCount() < sums.length) {
        throw new InputException(
            file, "most of this flat field is black", "give a picture of an evenly lit field");
      }
      float[] field = new float[sums.length];
      for (int i = 0; i < field.length; i++) {
        field[i] = isLit.test(sums[i]) ? (float) Math.log(sums[i] / lit.getAverage()) : 0;
      }
      shadings.add(new Shading(0, new double[tiles.size()], field, width));
    }
    return shadings;
  }

  /** The field's logarithm at a point of a tile. */
  double at(double x, double y, int[] size) {
    int rows = field.length / columns;
    double u = Math.clamp(x / (size[0] - 1), 0, 1) * (columns - 1);
    double v = Math.clamp(y / (size[1] - 1), 0, 1) * (rows - 1);
    int i = Math.min((int) u, columns - 2);
    int j = Math.min((int) v, rows - 2);
    int at = j * columns + i;
    double above = field[at] + (u - i) * (field[at + 1] - field[at]);
    double below = field[at + columns] + (u - i) * (field[at + columns + 1] - field[at + columns]);
    return above + (v - j) * (below - above);
  }

  /** The factor that undoes the field, for each pixel of a tile's plane; none if it is flat. */
  float[] correction(int[] size) {
    float[] factors = new float[depth() > 0 ? size[0] * size[1] : 0];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = (float) Math.exp(-at(i % size[0], i / size[0], size));
    }
    return factors;
  }

  /** The share of the light that the field's darkest place loses against its brightest. */
  double depth() {
    var range = IntStream.range(0, field.length).mapToDouble(i -> field[i]).summaryStatistics();
    return 1 - Math.exp(range.getMin() - range.getMax());
  }
}
