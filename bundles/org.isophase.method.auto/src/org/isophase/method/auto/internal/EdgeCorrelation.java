package org.isophase.method.auto.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isophase.fft.CorrelationSurface;
import org.isophase.fft.Fft;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.registration.search.Edges;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.RealTensor;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Correlates the {@link Edges} of two scans at every shift at once, by FFT, for each of some linear
 * maps. This is phase correlation's idea on a feature that unlike contrasts share. With a and b the
 * edges, a shift scores Σ a·b / √(Σ |a|²·|b|²), so that chance is as high in a small overlap as in
 * a large one.
 */
final class EdgeCorrelation {
  /** The overlap changes slowly with the shift, so it is reckoned on voxels this much larger. */
  private static final int COARSE = 4;

  /** A shift that leaves less than this share of the greatest overlap is not considered. */
  private static final double LEAST_OVERLAP = 0.2;

  /** The period is longer than the larger scan by this share of the smaller one. */
  private static final double PADDING = 0.5;

  /** The corners of a turned scan beyond this multiple of its longest side are cut off. */
  private static final double REACH = 1.1;

  private static final int PEAKS = 3;

  /** A pose and its score. */
  record Peak(AffineTransform fixedToMoving, double score) {}

  /** A scan's edges on a lattice, as spectra. */
  private record Spectra(Grid lattice, List<ComplexTensor> components, ComplexTensor energy) {}

  private final Shape period;

  private EdgeCorrelation(Shape period) {
    this.period = period;
  }

