package org.isophase.job.fuse.internal;

import java.util.stream.IntStream;
import org.isophase.fft.Fft;
import org.isophase.fft.PhaseRamp;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Puts a scan on the fine grid without adding frequencies. */
final class ZeroFilling {
  /** Fields of view count as one if they differ by less than this many fine voxels. */
  private static final double SAME_PERIOD = 0.05;

  private ZeroFilling() {}

  /**
   * Whether a scan's frequencies are those of the fine grid, so that a phase ramp alone moves it.
   */
  static boolean sharesLattice(Grid scan, Grid fine) {
    AffineTransform steps = scan.indexToPhysical().then(fine.physicalToIndex());
    return FineGrid.isAligned(steps)
        && IntStream.range(0, fine.dimension())
            .allMatch(
                axis -> {
                  int own = FineGrid.nearestAxis(steps, axis);
                  int length = scan.shape().length(own);
                  return length <= fine.shape().length(axis)
                      && Math.abs(
                              Math.abs(steps.linear(axis, own)) * length
                                  - fine.shape().length(axis))
                          < SAME_PERIOD;
                });
  }

  /**
   * The paper's way if the lattices allow it, and otherwise band-limited resampling. The scan has
   * no gaps.
   */
  static float[] onto(Grid fine, ScalarImage scan, Workers workers) {
    if (!sharesLattice(scan.grid(), fine)) {
      return Resampler.onto(fine, Interpolation.FOURIER).resample(scan, 0, workers).values();
    }
    AffineTransform steps = scan.grid().indexToPhysical().then(fine.physicalToIndex());
    int[] lengths =
        IntStream.range(0, fine.dimension())
            .map(axis -> scan.grid().shape().length(FineGrid.nearestAxis(steps, axis)))
            .toArray();
    double[] spacings =
        IntStream.range(0, lengths.length)
            .mapToDouble(axis -> fine.spacing(axis) * fine.shape().length(axis) / lengths[axis])
            .toArray();
    // The same voxels, stored in the order of the fine grid's axes.
    Grid upright =
        fine.resized(Shape.of(lengths), spacings)
            .moved(AffineTransform.translation(Vectors.minus(scan.grid().centre(), fine.centre())));
    ComplexTensor spectrum =
        Fft.forward(
            Resampler.onto(upright, Interpolation.NEAREST)
                .resample(scan, 0, workers)
                .tensor()
                .toComplex(),
            workers);
    spectrum =
        PhaseRamp.shifted(
            spectrum,
            Vectors.times(upright.physicalToIndex().apply(fine.indexToPhysical().offset()), -1),
            workers);
    int width = fine.shape().length(0);
    spectrum = widened(spectrum, 0, width);
    spectrum =
        spectrum.crop(new int[lengths.length], spectrum.shape().withLength(0, width / 2 + 1));
    for (int axis = 1; axis < lengths.length; axis++) {
      spectrum = widened(spectrum, axis, fine.shape().length(axis));
    }
    return Fft.inverseReal(spectrum, width, workers).values();
  }

  /** Zeros go between the positive and the negative frequencies, which share the one at Nyquist. */
  private static ComplexTensor widened(ComplexTensor spectrum, int axis, int length) {
    int n = spectrum.shape().length(axis);
    if (n == length) {
      return spectrum;
    }
    int run = 2 * spectrum.shape().stride(axis);
    ComplexTensor wide = ComplexTensor.zeros(spectrum.shape().withLength(axis, length));
    for (int block = 0; block < spectrum.values().length / run / n; block++) {
      for (int k = -n / 2; k <= n / 2; k++) {
        // The inverse transform divides by the longer length.
        float[] weight = {(2 * Math.abs(k) == n ? 0.5f : 1) * length / n};
        Kernels.combine(
            spectrum.values(),
            (block * n + Math.floorMod(k, n)) * run,
            0,
            weight,
            wide.values(),
            (block * length + Math.floorMod(k, length)) * run,
            run);
      }
    }
    return wide;
  }
}
