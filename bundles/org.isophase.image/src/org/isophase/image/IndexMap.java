package org.isophase.image;

import java.util.Arrays;
import java.util.Optional;
import org.isophase.image.internal.resample.FieldBands;
import org.isophase.image.internal.resample.FieldPath;
import org.isophase.image.internal.resample.RowBand;
import org.isophase.image.internal.resample.Sampling;
import org.jspecify.annotations.Nullable;

/** Where each voxel of a target grid falls in a source grid, a row at a time. */
final class IndexMap extends Sampling {

  private final Grid target;
  private final Transform targetToSource;
  private final Grid source;
  private final boolean reused;
  private final @Nullable AffineTransform indexToIndex;
  private final @Nullable Detour detour;

  /**
   * The way through a displacement field: into its indices, along its steps, and on to the source.
   */
  record Detour(AffineTransform into, DisplacementField field, AffineTransform onward) {
    FieldPath path() {
      return new FieldPath(
          field.grid().shape(),
          field.steps(),
          into.rows(),
          onward.rows(),
          into.then(onward).rows());
    }
  }

  IndexMap(Grid target, Transform targetToSource, Grid source) {
    this(target, targetToSource, source, false);
  }

  IndexMap(Grid target, Transform targetToSource, Grid source, boolean reused) {
    super(target.shape(), source.shape());
    this.reused = reused;
    this.target = target;
    this.targetToSource = targetToSource;
    this.source = source;
    this.indexToIndex =
        targetToSource instanceof AffineTransform affine
            ? target.indexToPhysical().then(affine).then(source.physicalToIndex())
            : null;
    this.detour =
        targetToSource instanceof DisplacementField field
            ? new Detour(
                target.indexToPhysical().then(field.grid().physicalToIndex()).withDimension(3),
                field,
                field
                    .grid()
                    .indexToPhysical()
                    .then(field.linear())
                    .then(source.physicalToIndex())
                    .withDimension(3))
            : null;
  }

  @Override
  public Optional<double[][]> affine(int dimension) {
    return indexToIndex instanceof AffineTransform affine
        ? Optional.of(affine.withDimension(dimension).rows())
        : Optional.empty();
  }

  @Override
  public Optional<FieldPath> alongAxes() {
    return detour instanceof Detour way && FieldBands.suit(way.into.rows(), target.shape())
        ? Optional.of(way.path())
        : Optional.empty();
  }

  @Override
  protected boolean isReused() {
    return reused;
  }

  @Override
  protected Locator locator() {
    double[] a = new double[target.dimension()];
    if (indexToIndex instanceof AffineTransform affine) {
      return (_, index, indices) -> straight(affine, index, a, indices);
    }
    if (detour instanceof Detour way && alongAxes().isPresent()) {
      return alongAxes(way);
    }
    if (detour instanceof Detour(var into, var field, var onward)) {
      double[] start = new double[3];
      FieldReader reader = field.reader();
      return (_, index, indices) -> {
        straight(into, Arrays.copyOf(index, 3), start, indices);
        reader.displaceEach(indices);
        transform(onward, indices);
      };
    }
    double[] b = new double[a.length];
    return (_, index, indices) -> {
      for (int x = 0; x < indices.length / STRIDE; x++) {
        index[0] = x;
        target.indexToPhysical().apply(index, a);
        targetToSource.apply(a, b);
        source.physicalToIndex().apply(b, a);
        System.arraycopy(a, 0, indices, STRIDE * x, a.length);
      }
    };
  }

  private Locator alongAxes(Detour way) {
    AffineTransform unbent = way.into.then(way.onward);
    // The straight part is added in double precision.
    double[][] nothing = new double[4][4];
    FieldBands[] readers = new FieldBands[target.dimension()];
    Arrays.setAll(readers, axis -> new FieldBands(way.path(), nothing, axis, target.shape()));
    float[][] bends = new float[readers.length][RowBand.capacity(target.shape())];
    double[] start = new double[3];
    return (band, index, indices) -> {
      straight(unbent, Arrays.copyOf(index, 3), start, indices);
      int first = ((int) index[1] - band.firstRow()) * band.length();
      for (int axis = 0; axis < readers.length; axis++) {
        float[] bend = bends[axis];
        if (first == 0) {
          readers[axis].read(band, bend);
        }
        for (int x = 0; x < band.length(); x++) {
          indices[STRIDE * x + axis] += bend[first + x];
        }
      }
    };
  }

  private static void straight(
      AffineTransform affine, double[] index, double[] start, double[] indices) {
    affine.apply(index, start);
    for (int axis = 0; axis < start.length; axis++) {
      step(indices, axis, start[axis], affine.linear(axis, 0));
    }
  }

  /** Applies a transform of three dimensions to a row, in place. */
  static void transform(AffineTransform transform, double[] indices) {
    double[] m = transform.linear();
    double[] b = transform.offset();
    for (int at = 0; at < indices.length; at += STRIDE) {
      double x = indices[at];
      double y = indices[at + 1];
      double z = indices[at + 2];
      indices[at] = b[0] + m[0] * x + m[1] * y + m[2] * z;
      indices[at + 1] = b[1] + m[3] * x + m[4] * y + m[5] * z;
      indices[at + 2] = b[2] + m[6] * x + m[7] * y + m[8] * z;
    }
  }

  private static void step(double[] indices, int axis, double start, double step) {
    double position = start;
    for (int at = axis; at < indices.length; at += STRIDE, position += step) {
      indices[at] = position;
    }
  }
}
