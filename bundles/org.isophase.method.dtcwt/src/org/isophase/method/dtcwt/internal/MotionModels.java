package org.isophase.method.dtcwt.internal;

import java.util.Arrays;
import java.util.List;
import org.isophase.image.AffineTransform;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/** Turns constraints into a motion: one affine map for the whole scan, or one for each locality. */
final class MotionModels {
  /**
   * The share of the global constraints in every locality, which steadies those without features
   * (equation 26). By equation 29, its square is about a thousandth.
   */
  private static final float GLOBAL_SHARE = 0.03f;

  private MotionModels() {}

  static AffineTransform global(Constraints constraints) {
    Grid grid = constraints.grid();
    int n = grid.dimension();
    double[] middle = grid.physicalToIndex().apply(grid.centre());
    float[][] p = new float[n + 1][grid.shape().size()];
    Arrays.fill(p[0], 1);
    for (int axis = 0; axis < n; axis++) {
      for (int i = 0; i < p[0].length; i++) {
        p[axis + 1][i] =
            (float) (i / grid.shape().stride(axis) % grid.shape().length(axis) - middle[axis]);
      }
    }

    double[] a =
        new AffineFit(n)
            .solve(
                (row, column, i, j) -> {
                  float[] element = constraints.element(row, column);
                  double sum = 0;
                  for (int k = 0; k < element.length; k++) {
                    sum += element[k] * p[i][k] * p[j][k];
                  }
                  return sum;
                });
    double[] linear = AffineTransform.identity(n).linear();
    Arrays.setAll(linear, i -> linear[i] + a[n * (1 + i % n) + i / n]);
    AffineTransform inSteps =
        AffineTransform.of(linear, new double[n]).taking(middle, Vectors.plus(middle, a));
    // Few or one-sided constraints can ask for a collapse, which no phase could have shown.
    return inSteps.determinant() > 0.5 && inSteps.determinant() < 2
        ? grid.physicalToIndex().then(inSteps).then(grid.indexToPhysical())
        : AffineTransform.identity(n);
  }

  /**
   * The motion at each locality's centre. The localities are triangles of a half-width, in cubes.
   */
  static DisplacementField local(Constraints constraints, double halfWidth, Workers workers) {
    Grid grid = constraints.grid();
    int n = grid.dimension();
    List<float[][]> moments =
        workers.map(
            (n + 1) * (n + 1),
            k -> {
              int row = k / (n + 1);
              int column = k % (n + 1);
              return row > column || row == n
                  ? new float[0][]
                  : moments(
                      steadied(constraints.element(row, column)),
                      grid.shape(),
                      halfWidth,
                      column < n ? 2 : 1);
            });
    float[][][] table = moments.toArray(new float[0][][]);
    float[][] steps = new float[n][grid.shape().size()];
    workers.forRanges(
        grid.shape().size(),
        256,
        (from, to) -> {
          AffineFit fit = new AffineFit(n);
          for (int locality = from; locality < to; locality++) {
            int at = locality;
            double[] a =
                fit.solve(
                    (row, column, i, j) ->
                        table[Math.min(row, column) * (n + 1) + Math.max(row, column)][4 * i + j][
                            at]);
            // A phase cannot tell motions of more than about a coefficient.
            double scale =
                1
                    / Math.max(
                        1, Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[n - 1] * a[n - 1] * (n - 2)));
            for (int axis = 0; axis < n; axis++) {
              steps[axis][at] = (float) (scale * a[axis]);
            }
          }
        });
    return new DisplacementField(grid, steps, AffineTransform.identity(n));
  }

  private static float[] steadied(float[] element) {
    double sum = Constraints.sum(element);
    float[] steadied = element.clone();
    for (int i = 0; i < steadied.length; i++) {
      steadied[i] += GLOBAL_SHARE * (float) (sum / element.length);
    }
    return steadied;
  }

  /**
   * The weighted sums of an element times p(i)·p(j), at 4·i + j for i ≤ j, up to a degree. Each is
   * a separable filter.
   */
  private static float[][] moments(float[] element, Shape shape, double halfWidth, int degree) {
    int n = shape.rank();
    float[][] moments = new float[16][];
    for (int i = 0; i <= (degree == 1 ? 0 : n); i++) {
      for (int j = i; j <= n; j++) {
        float[] values = element;
        for (int axis = 0; axis < n; axis++) {
          values =
              filtered(
                  values,
                  shape,
                  axis,
                  halfWidth,
                  (i == axis + 1 ? 1 : 0) + (j == axis + 1 ? 1 : 0));
        }
        moments[4 * i + j] = values;
      }
    }
    return moments;
  }

  private static float[] filtered(float[] in, Shape shape, int axis, double halfWidth, int power) {
    int stride = shape.stride(axis);
    int block = stride * shape.length(axis);
    int reach = Math.min(shape.length(axis) - 1, (int) Math.ceil(halfWidth) - 1);
    float[] out = new float[in.length];
    for (int offset = -reach; offset <= reach; offset++) {
      float weight = (float) ((1 - Math.abs(offset) / halfWidth) * Math.pow(offset, power));
      int shift = offset * stride;
      for (int first = 0; first < in.length; first += block) {
        for (int i = first + Math.max(0, -shift); i < first + block - Math.max(0, shift); i++) {
          out[i] += weight * in[i + shift];
        }
      }
    }
    return out;
  }
}
