package org.isophase.registration.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.isophase.image.Grid;
import org.isophase.tensor.Shape;

/**
 * The smooth fields over a scan: u(x, y, z) = Σ c(i, j, k)·φᵢ(x)·φⱼ(y)·φₖ(z), with φ₀ = 1, φ₁ a
 * ramp, and φⱼ₊₁ = √2·cos(π·j·x / W). The box W is wider than the scan, so a field need not level
 * off at the border. Immutable.
 */
final class Modes {
  /** The box as a multiple of the scan. */
  private static final double MARGIN = 1.15;

  /** The slope that gives a ramp across the box a mean square of 1. */
  private static final double RAMP = Math.sqrt(12);

  private final double[] centre;
  private final double[] widths;
  private final Shape shape;
  private final double halfWave;
  private final double[] frequencies;

  /** The modes over a grid whose half waves are at least so long. */
  Modes(Grid scan, double halfWave) {

    centre = scan.centre();
    widths = scan.spacings();
    Arrays.setAll(widths, axis -> MARGIN * widths[axis] * scan.shape().length(axis));
    shape =
        Shape.of(Arrays.stream(widths).mapToInt(width -> 2 + (int) (width / halfWave)).toArray());
    this.halfWave = halfWave;
    frequencies = new double[shape.size()];
    Arrays.setAll(frequencies, this::frequency);
  }

  double halfWave() {
    return halfWave;
  }

  /** How many modes there are along each axis. */
  Shape shape() {
    return shape;
  }

  double volume() {
    return Arrays.stream(widths).reduce(1, (a, b) -> a * b);
  }

  /**
   * Of each mode, in half waves for each unit of length. It is 0 for the modes of an affine motion,
   * and NaN for those that are left out: other products with a ramp, and waves that are too short.
   */
  double[] frequencies() {
    return frequencies;
  }

  private double frequency(int mode) {
    int sum = 0;
    double square = 0;
    for (int axis = 0, rest = mode; axis < widths.length; rest /= shape.length(axis++)) {
      int index = rest % shape.length(axis);
      double waves = index == 1 ? Double.NaN : Math.max(0, index - 1) / widths[axis];
      sum += index;
      square += waves * waves;
    }
    if (sum <= 1) {
      return 0;
    }
    return square * halfWave * halfWave <= 1 ? Math.sqrt(square) : Double.NaN;
  }

  /** Amplitudes of other modes over the same scan, as amplitudes of these. */
  float[] adopt(Modes other, float[] amplitudes) {
    float[] own = new float[shape.size()];
    for (int mode = 0; mode < amplitudes.length; mode++) {
      int[] index = other.shape.index(mode);
      boolean held = true;
      for (int axis = 0; axis < index.length; axis++) {
        held &= index[axis] < shape.length(axis);
      }
      if (held) {
        own[shape.offset(index)] = amplitudes[mode];
      }
    }
    return own;
  }

  /** The modes at the nodes of a grid that has the scan's axes. */
  ModeTable at(Grid nodes) {
    double[] middle = nodes.physicalToIndex().apply(centre);
    float[][] flat = {{1}};
    List<ModeTable.Axis> axes =
        new ArrayList<>(Collections.nCopies(3, new ModeTable.Axis(flat, flat)));
    for (int axis = 0; axis < widths.length; axis++) {
      float[][] byNode = new float[nodes.shape().length(axis)][shape.length(axis)];
      float[][] byMode = new float[shape.length(axis)][byNode.length];
      for (int node = 0; node < byNode.length; node++) {
        double place = (node - middle[axis]) * nodes.spacing(axis) / widths[axis];
        for (int mode = 0; mode < byMode.length; mode++) {
          double value =
              mode == 0
                  ? 1
                  : mode == 1
                      ? RAMP * place
                      : Math.sqrt(2) * Math.cos(Math.PI * (mode - 1) * (place + 0.5));
          byNode[node][mode] = (float) value;
          byMode[mode][node] = (float) value;
        }
      }
      axes.set(axis, new ModeTable.Axis(byNode, byMode));
    }
    return new ModeTable(axes, frequencies, widths.length);
  }
}
