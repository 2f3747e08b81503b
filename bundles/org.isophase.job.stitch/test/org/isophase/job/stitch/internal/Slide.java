package org.isophase.job.stitch.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Workers;

/**
 * A scene of seeded Gaussian spots, whose tiles are computed at their places and never resampled.
 */
final class Slide {
  static final float BACKGROUND = 1000;

  private final List<double[]> spots = new ArrayList<>();
  private final Random random;

  /** The size has three axes; spots are so many pixels apart on average. */
  Slide(int[] size, double apart, long seed) {
    random = new Random(seed);
    int dimension = size[2] > 1 ? 3 : 2;
    for (int i = 0; i < (double) size[0] * size[1] * size[2] / Math.pow(apart, dimension); i++) {
      spots.add(
          new double[] {
            size[0] * random.nextDouble(),
            size[1] * random.nextDouble(),
            (size[2] - 1) * random.nextDouble(),
            0.9 + 2 * Math.pow(random.nextDouble(), 3),
            100 + 500 * random.nextDouble()
          });
    }
  }

  /** Places on a grid, row by row, each up to so many pixels off, and all at least 8 from 0. */
  List<double[]> grid(int columns, int rows, int[] size, double overlap, double jitter) {
    List<double[]> places = new ArrayList<>();
    for (int i = 0; i < columns * rows; i++) {
      int[] cell = {i % columns, i / columns, 0};
      places.add(
          Triples.doubles(
              k ->
                  size[k] == 1
                      ? 0
                      : 8
                          + cell[k] * (1 - overlap) * size[k]
                          + jitter * (2 * random.nextDouble() - 1)));
    }
    return places;
  }

  void clear() {
    spots.clear();
  }

  void add(double x, double y, double width, double height) {
    spots.add(new double[] {x, y, 0, width, height});
  }

  float[] view(double[] place, int[] size) {
    return view(size, spot -> Triples.doubles(k -> spot[k] - place[k]));
  }

  /** The scene as a camera sees it that takes each spot to a point of its tile. */
  float[] view(int[] size, UnaryOperator<double[]> camera) {
    float[] values = new float[size[0] * size[1] * size[2]];
    Arrays.fill(values, BACKGROUND);
    for (double[] spot : spots) {
      double[] at = camera.apply(spot);
      int reach = (int) (4 * spot[3]) + 1;
      int[] from = Triples.ints(k -> Math.max(0, (int) Math.round(at[k]) - reach));
      int[] to = Triples.ints(k -> Math.min(size[k], (int) Math.round(at[k]) + reach + 1));
      for (int z = from[2]; z < to[2]; z++) {
        for (int y = from[1]; y < to[1]; y++) {
          for (int x = from[0]; x < to[0]; x++) {
            double square =
                Math.pow(x - at[0], 2) + Math.pow(y - at[1], 2) + Math.pow(z - at[2], 2);
            values[(z * size[1] + y) * size[0] + x] +=
                (float) (spot[4] * Math.exp(-square / (2 * spot[3] * spot[3])));
          }
        }
      }
    }
    return values;
  }

  /** Darkens the corners by a share, changes the gain by up to a quarter of it, and adds noise. */
  float[] spoiled(float[] values, int[] size, double shading, double noise) {
    double gain = 1 + shading / 4 * (2 * random.nextDouble() - 1);
    for (int i = 0; i < values.length; i++) {
      double x = 2.0 * (i % size[0]) / size[0] - 1.1;
      double y = 2.0 * (i / size[0] % size[1]) / size[1] - 1;
      values[i] =
          (float)
              (values[i] * gain * (1 - shading * (x * x + y * y) / 2)
                  + noise * random.nextGaussian());
    }
    return values;
  }

  /** A 16-bit image with a channel for each array. */
  static Image image(int[] size, float[]... channels) {
    return Image.of(
        Triples.grid(size),
        channels.length > 1 ? Channels.MULTIPLE : Channels.GREY,
        1,
        Stream.of(channels).map(own -> Samples.of(PixelType.UINT16, own, Workers.SERIAL)).toList());
  }
}
