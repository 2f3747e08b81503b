package org.isophase.registration.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.fft.CrossSpectrum;
import org.isophase.fft.Fft;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Compares two images at every whole shift at once, by FFT. Under a shift s, the fixed index i
 * meets the moving index i + s; grids are ignored. With a and b the images' channels, a shift
 * scores Σ a·b / √(Σ |a|²·|b|²). That says how far a match is above chance, whatever the size of
 * the overlap and however little is in it.
 *
 * <p>The images must have no mean, as band-passed ones have none. NaN is masked out. Immutable.
 */
public final class ShiftSearch {
  /** Where nothing overlaps, this share of the energies is left by the transform's rounding. */
  private static final float ROUNDING = 1e-5f;

  /** Bins can miss an overlap at the rim that holds this share of the greatest one's energy. */
  private static final float RIM = 0.02f;

  /** Loops run over so many numbers in a call, since Java optimises what is called often. */
  private static final int RUN = 256;

  private final Shape period;
  private final int bin;

  /** An image that is ready to be compared with many others, by the search that prepared it. */
  public static final class Spectra {
    private final Shape shape;
    private final List<ComplexTensor> channels;
    private final ComplexTensor energy;

    private Spectra(Shape shape, List<ComplexTensor> channels, ComplexTensor energy) {
      this.shape = shape;
      this.channels = channels;
      this.energy = energy;
    }
  }

  private ShiftSearch(Shape least, int bin) {
    this.period = least.map(length -> bin * Fft.fastLength(Math.ceilDiv(length, bin)));
    this.bin = bin;
  }

  /**
   * A search whose transforms have at least these lengths. No shift from {@code least} to {@code
   * most} wraps round if they reach both {@code most} + the fixed length and the moving length −
   * {@code least}.
   */
  public static ShiftSearch withPeriod(Shape period) {
    return new ShiftSearch(period, 1);
  }

  /** A search for all shifts under which a share of the shorter image overlaps along each axis. */
  public static ShiftSearch overlapping(Shape fixed, Shape moving, double share) {
    int[] lengths = new int[fixed.rank()];
    for (int axis = 0; axis < lengths.length; axis++) {
      int a = fixed.length(axis);
      int b = moving.length(axis);
      lengths[axis] = Math.max(a, b) + (int) ((1 - share) * Math.min(a, b));
    }
    return withPeriod(Shape.of(lengths));
  }

  /**
   * This search with Σ |a|²·|b|² reckoned on bins of so many voxels a side. That saves work where
   * the structure is dense, since the sum then changes slowly with the shift.
   */
  public ShiftSearch withEnergyBinned(int side) {
    return new ShiftSearch(period, side);
  }

