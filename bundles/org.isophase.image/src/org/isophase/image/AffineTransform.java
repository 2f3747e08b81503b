package org.isophase.image;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** The mapping x ↦ A·x + b, which covers translations, rigid motions and similarities. */
public final class AffineTransform implements Transform, Serializable {
  private static final long serialVersionUID = 1;

  /** Columns that span less than this share of their box count as dependent. */
  private static final double DEGENERATE = 1e-9;

  private final int n;
  private final double[] linear;
  private final double[] offset;

  private AffineTransform(double[] linear, double[] offset) {
    this.n = offset.length;
    this.linear = linear;
    this.offset = offset;
    if (n == 0 || linear.length != n * n || !finite(linear) || !finite(offset)) {
      throw new IllegalArgumentException(
          "A transform needs a finite square matrix and an offset to match, got "
              + Arrays.toString(linear)
              + " and "
              + Arrays.toString(offset));
    }
  }

  /** Makes a transform from A, row by row, and b. */
  public static AffineTransform of(double[] linear, double[] offset) {
    return new AffineTransform(linear.clone(), offset.clone());
  }

  /** From the matrix's columns, which are the images of the axes. */
  public static AffineTransform ofColumns(double[] offset, double[]... columns) {
    int n = offset.length;
    double[] linear = new double[n * n];
    Arrays.setAll(linear, i -> columns[i % n][i / n]);
    return new AffineTransform(linear, offset.clone());
  }

  /** From a homogeneous matrix, row by row. Its last row may be left out. */
  public static AffineTransform ofRows(int n, double... rows) {
    double[] linear = new double[n * n];
    double[] offset = new double[n];
    Arrays.setAll(linear, i -> rows[i + i / n]);
    Arrays.setAll(offset, row -> rows[row * (n + 1) + n]);
    return new AffineTransform(linear, offset);
  }

  /** The mapping that moves nothing. */
  public static AffineTransform identity(int dimension) {
    return translation(new double[dimension]);
  }

  /** The mapping x ↦ x + shift. */
  public static AffineTransform translation(double... shift) {
    double[] linear = new double[shift.length * shift.length];
    for (int i = 0; i < linear.length; i += shift.length + 1) {
      linear[i] = 1;
    }
    return new AffineTransform(linear, shift.clone());
  }

  /** The mapping that multiplies each coordinate by its factor. */
  public static AffineTransform scaling(double... factors) {
    double[] linear = new double[factors.length * factors.length];
    for (int i = 0; i < factors.length; i++) {
      linear[i * (factors.length + 1)] = factors[i];
    }
    return new AffineTransform(linear, new double[factors.length]);
  }

  @Override
  public int dimension() {
    return n;
  }

  /** An element of A. */
  public double linear(int row, int column) {
    return linear[row * n + Objects.checkIndex(column, n)];
  }

  /** A copy of A, row by row. */
  public double[] linear() {
    return linear.clone();
  }

  /** A copy of b. */
  public double[] offset() {
    return offset.clone();
  }

  /** A column of A: where a unit step along an axis leads. */
  public double[] column(int column) {
    double[] values = new double[n];
    for (int row = 0; row < n; row++) {
      values[row] = linear(row, column);
    }
    return values;
  }

  /** The rows of the homogeneous matrix, the last one (0 … 0 1) included. */
  public double[][] rows() {
    double[][] rows = new double[n + 1][n + 1];
    for (int row = 0; row < n; row++) {
      System.arraycopy(linear, row * n, rows[row], 0, n);
      rows[row][n] = offset[row];
    }
    rows[n][n] = 1;
    return rows;
  }

  @Override
  public void apply(double[] point, double[] result) {
    for (int row = 0; row < n; row++) {
      double sum = offset[row];
      for (int column = 0; column < n; column++) {
        sum += linear[row * n + column] * point[column];
      }
      result[row] = sum;
    }
  }

  /** A·v: the image of a direction, which the offset does not move. */
  public double[] applyToVector(double... vector) {
    return new AffineTransform(linear, new double[n]).apply(vector);
  }

  /** The transform that applies this one first and {@code next} to its result. */
  public AffineTransform then(AffineTransform next) {
    double[] moved = next.apply(offset);
    double[] product = new double[n * n];
    for (int i = 0; i < product.length; i++) {
      for (int k = 0; k < n; k++) {
        product[i] += next.linear[i / n * n + k] * linear[k * n + i % n];
      }
    }
    return new AffineTransform(product, moved);
  }

  /** The transform with this one's A that takes the point {@code from} to the point {@code to}. */
  public AffineTransform taking(double[] from, double[] to) {
    return new AffineTransform(linear, Vectors.minus(to, applyToVector(from)));
  }

  /**
   * The root mean square distance between where this transform and another take the points of a
   * sphere.
   */
  public double distance(AffineTransform other, double[] centre, double radius) {
    return Math.hypot(
        Vectors.distance(apply(centre), other.apply(centre)),
        radius * Vectors.distance(linear, other.linear) / Math.sqrt(n));
  }

  /** The factor by which volumes grow; negative for a mirroring. */
  public double determinant() {
    return CommonOps_DDRM.det(DMatrixRMaj.wrap(n, n, linear));
  }

  /** Whether {@link #inverse} exists. */
  public boolean isInvertible() {
    double box = 1;
    for (int column = 0; column < n; column++) {
      box *= Vectors.length(column(column));
    }
    return Math.abs(determinant()) > DEGENERATE * box;
  }

  /**
   * The transform that undoes this one.
   *
   * @throws ArithmeticException if this one flattens space
   */
  public AffineTransform inverse() {
    DMatrixRMaj inverse = new DMatrixRMaj(n, n);
    if (!isInvertible() || !CommonOps_DDRM.invert(DMatrixRMaj.wrap(n, n, linear), inverse)) {
      throw new ArithmeticException("The transform flattens space and has no inverse: " + this);
    }
    return new AffineTransform(inverse.getData(), offset).taking(offset, new double[n]);
  }

  /**
   * This transform with its last coordinates dropped, or with further ones that it leaves alone.
   */
  public AffineTransform withDimension(int dimension) {
    double[] resized = identity(dimension).linear;
    int shared = Math.min(n, dimension);
    for (int row = 0; row < shared; row++) {
      System.arraycopy(linear, row * n, resized, row * dimension, shared);
    }
    return new AffineTransform(resized, Arrays.copyOf(offset, dimension));
  }

  private static boolean finite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AffineTransform that
        && Arrays.equals(linear, that.linear)
        && Arrays.equals(offset, that.offset);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(linear) + Arrays.hashCode(offset);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(rows());
  }
}
