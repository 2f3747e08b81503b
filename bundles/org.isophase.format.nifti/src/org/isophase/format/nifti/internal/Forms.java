package org.isophase.format.nifti.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.image.metadata.ReferenceSpace;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;

/** Converts between a header's qform and sform, which are RAS, and a grid in LPS millimetres. */
final class Forms {

  /**
   * A quaternion in single precision is good to about this share of the image's size near a half
   * turn.
   */
  private static final double FORMS_AGREE = 2e-3;

  private static final double ORTHOGONAL = 1e-4;

  private Forms() {}

  /** The sform if it is set, else the qform, else the voxel sizes alone. */
  static Grid read(Header header, Shape shape, Path file, FormatContext context)
      throws InputException {
    if (header.isAnalyze()) {
      return analyze(header, shape, file, context);
    }
    double millimetres =
        switch ((int) header.get(Field.XYZT_UNITS) & 7) {
          case 1 -> 1000;
          case 3 -> 0.001;
          default -> 1;
        };
    AffineTransform unit = AffineTransform.scaling(millimetres, millimetres, millimetres);
    boolean hasSform = header.get(Field.SFORM_CODE) > 0;
    boolean hasQform = header.get(Field.QFORM_CODE) > 0;
    if (!hasSform && !hasQform) {
      context.warn(
          file,
          "the header gives no orientation, so the axes are taken to point left, back and up");
      return grid(shape, AffineTransform.scaling(spacings(header)).linear(), new double[3], unit)
          .map(Grid::withoutOrientation)
          .orElseThrow(() -> broken(file));
    }
    Optional<Grid> sform = hasSform ? sform(header, shape, unit.then(Space.RAS)) : Optional.empty();
    Optional<Grid> qform = hasQform ? qform(header, shape, unit.then(Space.RAS)) : Optional.empty();
    if (sform.isPresent() && qform.isPresent()) {
      compare(sform.get(), qform.get(), file, context);
    } else if (hasSform && qform.isPresent()) {
      context.warn(file, "the sform is flat or not a number, so the qform is used");
    }
    int code = (int) header.get(sform.isPresent() ? Field.SFORM_CODE : Field.QFORM_CODE);
    ReferenceSpace[] spaces = ReferenceSpace.values();
    return sform
        .or(() -> qform)
        .orElseThrow(() -> broken(file))
        .in(spaces[code <= spaces.length ? code - 1 : 0]);
  }

  /** Whether two axes are further from a right angle than a qform, or ITK, allows. */
  static boolean isSheared(Grid grid) {
    AffineTransform place = grid.withDimension(3).indexToPhysical();
    return IntStream.range(0, 3)
        .anyMatch(
            axis ->
                Math.abs(
                        Vectors.dot(
                            Vectors.unit(place.column(axis)),
                            Vectors.unit(place.column((axis + 1) % 3))))
                    > ORTHOGONAL);
  }

  /** Sets the sform, and the qform unless the axes are sheared. */
  static void write(Header header, Grid grid, double frameSeconds) {
    AffineTransform ras = grid.indexToPhysical().then(Space.RAS);
    double[] spacings = grid.spacings();
    double handedness = Math.signum(ras.determinant());
    header.set(
        Field.PIXDIM, handedness, spacings[0], spacings[1], spacings[2], frameSeconds, 1, 1, 1);
    header.set(Field.SFORM_CODE, grid.space().ordinal() + 1);
    header.set(
        Field.SROW, Arrays.stream(ras.rows()).limit(3).flatMapToDouble(Arrays::stream).toArray());
    AffineTransform turn =
        AffineTransform.scaling(1 / spacings[0], 1 / spacings[1], handedness / spacings[2])
            .then(ras);
    if (isSheared(grid)) {
      return;
    }
    double[] q = Rotations.quaternion(turn);
    double[] origin = ras.offset();
    header.set(Field.QFORM_CODE, grid.space().ordinal() + 1);
    header.set(Field.QUATERN, q[1], q[2], q[3], origin[0], origin[1], origin[2]);
  }

