package org.isophase.method.intensity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.tensor.Kernels;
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

  private final Grid scan;
  private final double[] centre;
  private final double[] widths;
  private final Shape shape;
  private final double halfWave;
  private final double[] frequencies;

  /** The modes over a grid whose half waves are at least so long. */
  Modes(Grid scan, double halfWave) {
    this.scan = scan;
    centre = scan.centre();
    widths = scan.spacings();
    Arrays.setAll(widths, axis -> MARGIN * widths[axis] * scan.shape().length(axis));
    shape =
        Shape.of(Arrays.stream(widths).mapToInt(width -> 2 + (int) (width / halfWave)).toArray());
    this.halfWave = halfWave;
    frequencies = IntStream.range(0, shape.size()).mapToDouble(this::frequency).toArray();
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
    int[] index = shape.index(mode);
    if (Arrays.stream(index).sum() <= 1) {
      return 0;
    }
    double square = 0;
    for (int axis = 0; axis < index.length; axis++) {
      square +=
          index[axis] == 1 ? Double.NaN : Math.pow(Math.max(0, index[axis] - 1) / widths[axis], 2);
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

  /** The amplitudes of the cosines alone. */
  float[] withoutAffine(float[] amplitudes) {
    float[] rest = amplitudes.clone();
    rest[0] = 0;
    for (int axis = 0; axis < widths.length; axis++) {
      rest[shape.stride(axis)] = 0;
    }
    return rest;
  }

  /**
   * The mapping x ↦ x + share·u(x), for the affine modes of a field whose components lie along the
   * scan's axes.
   */
  AffineTransform shifted(float[][] amplitudes, double share) {
    int n = widths.length;
    double[] linear = AffineTransform.identity(n).linear();
    double[] offset = new double[n];
    for (int row = 0; row < n; row++) {
      offset[row] = share * amplitudes[row][0];
      for (int column = 0; column < n; column++) {
        linear[row * n + column] +=
            share * RAMP * amplitudes[row][shape.stride(column)] / widths[column];
      }
    }
    AffineTransform toAxes =
        scan.physicalToIndex()
            .then(AffineTransform.scaling(scan.spacings()))
            .taking(centre, new double[n]);
    return toAxes.then(AffineTransform.of(linear, offset)).then(toAxes.inverse());
  }

  /** The modes at the nodes of a grid that has the scan's axes. */
  Table at(Grid nodes) {
    double[] middle = nodes.physicalToIndex().apply(centre);
    List<float[][]> forth = new ArrayList<>();
    List<float[][]> back = new ArrayList<>();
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
      forth.add(byNode);
      back.add(byMode);
    }
    return new Table(forth, back);
  }

  /** The matrix Φ of the modes' values at some nodes: for each axis, by node and by mode. */
  record Table(List<float[][]> byNode, List<float[][]> byMode) {
    /** Φ·c: a field's values at the nodes. */
    float[] synthesise(float[] amplitudes) {
      float[] values = alongRows(amplitudes, byMode.getFirst());
      for (int axis = 1, stride = byNode.getFirst().length;
          axis < byNode.size();
          stride *= byNode.get(axis++).length) {
        values = acrossRows(values, stride, byNode.get(axis));
      }
      return values;
    }

    /** Φᵀ·g: the force on each mode, of forces at the nodes. */
    float[] analyse(float[] forces) {
      float[] values = forces;
      for (int axis = byNode.size() - 1, stride = forces.length; axis > 0; axis--) {
        stride /= byNode.get(axis).length;
        values = acrossRows(values, stride, byMode.get(axis));
      }
      return alongRows(values, byNode.getFirst());
    }

    /** Each row of values weighs the rows of a matrix. */
    private static float[] alongRows(float[] in, float[][] matrix) {
      int length = matrix[0].length;
      float[] flat = new float[matrix.length * length];
      for (int row = 0; row < matrix.length; row++) {
        System.arraycopy(matrix[row], 0, flat, row * length, length);
      }
      float[] weights = new float[matrix.length];
      float[] out = new float[in.length / weights.length * length];
      for (int row = 0; row * length < out.length; row++) {
        System.arraycopy(in, row * weights.length, weights, 0, weights.length);
        Kernels.combine(flat, 0, length, weights, out, row * length, length);
      }
      return out;
    }

    /** Each row of a matrix weighs runs of values that lie a stride apart. */
    private static float[] acrossRows(float[] in, int stride, float[][] matrix) {
      int block = stride * matrix[0].length;
      float[] out = new float[in.length / block * matrix.length * stride];
      for (int run = 0; run * stride < out.length; run++) {
        Kernels.combine(
            in,
            run / matrix.length * block,
            stride,
            matrix[run % matrix.length],
            out,
            run * stride,
            stride);
      }
      return out;
    }
  }
}
