package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.PointMapping;
import org.isophase.image.LargeGrid;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.tensor.Statistics;

/**
 * The contours of a radiotherapy structure set (part 3, C.8.8.5 and C.8.8.6).
 *
 * @param data complete
 * @param ways those by which it has been moved. It is cut anew only when it is written, since that
 *     takes the slices of a series.
 */
record StructureSet(Path file, Dataset data, List<Structure> structures, List<PointMapping> ways)
    implements Geometry {
  /** The type of a contour, and its points as x, y, z, x, y, z and so on. */
  record Contour(String type, double[] points) {
    boolean isClosed() {
      return type.startsWith("CLOSED") && points.length >= 9;
    }
  }

  /** A region of interest: its item among the contours, and these. */
  record Structure(int number, String name, Dataset item, List<Contour> contours) {
    List<double[]> closed() {
      return contours.stream().filter(Contour::isClosed).map(Contour::points).toList();
    }
  }

  static StructureSet read(Path file) throws IOException {
    Dataset data = DicomFile.complete(file);
    Damage.unless(SopClass.STRUCTURE_SET.isOf(data), "it is no DICOM structure set");
    List<Structure> structures = new ArrayList<>();
    for (Dataset item : data.items(Tag.ROI_CONTOURS)) {
      int number = item.unsigned(Tag.REFERENCED_ROI, 0);
      List<Contour> contours =
          item.items(Tag.CONTOURS).stream()
              .map(
                  contour ->
                      new Contour(
                          contour.text(Tag.CONTOUR_TYPE), contour.numbers(Tag.CONTOUR_DATA)))
              .filter(contour -> contour.points.length > 0)
              .toList();
      Damage.unless(
          contours.stream().allMatch(contour -> contour.points.length % 3 == 0),
          "a contour's coordinates do not come in threes");
      structures.add(
          new Structure(
              number,
              data.items(Tag.ROIS).stream()
                  .filter(roi -> roi.unsigned(Tag.ROI_NUMBER, -1) == number)
                  .map(roi -> roi.words(Tag.ROI_NAME, data))
                  .findFirst()
                  .orElse(""),
              item,
              contours));
    }
    Damage.unless(!structures.isEmpty(), "it holds no structure, or is cut off");
    if (data.items(Tag.ROIS).stream()
            .map(roi -> roi.text(Tag.ROI_FRAME_OF_REFERENCE))
            .distinct()
            .count()
        > 1) {
      throw new Damage(
          "its structures lie in several frames of reference",
          "export a structure set for each series");
    }
    return new StructureSet(file, data, structures, List.of());
  }

  List<double[]> closed() {
    return structures.stream().flatMap(structure -> structure.closed().stream()).toList();
  }

  /** The usual distance between the planes of its contours, or a default if there is only one. */
  double thickness(double otherwise) {
    DoubleStream.Builder gaps = DoubleStream.builder();
    for (Structure structure : structures) {
      List<Double> depths =
          List.copyOf(
              ContourStack.planes(
                      structure.closed(), ContourStack.axesOf(structure.closed()).inverse())
                  .keySet());
      IntStream.range(1, depths.size()).forEach(i -> gaps.add(depths.get(i) - depths.get(i - 1)));
    }
    double usual = Statistics.median(gaps.build());
    return Double.isNaN(usual) ? otherwise : usual;
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public int size() {
    return structures.stream()
        .flatMap(structure -> structure.contours.stream())
        .mapToInt(contour -> contour.points.length / 3)
        .sum();
  }

  @Override
  public Geometry moved(PointMapping mapping) {
    return new StructureSet(
        file, data, structures, Stream.concat(ways.stream(), Stream.of(mapping)).toList());
  }

  /** Points of the file where they have been moved to. */
  double[] forward(double[] points) {
    double[] moved = points;
    for (PointMapping way : ways) {
      moved = way.apply(moved);
    }
    return moved;
  }

  /** A solid of the file where it has been moved to. */
  Solid moved(Solid solid) {
    List<Transform> backward = ways.reversed().stream().map(PointMapping::backward).toList();
    return new Solid() {
      @Override
      public double at(double[] point) {
        double[] source = point;
        for (Transform step : backward) {
          source = step.apply(source);
        }
        return solid.at(source);
      }

      @Override
      public List<double[]> hull() {
        return solid.hull().stream().map(StructureSet.this::forward).toList();
      }
    };
  }

  @Override
  public List<double[]> polylines(LargeGrid image) {
    return structures.stream()
        .flatMap(structure -> structure.contours.stream())
        .map(
            contour ->
                forward(
                    contour.isClosed()
                        ? DoubleStream.concat(
                                Arrays.stream(contour.points), Arrays.stream(contour.points, 0, 3))
                            .toArray()
                        : contour.points))
        .toList();
  }
}