  /**
   * The best shifts for each turn of the smaller scan against each view of the larger one.
   *
   * @param smaller at about the resolution of the search, as is the larger
   * @param turns for each, the linear map from a lattice's indices into the smaller scan's space
   * @param views the same for the larger scan
   */
  static List<Peak> peaks(
      ScalarImage smaller,
      List<AffineTransform> turns,
      ScalarImage larger,
      List<AffineTransform> views,
      Workers workers) {
    Shape own = box(smaller.grid(), turns);
    Shape other = box(larger.grid(), views);
    int[] lengths = new int[own.rank()];
    for (int axis = 0; axis < lengths.length; axis++) {
      int a = own.length(axis);
      int b = other.length(axis);
      lengths[axis] =
          COARSE
              * Fft.fastLength(
                  (int) Math.ceil((Math.max(a, b) + PADDING * Math.min(a, b)) / COARSE));
    }
    var correlation = new EdgeCorrelation(Shape.of(lengths));
    List<Spectra> seen =
        workers.map(views.size(), i -> correlation.spectra(larger, other, views.get(i), workers));
    return workers
        .map(
            turns.size(),
            i -> {
              Spectra turned = correlation.spectra(smaller, own, turns.get(i), workers);
              return seen.stream()
                  .flatMap(view -> correlation.peaks(turned, view).stream())
                  .toList();
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The lengths of a lattice that holds a grid under each of some maps. */
  private static Shape box(Grid grid, List<AffineTransform> maps) {
    int[] lengths = new int[grid.dimension()];
    for (AffineTransform map : maps) {
      AffineTransform steps = grid.indexToPhysical().then(map.inverse());
      double longest = 0;
      for (int axis = 0; axis < lengths.length; axis++) {
        longest = Math.max(longest, Vectors.length(steps.column(axis)) * grid.shape().length(axis));
      }
      for (int axis = 0; axis < lengths.length; axis++) {
        double extent = 0;
        for (int column = 0; column < lengths.length; column++) {
          extent += Math.abs(steps.linear(axis, column)) * grid.shape().length(column);
        }
        lengths[axis] =
            Math.max(lengths[axis], (int) Math.ceil(Math.min(extent, REACH * longest) - 1e-6));
      }
    }
    return Shape.of(lengths);
  }

  private Spectra spectra(ScalarImage image, Shape box, AffineTransform map, Workers workers) {
    var lattice = new Grid(box, map.taking(Grid.of(box.lengths()).centre(), image.grid().centre()));
    ScalarImage seen =
        Resampler.onto(lattice, Interpolation.LINEAR).resample(image, Float.NaN, workers);
    Edges edges = Edges.of(seen, workers);
    return new Spectra(
        lattice,
        edges.components().stream()
            .map(part -> Fft.forwardReal(part.tensor().crop(new int[box.rank()], period), workers))
            .toList(),
        Fft.forwardReal(coarsened(edges.energy()), workers));
  }

  private RealTensor coarsened(ScalarImage energy) {
    int[] lengths = period.lengths();
    Arrays.setAll(lengths, axis -> lengths[axis] / COARSE);
    RealTensor sums = RealTensor.zeros(Shape.of(lengths));
    Shape shape = energy.grid().shape();
    float[] values = energy.values();
    float[] out = sums.values();
    int width = shape.length(0);
    for (int row = 0; row < shape.lines(0); row++) {
      int first =
          (row / shape.length(1) / COARSE * lengths[1] + row % shape.length(1) / COARSE)
              * lengths[0];
      for (int x = 0, i = row * width; x < width; x++, i++) {
        out[first + x / COARSE] += Float.isNaN(values[i]) ? 0 : values[i];
      }
    }
    return sums;
  }

  private List<Peak> peaks(Spectra a, Spectra b) {
    RealTensor surface = correlation(a.components, b.components, period.length(0));
    weigh(
        surface.values(),
        correlation(List.of(a.energy), List.of(b.energy), period.length(0) / COARSE));
    List<Peak> peaks = new ArrayList<>();
    for (CorrelationSurface.Peak peak : new CorrelationSurface(surface).peaks(PEAKS)) {
      double[] lag = peak.refinedLag();
      for (int axis = 0; axis < lag.length; axis++) {
        // Of a peak's periodic readings, the one that brings the centres nearest.
        double centred = (b.lattice.shape().length(axis) - a.lattice.shape().length(axis)) / 2.0;
        lag[axis] -= period.length(axis) * Math.rint((lag[axis] - centred) / period.length(axis));
      }
      peaks.add(
          new Peak(
              a.lattice
                  .physicalToIndex()
                  .then(AffineTransform.translation(lag))
                  .then(b.lattice.indexToPhysical()),
              peak.height()));
    }
    return peaks;
  }

  /** Σ a(x)·b(x + lag) over the components, from their half spectra. */
  private static RealTensor correlation(List<ComplexTensor> a, List<ComplexTensor> b, int length) {
    ComplexTensor cross = ComplexTensor.zeros(a.getFirst().shape());
    float[] sum = cross.values();
    for (int part = 0; part < a.size(); part++) {
      float[] p = a.get(part).values();
      float[] q = b.get(part).values();
      for (int i = 0; i < sum.length; i += 2) {
        sum[i] += p[i] * q[i] + p[i + 1] * q[i + 1];
        sum[i + 1] += p[i] * q[i + 1] - p[i + 1] * q[i];
      }
    }
    return Fft.inverseReal(cross, length, Workers.SERIAL);
  }

  private void weigh(float[] surface, RealTensor overlap) {
    float[] weights = overlap.values();
    float greatest = Float.MIN_NORMAL;
    for (float weight : weights) {
      greatest = Math.max(greatest, weight);
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] < LEAST_OVERLAP * greatest ? 0 : (float) (1 / Math.sqrt(weights[i]));
    }
    Shape coarse = overlap.shape();
    int width = period.length(0);
    int[] columns = new int[width];
    Arrays.setAll(columns, x -> nearest(x, coarse.length(0)));
    for (int row = 0; row < period.lines(0); row++) {
      int first =
          (nearest(row / period.length(1), coarse.length(2)) * coarse.length(1)
                  + nearest(row % period.length(1), coarse.length(1)))
              * coarse.length(0);
      for (int x = 0, i = row * width; x < width; x++, i++) {
        surface[i] *= weights[first + columns[x]];
      }
    }
  }

  private static int nearest(int lag, int length) {
    return (lag + COARSE / 2) / COARSE % length;
  }
}
