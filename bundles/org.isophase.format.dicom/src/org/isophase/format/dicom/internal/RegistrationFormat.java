package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Region;
import org.isophase.image.Samples;
import org.isophase.image.Transform;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.isophase.io.NamedFormat;
import org.isophase.io.Numbers;
import org.isophase.io.Offsets;
import org.isophase.io.Space;
import org.isophase.tensor.Shape;
import org.osgi.service.component.annotations.Component;

/** DICOM's spatial registrations: rigid or affine (part 3, C.20.2), and deformable (C.20.3). */
@Component(name = "org.isophase.format.dicom.registration")
public final class RegistrationFormat extends NamedFormat implements TransformFormat {
  /** Makes the service. */
  public RegistrationFormat() {
    super("DICOM spatial registration", List.of("dicom"), ".dcm");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return holds(head);
  }

  static boolean holds(byte[] head) {
    return SopClass.SPATIAL_REGISTRATION.begins(head)
        || SopClass.DEFORMABLE_REGISTRATION.begins(head);
  }

  /** The object's own frame of reference is the fixed one. */
  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    return Damage.guard(
        file,
        () -> {
          Dataset data = DicomFile.whole(file);
          if (SopClass.DEFORMABLE_REGISTRATION.isOf(data)) {
            List<Dataset> items = data.items(Tag.DEFORMABLE_REGISTRATIONS);
            List<Dataset> deformed =
                items.stream().filter(item -> !item.items(Tag.DEFORMATION_GRID).isEmpty()).toList();
            return deformation(
                moving(
                    deformed.size() == 1 ? deformed : items,
                    Tag.SOURCE_FRAME_OF_REFERENCE,
                    data,
                    context),
                file,
                context);
          }
          // Its matrices lead from the moving frame to the fixed one, and the first acts first.
          AffineTransform toFixed = AffineTransform.identity(3);
          List<Dataset> matrices =
              moving(data.items(Tag.REGISTRATIONS), Tag.FRAME_OF_REFERENCE, data, context)
                  .item(Tag.MATRIX_REGISTRATION)
                  .items(Tag.MATRICES);
          for (Dataset item : matrices) {
            toFixed = toFixed.then(matrix(item));
          }
          Damage.unless(
              !matrices.isEmpty() && toFixed.isInvertible(), "its matrix is missing or flat");
          return toFixed.inverse();
        });
  }

  /** The item for another frame than the object's own; of several, that of the moving series. */
  private static Dataset moving(List<Dataset> items, Tag frame, Dataset data, FormatContext context)
      throws IOException, InputException {
    List<Dataset> others =
        items.stream()
            .filter(item -> !item.text(frame).equals(data.text(Tag.FRAME_OF_REFERENCE)))
            .toList();
    // Two series of one frame are told apart by the matrix of the fixed one, which does nothing.
    List<Dataset> candidates =
        !others.isEmpty() || items.size() < 2
            ? others.isEmpty() ? items : others
            : items.stream()
                .sorted(Comparator.comparing(RegistrationFormat::isIdentity))
                .limit(1)
                .toList();
    if (candidates.size() > 1) {
      String wanted =
          ReferencedSeries.of(context.provenance().moving(), context)
              .map(ReferencedSeries::frameOfReference)
              .orElse("");
      return candidates.stream()
          .filter(item -> item.text(frame).equals(wanted))
          .findFirst()
          .orElseThrow(
              () ->
                  new Damage(
                      "it registers " + candidates.size() + " frames of reference",
                      Remedy.of("convert it, and name the series that is meant").with("moving")));
    }
    Damage.unless(!candidates.isEmpty(), "it holds no registration");
    return candidates.getFirst();
  }

  private static boolean isIdentity(Dataset item) {
    return item.item(Tag.MATRIX_REGISTRATION).items(Tag.MATRICES).stream()
        .allMatch(
            entry -> matrix(entry).distance(AffineTransform.identity(3), new double[3], 1) < 1e-9);
  }

  private static AffineTransform matrix(Dataset item) {
    double[] rows = item.numbers(Tag.MATRIX);
    Damage.unless(
        rows.length == 16
            && Vectors.distance(Arrays.copyOfRange(rows, 12, 16), new double[] {0, 0, 0, 1}) < 1e-6,
        "a matrix is not an affine one of 4 by 4 numbers");
    return AffineTransform.ofRows(3, rows);
  }

  private static AffineTransform matrixIn(Dataset item, Tag sequence) {
    return item.items(sequence).isEmpty()
        ? AffineTransform.identity(3)
        : matrix(item.item(sequence));
  }

  /** A fixed point x of the grid goes to post(pre(x) + offset). */
  private static Transform deformation(Dataset item, Path file, FormatContext context)
      throws InputException {
    AffineTransform post = matrixIn(item, Tag.POST_DEFORMATION);
    AffineTransform linear = matrixIn(item, Tag.PRE_DEFORMATION).then(post);
    if (item.items(Tag.DEFORMATION_GRID).isEmpty()) {
      return linear;
    }
    Dataset stored = item.item(Tag.DEFORMATION_GRID);
    int[] size = Numbers.counts(stored.numbers(Tag.GRID_DIMENSIONS));
    double[] cosines = stored.numbers(Tag.ORIENTATION);
    ByteBuffer vectors = stored.bytes(Tag.GRID_VECTORS).orElse(ByteBuffer.allocate(0));
    Damage.unless(
        size.length == 3
            && cosines.length == 6
            && stored.numbers(Tag.POSITION).length == 3
            && 3.0 * Float.BYTES * Region.of(size).voxels() == vectors.remaining(),
        "its vectors do not fit their grid");
    context.checkSize(file, Region.of(size).voxels(), 9, PixelType.FLOAT32);
    double[] directions = Arrays.copyOf(cosines, 9);
    System.arraycopy(
        Vectors.cross(Arrays.copyOf(cosines, 3), Arrays.copyOfRange(cosines, 3, 6)),
        0,
        directions,
        6,
        3);
    var grid =
        new Grid(
            Shape.of(size),
            Space.placement(
                directions, stored.numbers(Tag.GRID_RESOLUTION), stored.numbers(Tag.POSITION)));
    List<Samples> planes = Samples.zeros(PixelType.FLOAT32, grid.shape().size(), 3);
    int undefined = 0;
    for (int voxel = 0; voxel < grid.shape().size(); voxel++) {
      double[] offset = {vectors.getFloat(), vectors.getFloat(), vectors.getFloat()};
      if (Double.isNaN(Vectors.length(offset))) {
        offset = new double[3];
        undefined++;
      }
      double[] point = grid.point(voxel);
      double[] moved = Vectors.plus(linear.apply(point), post.applyToVector(offset));
      for (int axis = 0; axis < 3; axis++) {
        planes.get(axis).set(voxel, moved[axis] - point[axis]);
      }
    }
    if (undefined > 0) {
      context.warn(
          file,
          "its deformation is undefined at "
              + undefined
              + " of its "
              + grid.shape().size()
              + " points, where its matrices alone are followed");
    }
    return Offsets.field(Image.of(grid, Channels.DISPLACEMENT, 1, planes), context.workers());
  }

  @Override
  public int gridsNeeded() {
    return 2;
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving.dimension() == 3;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    Damage.carried(
        file,
        () -> {
          var fixed =
              ReferencedSeries.required(context.provenance().fixed(), "fixed", file, context);
          var moving =
              ReferencedSeries.required(context.provenance().moving(), "moving", file, context);
          fixed.checkPatient(moving.header(), context);
          Attributes object =
              NewSeries.from(new Dataset(), Optional.of(fixed), context)
                  .text(Tag.MODALITY, "REG")
                  .now(Tag.CONTENT_DATE, Tag.CONTENT_TIME)
                  .text(Tag.CONTENT_LABEL, "REGISTRATION")
                  .present(
                      Tag.CONTENT_DESCRIPTION.code(),
                      Tag.CONTENT_CREATOR.code(),
                      Tag.LATERALITY.code());
          if (fixedToMoving instanceof AffineTransform affine) {
            object
                .uid(Tag.SOP_CLASS, SopClass.SPATIAL_REGISTRATION.uid())
                .items(
                    Tag.REGISTRATIONS,
                    List.of(
                        linear(fixed, AffineTransform.identity(3)),
                        linear(moving, affine.inverse())));
          } else {
            // The equipment must have a number and a version here.
            object
                .uid(Tag.SOP_CLASS, SopClass.DEFORMABLE_REGISTRATION.uid())
                .text(Tag.SERIAL_NUMBER, "0")
                .text(Tag.SOFTWARE_VERSIONS, "Isophase")
                .item(
                    Tag.DEFORMABLE_REGISTRATIONS,
                    new Attributes()
                        .uid(Tag.SOURCE_FRAME_OF_REFERENCE, moving.frameOfReference())
                        .items(Tag.REFERENCED_IMAGES, moving.references())
                        .present(Tag.REGISTRATION_TYPE.code())
                        .item(Tag.DEFORMATION_GRID, sampled(fixedToMoving, file, context)));
          }
          referring(object, fixed, moving).write(file);
          return file;
        });
  }

  /** The common instance reference module, which lists the series of another study apart. */
  private static Attributes referring(
      Attributes object, ReferencedSeries fixed, ReferencedSeries moving) {
    String study = moving.header().text(Tag.STUDY_INSTANCE);
    return study.equals(fixed.header().text(Tag.STUDY_INSTANCE))
        ? object.items(Tag.REFERENCED_SERIES, List.of(listed(fixed), listed(moving)))
        : object
            .item(Tag.REFERENCED_SERIES, listed(fixed))
            .item(
                Tag.OTHER_STUDIES,
                new Attributes()
                    .uid(Tag.STUDY_INSTANCE, study)
                    .item(Tag.REFERENCED_SERIES, listed(moving)));
  }

  private static Attributes listed(ReferencedSeries series) {
    return new Attributes()
        .uid(Tag.SERIES_INSTANCE, series.header().text(Tag.SERIES_INSTANCE))
        .items(Tag.REFERENCED_INSTANCES, series.references());
  }

  private static Attributes linear(ReferencedSeries series, AffineTransform toFixed) {
    double[] rows = Stream.of(toFixed.rows()).flatMapToDouble(Arrays::stream).toArray();
    boolean rigid =
        toFixed.determinant() > 0
            && IntStream.range(0, 9)
                .allMatch(
                    i ->
                        Math.abs(
                                Vectors.dot(toFixed.column(i / 3), toFixed.column(i % 3))
                                    - (i % 4 == 0 ? 1 : 0))
                            < 1e-6);
    return new Attributes()
        .uid(Tag.FRAME_OF_REFERENCE, series.frameOfReference())
        .items(Tag.REFERENCED_IMAGES, series.references())
        .item(
            Tag.MATRIX_REGISTRATION,
            new Attributes()
                .present(Tag.REGISTRATION_TYPE.code())
                .item(
                    Tag.MATRICES,
                    new Attributes()
                        .text(Tag.MATRIX_TYPE, rigid ? "RIGID" : "AFFINE")
                        .numbers(Tag.MATRIX, rows)));
  }

  private static Attributes sampled(Transform fixedToMoving, Path file, FormatContext context)
      throws InputException {
    Grid grid =
        Cuboids.around(
            fixedToMoving instanceof DisplacementField field
                ? field.grid()
                : context.fixedGrid().orElseThrow().withDimension(3));
    context.checkSize(file, 3.0 * grid.shape().size(), 1, PixelType.FLOAT32);
    ByteBuffer vectors = Interleaving.buffer(3 * Float.BYTES * grid.shape().size());
    context
        .workers()
        .forRanges(
            grid.shape().size(),
            100,
            (from, to) -> {
              for (int voxel = from; voxel < to; voxel++) {
                double[] point = grid.point(voxel);
                double[] moved = fixedToMoving.apply(point);
                for (int axis = 0; axis < 3; axis++) {
                  vectors.putFloat(
                      Float.BYTES * (3 * voxel + axis), (float) (moved[axis] - point[axis]));
                }
              }
            });
    return new Attributes()
        .numbers(Tag.POSITION, grid.indexToPhysical().offset())
        .numbers(Tag.ORIENTATION, Arrays.copyOf(Space.directions(grid), 6))
        .numbers(Tag.GRID_DIMENSIONS, Space.size(grid))
        .numbers(Tag.GRID_RESOLUTION, grid.spacings())
        .put(Tag.GRID_VECTORS.code(), vectors.array());
  }
}
