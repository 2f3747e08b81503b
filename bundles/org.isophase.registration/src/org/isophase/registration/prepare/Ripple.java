package org.isophase.registration.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.fft.Fft;
import org.isophase.fft.Window;
import org.isophase.image.Filters;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * Electrical interference: plane waves, each a sharp peak of a picture's spectrum. Their frequency,
 * phase and height are measured anew in each picture.
 */
final class Ripple {
  /** A wave and its harmonics. More peaks than this are a lattice's. */
  private static final int MOST_WAVES = 4;

  /** A peak has this many times the median power of a ring round it, which noise never reaches. */
  private static final double PROMINENCE = 40;

  /** The ring's radius in frequency steps, beyond the main lobe of Hann's window. */
  private static final int RING = 4;

  /** Phase and height are averaged over this many periods, and at least so many pixels. */
  private static final double PERIODS = 2;

  private static final double LEAST_SIGMA = 16;

  private Ripple() {}

  /** The picture without its waves; the picture itself if it has none. */
  static ScalarImage removedFrom(ScalarImage picture, Workers workers) {
    ScalarImage rest = picture;
    for (double[] wave : waves(InstrumentPattern.middle(picture), workers)) {
      rest = notched(rest, wave, workers);
    }
    return rest;
  }

  /** The radians per pixel of each wave along x and y. */
  private static List<double[]> waves(ScalarImage picture, Workers workers) {
    int width = picture.grid().shape().length(0);
    int height = picture.grid().shape().length(1);
    float[] detail = Filters.detail(picture, new double[] {8, 8}, 0, workers).values();
    float[] across = Window.HANN.weights(width);
    float[] down = Window.HANN.weights(height);
    Shape shape = Fft.fastShape(picture.grid().shape());
    RealTensor signal = RealTensor.zeros(shape);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        signal.values()[x + y * shape.length(0)] = detail[x + y * width] * across[x] * down[y];
      }
    }
    var spectrum = new Spectrum(Fft.forwardReal(signal, workers).values(), shape);
    // A wave that matters holds a share of the power that few frequencies can have.
    double least =
        Math.pow(
                BandPass.strength(new ScalarImage(Grid.of(shape.lengths()), signal.values()))
                    * shape.size(),
                2)
            / 400;
    List<double[]> waves = new ArrayList<>();
    for (int v = -(shape.length(1) - 1) / 2; v <= shape.length(1) / 2; v++) {
      for (int u = v > 0 ? 0 : 1; u <= shape.length(0) / 2; u++) {
        if (spectrum.power(u, v) > least && u * u + v * v > RING * RING && spectrum.isPeak(u, v)) {
          waves.add(new double[] {spectrum.frequency(u, v, 1, 0), spectrum.frequency(u, v, 0, 1)});
        }
      }
    }
    return waves.size() > MOST_WAVES ? List.of() : waves;
  }

  /** The half spectrum of a signal of a shape, read at any signed frequency. */
  private record Spectrum(float[] parts, Shape shape) {
    double power(int u, int v) {
      int x = Math.floorMod(u, shape.length(0));
      int kept = shape.length(0) / 2 + 1;
      int at =
          x < kept
              ? x + kept * Math.floorMod(v, shape.length(1))
              : shape.length(0) - x + kept * Math.floorMod(-v, shape.length(1));
      return (double) parts[2 * at] * parts[2 * at]
          + (double) parts[2 * at + 1] * parts[2 * at + 1];
    }

    /** The power must fall off on all sides: along a ridge lies a straight edge, not a wave. */
    boolean isPeak(int u, int v) {
      double own = power(u, v);
      DoubleStream.Builder ring = DoubleStream.builder();
      for (int j = -RING; j <= RING; j++) {
        for (int i = -RING; i <= RING; i++) {
          boolean outer = Math.max(Math.abs(i), Math.abs(j)) == RING;
          if (power(u + i, v + j) * (outer ? 3 : 1) > own) {
            return false;
          }
          if (outer) {
            ring.add(power(u + i, v + j));
          }
        }
      }
      return own > PROMINENCE * Statistics.median(ring.build());
    }

    /** The top of a parabola through the logarithms, along one axis. */
    double frequency(int u, int v, int i, int j) {
      double before = Math.log(power(u - i, v - j) / power(u, v) + 1e-9);
      double after = Math.log(power(u + i, v + j) / power(u, v) + 1e-9);
      double step = (before - after) / (2 * (before + after) - 1e-9);
      return 2 * Math.PI * (i * u + j * v + step) / shape.length(j);
    }
  }

  /** Complex demodulation, which unlike a notch in the spectrum holds up to the borders. */
  private static ScalarImage notched(ScalarImage picture, double[] wave, Workers workers) {
    double period = 2 * Math.PI / Vectors.length(wave);
    float[] detail =
        Filters.detail(picture, new double[] {period, period}, Float.NaN, workers).values();
    float[] rest = picture.values().clone();
    int width = picture.grid().shape().length(0);
    double[] cosines =
        IntStream.range(0, width).mapToDouble(x -> StrictMath.cos(wave[0] * x)).toArray();
    double[] sines =
        IntStream.range(0, width).mapToDouble(x -> StrictMath.sin(wave[0] * x)).toArray();
    for (double phase : new double[] {0, Math.PI / 2}) {
      float[] carrier = new float[rest.length];
      float[] product = new float[rest.length];
      for (int y = 0, i = 0; i < rest.length; y++) {
        double cosine = StrictMath.cos(wave[1] * y + phase);
        double sine = StrictMath.sin(wave[1] * y + phase);
        for (int x = 0; x < width; x++, i++) {
          carrier[i] = (float) (cosines[x] * cosine - sines[x] * sine);
          product[i] = carrier[i] * detail[i];
        }
      }
      double sigma = Math.max(LEAST_SIGMA, PERIODS * period);
      float[] height =
          Filters.gaussian(new ScalarImage(picture.grid(), product), sigma, workers).values();
      for (int i = 0; i < rest.length; i++) {
        rest[i] -= 2 * height[i] * carrier[i];
      }
    }
    return new ScalarImage(picture.grid(), rest);
  }
}
