package org.isophase.image;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.isophase.image.metadata.GradientTable;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * Turns vectors and tensors. A vector points along the tissue that it pointed along, and keeps its
 * length. A tensor keeps its eigenvalues, and turns by the preservation of principal direction
 * (Alexander et al. 2001).
 */
public final class Reorientation {
  /** The channel of each element of a tensor, row by row. */
  private static final int[] CHANNEL = {0, 1, 3, 1, 2, 4, 3, 4, 5};

  /** A deformation's mean is taken over so many places along each axis. */
  private static final int PLACES = 5;

  private Reorientation() {}

  /** Takes components along a grid's axes to LPS. It is orthogonal even if the grid is sheared. */
  public static AffineTransform axesToLps(Grid grid) {
    Grid space = grid.withDimension(3);
    double[] unit = Arrays.stream(space.spacings()).map(spacing -> 1 / spacing).toArray();
    return Rotations.nearestOrthogonal(AffineTransform.scaling(unit).then(space.indexToPhysical()));
  }

  /** The same for FSL's components, whose first axis is reversed if the grid is right-handed. */
  public static AffineTransform fslToLps(Grid grid) {
    AffineTransform axes = axesToLps(grid);
    return AffineTransform.scaling(axes.determinant() > 0 ? -1 : 1, 1, 1).then(axes);
  }

  /** An image whose vectors or tensors have all gone through one linear map. */
  public static Image mapped(Image image, AffineTransform change, Workers workers) {
    double[] matrix = change.withDimension(3).linear();
    return Arrays.equals(matrix, AffineTransform.identity(3).linear())
        ? image
        : mapped(image, _ -> matrix, workers);
  }

  /** A table with every direction taken through the linear part of a transform. */
  public static GradientTable mapped(GradientTable table, AffineTransform change) {
    return new GradientTable(
        table.directions().stream().map(change::applyToVector).toList(), table.bValues());
  }

  /**
   * The table of a series that was resampled onto a grid, through a transform for each frame. The
   * scanner's gradient stayed where it was while the head turned, so it goes back through that turn
   * with the frame. One direction serves a whole frame, so a deformation gives its mean turn.
   */
  public static GradientTable turned(
      GradientTable table, IntFunction<Transform> targetToSource, LargeGrid target) {
    return new GradientTable(
        IntStream.range(0, table.size())
            .mapToObj(
                k ->
                    meanTurn(targetToSource.apply(k), target)
                        .applyToVector(table.directions().get(k)))
            .toList(),
        table.bValues());
  }

  /** Turns the values of an image that has just been read through a transform. */
  static Image afterResampling(Image image, Transform targetToSource, Workers workers) {
    if (targetToSource instanceof AffineTransform affine) {
      double[] back = adjugate(affine.withDimension(3));
      return mapped(image, _ -> back, workers);
    }
    Grid grid = image.grid();
    double step = grid.leastSpacing() / 2;
    return mapped(
        image,
        voxel -> adjugate(Jacobian.at(targetToSource, grid.point(voxel), step).withDimension(3)),
        workers);
  }

  /** The orthogonal map that takes the source's directions to the target's, on average. */
  private static AffineTransform meanTurn(Transform targetToSource, LargeGrid target) {
    AffineTransform mean = meanDerivative(targetToSource, target).withDimension(3);
    return mean.isInvertible()
        ? Rotations.nearestOrthogonal(mean).inverse()
        : AffineTransform.identity(3);
  }

  /** A transform's Jacobian matrix, averaged over a grid. */
  static AffineTransform meanDerivative(Transform transform, LargeGrid grid) {
    if (transform instanceof AffineTransform affine) {
      return affine;
    }
    int n = transform.dimension();
    AffineTransform place = grid.indexToPhysical().withDimension(n);
    Shape lattice = Shape.of(IntStream.range(0, n).map(_ -> PLACES).toArray());
    double[] sum = new double[n * n];
    double[] index = new double[n];
    for (int i = 0; i < lattice.size(); i++) {
      int[] node = lattice.index(i);
      Arrays.setAll(index, a -> (grid.region().length(a) - 1) * (node[a] + 1.0) / (PLACES + 1));
      sum = Vectors.plus(sum, Jacobian.at(transform, place.apply(index), grid.spacing(0)).linear());
    }
    return AffineTransform.of(Vectors.times(sum, 1.0 / lattice.size()), new double[n]);
  }