  /**
   * An image with its strong frequencies held down, which turns the search into phase correlation.
   * A lattice then counts no more than its flaws. The gaps stay.
   */
  public static ScalarImage whitened(ScalarImage image, Workers workers) {
    Shape shape = image.grid().shape();
    Shape padded = Fft.fastShape(shape);
    ComplexTensor spectrum = Fft.forwardReal(filled(image, padded), workers);
    ComplexTensor white =
        CrossSpectrum.whitened(spectrum, CrossSpectrum.meanMagnitude(spectrum) / 2);
    float[] values =
        Fft.inverseReal(white, padded.length(0), workers)
            .crop(new int[shape.rank()], shape)
            .values();
    float[] given = image.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isNaN(given[i]) ? Float.NaN : values[i];
    }
    return new ScalarImage(image.grid(), values);
  }

  /** Transforms an image that fits into the period. */
  public Spectra prepare(ScalarImage image, Workers workers) {
    return prepare(List.of(image), workers);
  }

  /** Transforms the channels of an image, such as its {@link Edges}. They have one shape. */
  public Spectra prepare(List<ScalarImage> channels, Workers workers) {
    RealTensor energy = RealTensor.zeros(period.map(length -> length / bin));
    List<ComplexTensor> spectra = new ArrayList<>();
    for (ScalarImage channel : channels) {
      spectra.add(Fft.forwardReal(filled(channel, period), workers));
      addSquares(channel, energy);
    }
    return new Spectra(
        channels.getFirst().grid().shape(), spectra, Fft.forwardReal(energy, workers));
  }

  /** Scores every shift that does not wrap round, about the one that joins the centres. */
  public ShiftScores scores(Spectra fixed, Spectra moving, Workers workers) {
    int[] least = new int[period.rank()];
    int[] most = new int[least.length];
    for (int axis = 0; axis < least.length; axis++) {
      least[axis] =
          Math.max(1 - fixed.shape.length(axis), moving.shape.length(axis) - period.length(axis));
      most[axis] =
          Math.min(moving.shape.length(axis) - 1, period.length(axis) - fixed.shape.length(axis));
    }
    return scores(fixed, moving, least, most, workers);
  }

  /** Scores the shifts from {@code least} to {@code most}, both included. */
  public ShiftScores scores(
      Spectra fixed, Spectra moving, int[] least, int[] most, Workers workers) {
    float[] sums = correlation(fixed.channels, moving.channels, period.length(0), workers).values();
    RealTensor energy =
        correlation(List.of(fixed.energy), List.of(moving.energy), period.length(0) / bin, workers);
    float floor =
        ROUNDING * fixed.energy.values()[0] * moving.energy.values()[0] / energy.shape().size()
            + Float.MIN_NORMAL;
    int[] lengths = new int[period.rank()];
    Arrays.setAll(lengths, axis -> most[axis] - least[axis] + 1);
    Shape box = Shape.of(lengths);
    float[] energies = energy.values();
    float greatest = 0;
    for (int from = 0; from < energies.length; from += RUN) {
      greatest = greatest(energies, from, Math.min(energies.length, from + RUN), greatest);
    }
    var rows =
        new ScoreRows(
            sums,
            offsets(box, least, period, 1, 0, 1),
            energies,
            offsets(box, least, energy.shape(), bin, 0, 1),
            floor,
            (bin > 1 ? RIM : ROUNDING) * greatest,
            greatest + floor);
    int[] inSums = offsets(box, least, period, 1, 1, box.rank());
    int[] inEnergy = offsets(box, least, energy.shape(), bin, 1, box.rank());
    float[] scores = new float[box.size()];
    float[] overlaps = new float[box.size()];
    for (int row = 0; row < inSums.length; row++) {
      rows.score(inSums[row], inEnergy[row], scores, overlaps, row * box.length(0));
    }
    return new ShiftScores(box, least.clone(), scores, overlaps);
  }

  private static float greatest(float[] values, int from, int to, float sofar) {
    float greatest = sofar;
    for (int i = from; i < to; i++) {
      greatest = values[i] > greatest ? values[i] : greatest;
    }
    return greatest;
  }

  /** The two correlations, with the places in each of the shifts along a row. */
  private record ScoreRows(
      float[] sums,
      int[] inSums,
      float[] energies,
      int[] inEnergy,
      float floor,
      float rim,
      float whole) {
    void score(int sumsRow, int energyRow, float[] scores, float[] overlaps, int to) {
      for (int x = 0; x < inSums.length; x++) {
        float squares = Math.abs(energies[energyRow + inEnergy[x]]) + floor + rim;
        scores[to + x] = sums[sumsRow + inSums[x]] / (float) Math.sqrt(squares);
        overlaps[to + x] = squares / whole;
      }
    }
  }

  /** Where the shifts of a box lie in a periodic array of bins, over a range of its axes. */
  private static int[] offsets(Shape box, int[] least, Shape array, int bin, int from, int to) {
    int[] offsets = new int[box.stride(to - 1) * box.length(to - 1) / box.stride(from)];
    int done = 1;
    for (int axis = from; axis < to; axis++) {
      for (int step = box.length(axis) - 1; step >= 0; step--) {
        int nearest = Math.floorDiv(least[axis] + step + bin / 2, bin);
        int offset = Math.floorMod(nearest, array.length(axis)) * array.stride(axis);
        for (int i = 0; i < done; i++) {
          offsets[step * done + i] = offsets[i] + offset;
        }
      }
      done *= box.length(axis);
    }
    return offsets;
  }

  private static RealTensor filled(ScalarImage image, Shape padded) {
    RealTensor signal = image.tensor().crop(new int[padded.rank()], padded);
    int width = padded.length(0);
    for (int start = 0; start < padded.size(); start += width) {
      closeGaps(signal.values(), start, start + image.grid().shape().length(0));
    }
    return signal;
  }

  private static void closeGaps(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] = Float.isNaN(values[i]) ? 0 : values[i];
    }
  }

  private void addSquares(ScalarImage channel, RealTensor energy) {
    Shape shape = channel.grid().shape();
    float[] values = channel.values();
    float[] sums = energy.values();
    int width = shape.length(0);
    for (int start = 0; start < values.length; start += width) {
      int first = 0;
      for (int axis = 1; axis < shape.rank(); axis++) {
        first +=
            start / shape.stride(axis) % shape.length(axis) / bin * energy.shape().stride(axis);
      }
      addSquares(values, start, width, sums, first);
    }
  }

  private void addSquares(float[] values, int from, int count, float[] sums, int to) {
    for (int x = 0, at = to; x < count; at++) {
      float sum = sums[at];
      for (int end = Math.min(count, x + bin); x < end; x++) {
        float value = values[from + x];
        sum += Float.isNaN(value) ? 0 : value * value;
      }
      sums[at] = sum;
    }
  }

  /** Σ a(x)·b(x + shift) over the channels, from their half spectra. */
  private static RealTensor correlation(
      List<ComplexTensor> a, List<ComplexTensor> b, int length, Workers workers) {
    ComplexTensor cross = ComplexTensor.zeros(a.getFirst().shape());
    for (int channel = 0; channel < a.size(); channel++) {
      float[] sum = cross.values();
      for (int from = 0; from < sum.length; from += RUN) {
        addProducts(
            a.get(channel).values(),
            b.get(channel).values(),
            sum,
            from,
            Math.min(sum.length, from + RUN));
      }
    }
    return Fft.inverseReal(cross, length, workers);
  }

  /** Adds each complex number of q times the conjugate of that of p. */
  private static void addProducts(float[] p, float[] q, float[] sum, int from, int to) {
    for (int i = from; i < to; i += 2) {
      sum[i] += p[i] * q[i] + p[i + 1] * q[i + 1];
      sum[i + 1] += p[i] * q[i + 1] - p[i + 1] * q[i];
    }
  }

  /**
   * The plain correlation of two images without a mean under the nearest whole shift, where both
   * have values. It tells the true peak of a lattice from its near twins.
   */
  public static double correlation(ScalarImage fixed, ScalarImage moving, double[] shift) {
    Shape own = fixed.grid().shape();
    Shape other = moving.grid().shape();
    int[] inFixed = new int[own.rank()];
    int[] inMoving = new int[own.rank()];
    int[] lengths = new int[own.rank()];
    for (int axis = 0; axis < lengths.length; axis++) {
      int whole = (int) Math.round(shift[axis]);
      inFixed[axis] = Math.max(0, -whole);
      inMoving[axis] = inFixed[axis] + whole;
      lengths[axis] = Math.min(own.length(axis), other.length(axis) - whole) - inFixed[axis];
      if (lengths[axis] < 1) {
        return 0;
      }
    }
    float[] a = fixed.tensor().crop(inFixed, Shape.of(lengths)).values();
    float[] b = moving.tensor().crop(inMoving, Shape.of(lengths)).values();
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      if (!Float.isNaN(a[i] + b[i])) {
        ab += a[i] * b[i];
        aa += a[i] * a[i];
        bb += b[i] * b[i];
      }
    }
    return ab / Math.sqrt(aa * bb + Double.MIN_NORMAL);
  }
}
