package org.isophase.method.hosvd.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.isophase.api.Evidence;
import org.isophase.api.Plot;
import org.isophase.fft.CrossSpectrum;
import org.isophase.image.Intensities;
import org.isophase.image.Vectors;
import org.isophase.tensor.ComplexTensor;
import org.isophase.tensor.DominantVector;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * The paper's estimate: one line through the phase of each axis's dominant singular vector of Q.
 */
final class PhaseFit {
  private static final List<String> AXES = List.of("i", "j", "k", "t");

  /** Most of the block is noise, so a few times its median magnitude is where signal begins. */
  private static final double NOISE_FLOOR = 3;

  /**
   * In a smooth, clean scan the median is mere leakage from the window, which must not be whitened
   * into signal.
   */
  private static final double LEAKAGE_FLOOR = 0.1;

  private final Shape period;
  private final Map<Integer, PhaseLine> lines = new TreeMap<>();
  private double share = 1;
  private double coherence;

  private PhaseFit(Shape period) {
    this.period = period;
  }

  /**
   * Fits the central block of a cross spectrum that was taken over a period. An axis with one
   * frequency gets no shift.
   */
  static PhaseFit of(ComplexTensor cross, Shape period, boolean weighted, Workers workers) {
    double floor =
        weighted
            ? Math.max(
                NOISE_FLOOR * Intensities.of(cross.magnitude().values()).quantile(0.5),
                LEAKAGE_FLOOR * CrossSpectrum.meanMagnitude(cross))
            : 0;
    ComplexTensor q = CrossSpectrum.whitened(cross, floor);
    PhaseFit fit = new PhaseFit(period);
    List<DominantVector> vectors =
        workers.map(period.rank(), axis -> DominantVector.of(q, axis, workers));
    for (int axis = 0; axis < period.rank(); axis++) {
      if (q.shape().length(axis) > 1) {
        fit.lines.put(axis, PhaseLine.through(vectors.get(axis).vector(), weighted));
        fit.share = Math.min(fit.share, vectors.get(axis).share());
      }
    }
    fit.coherence = fit.coherence(cross, workers);
    return fit;
  }

  /** In voxels. The slope refers to the whole period, not to the block. */
  double[] shift() {
    double[] shift = new double[period.rank()];
    lines.forEach(
        (axis, line) -> shift[axis] = -line.slope() * period.length(axis) / (2 * Math.PI));
    return shift;
  }

  /** The largest standard error of an axis's shift, in voxels. */
  double uncertainty() {
    double worst = 0;
    for (var line : lines.entrySet()) {
      worst =
          Math.max(
              worst, line.getValue().slopeError() * period.length(line.getKey()) / (2 * Math.PI));
    }
    return worst;
  }

  /**
   * How much of the cross spectrum has the phase of the fitted shift: 1 for a clean shift, near 0
   * for unrelated scans.
   */
  double coherence() {
    return coherence;
  }

  Evidence evidence() {
    Plot plot =
        Plot.of(
            "Phase of the dominant singular vectors",
            "frequency (cycles across the overlap)",
            "phase (radians)");
    double residual = 0;
    for (var entry : lines.entrySet()) {
      PhaseLine line = entry.getValue();
      String name = "axis " + AXES.get(entry.getKey());
      plot =
          plot.withPoints(name, line.frequencies(), line.phases())
              .withLine(name, line.frequencies(), Vectors.times(line.frequencies(), line.slope()));
      residual = Math.max(residual, line.residual());
    }
    return Evidence.NONE
        .withFigure("share of the first singular value", share, "")
        .withFigure("phase residual", residual, "rad")
        .withFigure("coherence", coherence, "")
        .withFigure("standard error", uncertainty(), "voxels")
        .withPlot(plot);
  }

  private double coherence(ComplexTensor cross, Workers workers) {
    ComplexTensor sum = cross;
    for (var line : lines.entrySet()) {
      double[] frequencies = line.getValue().frequencies();
      float[] ramp = new float[2 * frequencies.length];
      for (int k = 0; k < frequencies.length; k++) {
        ramp[2 * k] = (float) Math.cos(line.getValue().slope() * frequencies[k]);
        ramp[2 * k + 1] = (float) -Math.sin(line.getValue().slope() * frequencies[k]);
      }
      sum =
          sum.modeProduct(
              line.getKey(), new ComplexTensor(Shape.of(1, frequencies.length), ramp), workers);
    }
    return sum.values()[0]
        / (CrossSpectrum.meanMagnitude(cross) * cross.shape().size() + Double.MIN_NORMAL);
  }
}
