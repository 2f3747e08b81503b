package org.isophase.registration.model;

import java.util.Arrays;
import java.util.List;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/**
 * The matrix Φ of the values of {@link Modes} at some nodes, which it applies axis by axis to all
 * components of a field. A plane is a volume of one slice with one mode across it. An instance
 * serves one caller at a time.
 */
final class ModeTable {
  /** So many modes along z go through the other axes side by side, which makes long rows. */
  private static final int ABREAST = 6;

  private final Axis x;
  private final Axis y;
  private final Axis z;
  private final int slice;

  /** How many modes along x are in use for each pair of the others; short waves are left out. */
  private final int[] used;

  /** For each component and each mode along z, a slice of nodes. */
  private final float[][] layers;

  /** The values along one axis, both ways round. */
  record Axis(float[][] byNode, float[][] byMode) {
    int nodes() {
      return byNode.length;
    }

    int modes() {
      return byMode.length;
    }
  }

  /** The matrices along x in one piece, as the kernel wants them. */
  private final float[] flatByMode;

  private final float[] flatByNode;

  /** Takes three axes, and the frequencies that tell which modes are left out. */
  ModeTable(List<Axis> axes, double[] frequencies, int components) {
    x = axes.get(0);
    y = axes.get(1);
    z = axes.get(2);
    slice = x.nodes() * y.nodes();
    used = new int[y.modes() * z.modes()];
    for (int mode = 0; mode < frequencies.length; mode++) {
      if (!Double.isNaN(frequencies[mode])) {
        used[mode / x.modes()] = mode % x.modes() + 1;
      }
    }
    layers = new float[components][z.modes() * slice];
    flatByMode = flat(x.byMode);
    flatByNode = flat(x.byNode);
  }

  /** Φ·c: writes a field's values at the nodes. */
  void synthesise(float[][] amplitudes, float[][] values, Workers workers) {
    synthesise(amplitudes, values, (_, _) -> {}, workers);
  }

  /** The same, handing on each slice of all components while it is in the cache. */
  void synthesise(float[][] amplitudes, float[][] values, Workers.RangeTask then, Workers workers) {
    int n = layers.length;
    workers.forEach(
        n * Math.ceilDiv(z.modes(), ABREAST),
        task -> spread(amplitudes[task % n], task / n * ABREAST, layers[task % n]));
    workers.forEach(
        z.nodes(),
        node -> {
          for (int part = 0; part < n; part++) {
            Kernels.combine(
                layers[part], 0, slice, z.byNode[node], values[part], node * slice, slice);
          }
          then.run(node * slice, (node + 1) * slice);
        });
  }

  /** Φᵀ·g: the force on each mode that is in use, of forces at the nodes. */
  float[][] analyse(float[][] forces, Workers workers) {
    int n = layers.length;
    float[][] pulls = new float[n][x.modes() * used.length];
    workers.forEach(
        n * Math.ceilDiv(z.modes(), ABREAST),
        task -> gather(forces[task % n], task / n * ABREAST, layers[task % n], pulls[task % n]));
    return pulls;
  }

  /** Makes the layers of some modes along z, from a first on. */
  private void spread(float[] amplitudes, int first, float[] layer) {
    int nx = x.nodes();
    int count = Math.min(ABREAST, z.modes() - first);
    int rows = rowsInUse(first, count);
    int width = count * nx;
    float[] lines = new float[rows * width];
    for (int k = 0; k < count; k++) {
      for (int j = 0, row = (first + k) * y.modes(); j < rows; j++, row++) {
        if (used[row] > 0) {
          float[] weights =
              Arrays.copyOfRange(amplitudes, row * x.modes(), row * x.modes() + used[row]);
          Kernels.combine(flatByMode, 0, nx, weights, lines, j * width + k * nx, nx);
        }
      }
    }
    float[] weights = new float[rows];
    float[] line = new float[width];
    for (int node = 0; node < y.nodes(); node++) {
      System.arraycopy(y.byNode[node], 0, weights, 0, rows);
      Kernels.combine(lines, 0, width, weights, line, 0, width);
      for (int k = 0; k < count; k++) {
        System.arraycopy(line, k * nx, layer, (first + k) * slice + node * nx, nx);
      }
    }
  }

  /** The same the other way round. The modes' layers hold their rows side by side. */
  private void gather(float[] forces, int first, float[] layer, float[] pulls) {
    int nx = x.nodes();
    int count = Math.min(ABREAST, z.modes() - first);
    int width = count * nx;
    float[] plane = new float[slice];
    for (int k = 0; k < count; k++) {
      Kernels.combine(forces, 0, slice, z.byMode[first + k], plane, 0, slice);
      for (int node = 0; node < y.nodes(); node++) {
        System.arraycopy(plane, node * nx, layer, first * slice + node * width + k * nx, nx);
      }
    }
    float[] lines = new float[width];
    float[] line = new float[nx];
    for (int j = rowsInUse(first, count) - 1; j >= 0; j--) {
      Kernels.combine(layer, first * slice, width, y.byMode[j], lines, 0, width);
      for (int k = 0, row = first * y.modes() + j; k < count; k++, row += y.modes()) {
        System.arraycopy(lines, k * nx, line, 0, nx);
        Kernels.combine(flatByNode, 0, x.modes(), line, pulls, row * x.modes(), used[row]);
      }
    }
  }

  /** How many modes along y are in use with any of some modes along z. */
  private int rowsInUse(int first, int count) {
    int rows = 0;
    for (int row = first * y.modes(); row < (first + count) * y.modes(); row++) {
      rows = used[row] > 0 ? Math.max(rows, row % y.modes() + 1) : rows;
    }
    return rows;
  }

  private static float[] flat(float[][] matrix) {
    int length = matrix[0].length;
    float[] flat = new float[matrix.length * length];
    for (int row = 0; row < matrix.length; row++) {
      System.arraycopy(matrix[row], 0, flat, row * length, length);
    }
    return flat;
  }
}