  /** An image in floating point and without scaling, as turned values need. */
  static Image inFloats(Image image, Workers workers) {
    return image.type().isInteger() || image.isScaled() ? image.inFloats(workers) : image;
  }

  /** The inverse times a positive factor, which exists even where a deformation folds. */
  private static double[] adjugate(AffineTransform map) {
    double[] matrix = new double[9];
    for (int row = 0; row < 3; row++) {
      double[] normal = Vectors.cross(map.column((row + 1) % 3), map.column((row + 2) % 3));
      System.arraycopy(normal, 0, matrix, 3 * row, 3);
    }
    return Vectors.times(matrix, times(matrix, map.column(0))[0] < 0 ? -1 : 1);
  }

  private static Image mapped(Image stored, IntFunction<double[]> changeAt, Workers workers) {
    Image image = inFloats(stored, workers);
    int voxels = image.grid().shape().size();
    int channels = image.channelCount();
    List<Samples> planes =
        image.planes().stream().map(_ -> Samples.zeros(image.type(), voxels)).toList();
    boolean tensors = image.meaning() == Meaning.TENSORS;
    workers.forRanges(
        voxels,
        500,
        (from, to) -> {
          double[] value = new double[tensors ? 6 : 3];
          for (int voxel = from; voxel < to; voxel++) {
            for (int frame = 0; frame < image.frames(); frame++) {
              for (int channel = 0; channel < channels; channel++) {
                value[channel] = image.plane(channel, frame).get(voxel);
              }
              double length = Vectors.length(value);
              double[] turned =
                  !(length > 0 && Double.isFinite(length))
                      ? value
                      : tensors
                          ? tensor(value, changeAt.apply(voxel))
                          : vector(value, length, changeAt.apply(voxel));
              for (int channel = 0; channel < channels; channel++) {
                planes.get(channel * image.frames() + frame).set(voxel, turned[channel]);
              }
            }
          }
        });
    return image.withPlanes(image.grid(), image.frames(), planes);
  }

  private static double[] vector(double[] value, double length, double[] change) {
    double[] moved = times(change, value);
    double now = Vectors.length(moved);
    return now > 0 ? Vectors.times(moved, length / now) : value;
  }

  private static double[] tensor(double[] value, double[] change) {
    var matrix = new DMatrixRMaj(3, 3);
    Arrays.setAll(matrix.getData(), i -> value[CHANNEL[i]]);
    double[] turned = new double[6];
    double squared = Vectors.dot(change, change) / 3;
    if (isSimilarity(change, squared)) {
      for (int i = 0; i < 9; i++) {
        double[] row = Arrays.copyOfRange(change, i / 3 * 3, i / 3 * 3 + 3);
        turned[CHANNEL[i]] = times(change, times(matrix.getData(), row))[i % 3] / squared;
      }
      return turned;
    }
    var eigen = DecompositionFactory_DDRM.eig(3, true, true);
    if (!eigen.decompose(matrix)) {
      return value;
    }
    Integer[] order = {0, 1, 2};
    Arrays.sort(order, Comparator.comparingDouble((Integer k) -> -eigen.getEigenvalue(k).real));
    double[] first = Vectors.unit(times(change, eigen.getEigenVector(order[0]).getData()));
    double[] second = times(change, eigen.getEigenVector(order[1]).getData());
    double[] third = Vectors.unit(Vectors.cross(first, second));
    double[][] axes = {first, Vectors.cross(third, first), third};
    for (int k = 0; k < 3; k++) {
      double size = eigen.getEigenvalue(order[k]).real;
      for (int row = 0; row < 3; row++) {
        for (int column = 0; column <= row; column++) {
          turned[CHANNEL[3 * row + column]] += size * axes[k][row] * axes[k][column];
        }
      }
    }
    return Double.isFinite(turned[0]) ? turned : value;
  }

  /** A turn needs no eigenvectors, and a change of sign then keeps every bit. */
  private static boolean isSimilarity(double[] m, double squared) {
    double worst = 0;
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b <= a; b++) {
        double dot = m[a] * m[b] + m[3 + a] * m[3 + b] + m[6 + a] * m[6 + b];
        worst = Math.max(worst, Math.abs(dot - (a == b ? squared : 0)));
      }
    }
    return worst < 1e-9 * squared;
  }

  private static double[] times(double[] m, double[] v) {
    return new double[] {
      m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
      m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
      m[6] * v[0] + m[7] * v[1] + m[8] * v[2]
    };
  }
}