  /**
   * As SPM and FSL read it: radiological order, about the voxel that SPM names or else the middle.
   */
  private static Grid analyze(Header header, Shape shape, Path file, FormatContext context)
      throws InputException {
    context.warn(
        file, "Analyze gives no orientation, so the axes are taken to point left, forward and up");
    double[] origin =
        IntStream.range(0, 3).mapToDouble(axis -> header.get(Field.ORIGINATOR, axis) - 1).toArray();
    boolean named =
        Arrays.stream(origin).anyMatch(index -> index != -1)
            && IntStream.range(0, 3)
                .allMatch(axis -> Math.abs(origin[axis]) < 2 * shape.length(axis));
    AffineTransform placement =
        AffineTransform.scaling(spacings(header))
            .taking(named ? origin : Grid.of(shape.lengths()).centre(), new double[3]);
    return grid(shape, placement.linear(), placement.offset(), AffineTransform.scaling(1, -1, 1))
        .orElseThrow(() -> broken(file));
  }

  private static InputException broken(Path file) {
    return new InputException(
        file,
        "the header's geometry is flat or not a number",
        "convert the scan again from its source");
  }

  private static void compare(Grid sform, Grid qform, Path file, FormatContext context) {
    List<double[]> corners = sform.corners();
    double apart = 0;
    for (int i = 0; i < corners.size(); i++) {
      apart = Math.max(apart, Vectors.distance(corners.get(i), qform.corners().get(i)));
    }
    if (apart > FORMS_AGREE * Vectors.distance(corners.getFirst(), corners.getLast())) {
      context.warn(
          file,
          String.format(
              Locale.ROOT,
              "the qform and the sform place the image up to %.3g mm apart; the sform is used",
              apart));
    }
  }

  private static Optional<Grid> sform(Header header, Shape shape, AffineTransform toLps) {
    double[] linear = new double[9];
    double[] offset = new double[3];
    Arrays.setAll(linear, i -> header.get(Field.SROW, i / 3 * 4 + i % 3));
    Arrays.setAll(offset, row -> header.get(Field.SROW, row * 4 + 3));
    if (shape.length(2) == 1 && linear[2] == 0 && linear[5] == 0 && linear[8] == 0) {
      // Writers of single slices often leave the third column empty.
      double[] normal =
          Vectors.unit(
              Vectors.cross(
                  new double[] {linear[0], linear[3], linear[6]},
                  new double[] {linear[1], linear[4], linear[7]}));
      for (int row = 0; row < 3; row++) {
        linear[3 * row + 2] = normal[row];
      }
    }
    return grid(shape, linear, offset, toLps);
  }

  private static Optional<Grid> qform(Header header, Shape shape, AffineTransform toLps) {
    double[] q = new double[6];
    Arrays.setAll(q, i -> header.get(Field.QUATERN, i));
    double rest = 1 - q[0] * q[0] - q[1] * q[1] - q[2] * q[2];
    if (!Double.isFinite(rest)) {
      return Optional.empty();
    }
    // As in the reference library, what rounding leaves of a half turn's zero is dropped.
    double[] linear =
        Rotations.ofQuaternion(rest < 1e-7 ? 0 : Math.sqrt(rest), q[0], q[1], q[2]).linear();
    double[] spacings = spacings(header);
    spacings[2] *= header.get(Field.PIXDIM, 0) < 0 ? -1 : 1;
    Arrays.setAll(linear, i -> linear[i] * spacings[i % 3]);
    return grid(shape, linear, Arrays.copyOfRange(q, 3, 6), toLps);
  }

  private static double[] spacings(Header header) {
    double[] spacings = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double stored = Math.abs(header.get(Field.PIXDIM, axis + 1));
      spacings[axis] = stored > 0 && Double.isFinite(stored) ? stored : 1;
    }
    return spacings;
  }

  private static Optional<Grid> grid(
      Shape shape, double[] linear, double[] offset, AffineTransform toLps) {
    try {
      return Optional.of(new Grid(shape, AffineTransform.of(linear, offset).then(toLps)));
    } catch (IllegalArgumentException | ArithmeticException _) {
      return Optional.empty();
    }
  }
}
