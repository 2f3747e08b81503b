package org.isophase.format.dicom.internal;

import java.awt.Color;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointMapping;
import org.isophase.image.AffineTransform;
import org.isophase.image.Image;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;

/** Cuts solids on the slices of the fixed series, and writes their outlines as a structure set. */
final class StructureSetWriter {
  /** The retired class that structure sets use to refer to a study. */
  private static final String STUDY_CLASS = "1.2.840.10008.3.1.2.3.1";

  /** An outline is sampled at least so often across its structure, and once a millimetre. */
  private static final int LEAST_SAMPLES = 48;

  private static final int MOST_LABELS = 1000;

  private final Path file;
  private final FormatContext context;
  private final ReferencedSeries fixed;

  StructureSetWriter(Path file, FormatContext context) throws IOException, InputException {
    this.file = file;
    this.context = context;
    fixed = ReferencedSeries.required(context.provenance().fixed(), "like", file, context);
  }

  /** A moved structure set, with its names, colours and observations. */
  Path write(StructureSet set) throws IOException, InputException {
    Attributes object = NewSeries.from(set.data(), Optional.of(fixed), context);
    double thickness =
        set.thickness(
            set.ways().stream()
                .findFirst()
                .flatMap(PointMapping::source)
                .filter(grid -> grid.dimension() == 3)
                .map(grid -> grid.spacing(2))
                .orElse(1.0));
    List<Attributes> items = new ArrayList<>();
    for (StructureSet.Structure structure : set.structures()) {
      List<Attributes> contours = new ArrayList<>();
      if (!structure.closed().isEmpty()) {
        contours.addAll(
            cut(
                set.moved(new ContourStack(structure.closed(), thickness, context.workers())),
                structure.name()));
      }
      for (StructureSet.Contour contour : structure.contours()) {
        if (!contour.isClosed()) {
          contours.add(
              contour(
                  contour.points().length == 3 ? "POINT" : "OPEN_NONPLANAR",
                  set.forward(contour.points())));
        }
      }
      items.add(withContours(structure.item().attributes(), contours));
    }
    // Nobody has approved the moved contours.
    return finish(
        object
            .without(code -> code >>> 16 == Tag.APPROVAL.code() >>> 16)
            .text(Tag.APPROVAL, "UNAPPROVED")
            .item(
                Tag.PREDECESSOR,
                ReferencedSeries.reference(
                    SopClass.STRUCTURE_SET.uid(), set.data().text(Tag.SOP_INSTANCE))),
        set.data().items(Tag.ROIS).stream().map(Dataset::attributes).toList(),
        items);
  }

  /**
   * A structure for each label but 0, named as in the segmentation that the labels came from, if
   * any.
   */
  Path write(Image labels) throws IOException, InputException {
    Optional<ReferencedSeries> source = ReferencedSeries.of(context.provenance().moving(), context);
    if (source.isPresent()) {
      fixed.checkPatient(source.get().header(), context);
    }
    List<Attributes> rois = new ArrayList<>();
    List<Attributes> items = new ArrayList<>();
    List<Attributes> observations = new ArrayList<>();
    Attributes object = NewSeries.from(new Dataset(), Optional.of(fixed), context);
    for (Map.Entry<Integer, Solid> entry : LabelSolid.all(labels, MOST_LABELS).entrySet()) {
      int label = entry.getKey();
      String name = labels.field(Regions.NAME + label).orElse("Label " + label);
      rois.add(
          new Attributes()
              .numbers(Tag.ROI_NUMBER, label)
              .text(
                  Tag.ROI_NAME,
                  new String(name.getBytes(fixed.header().charset()), StandardCharsets.ISO_8859_1))
              .present(Tag.ROI_ALGORITHM.code()));
      int colour = Color.HSBtoRGB(0.618f * label, 0.8f, 1);
      items.add(
          withContours(
              new Attributes()
                  .numbers(Tag.REFERENCED_ROI, label)
                  .numbers(Tag.ROI_COLOUR, colour >> 16 & 255, colour >> 8 & 255, colour & 255),
              cut(entry.getValue(), name)));
      observations.add(
          new Attributes()
              .numbers(Tag.OBSERVATION_NUMBER, label)
              .numbers(Tag.REFERENCED_ROI, label)
              .present(Tag.ROI_TYPE.code(), Tag.ROI_INTERPRETER.code()));
    }
    return finish(
        object
            .uid(Tag.SOP_CLASS, SopClass.STRUCTURE_SET.uid())
            .text(Tag.MODALITY, "RTSTRUCT")
            .text(Tag.STRUCTURE_SET_LABEL, "Labels")
            .items(Tag.OBSERVATIONS, observations),
        rois,
        items);
  }

  private Path finish(Attributes object, List<Attributes> rois, List<Attributes> contours)
      throws IOException {
    Attributes series =
        new Attributes()
            .uid(Tag.SERIES_INSTANCE, fixed.header().text(Tag.SERIES_INSTANCE))
            .items(Tag.CONTOUR_IMAGES, fixed.references());
    Attributes study =
        ReferencedSeries.reference(STUDY_CLASS, fixed.header().text(Tag.STUDY_INSTANCE))
            .item(Tag.RT_SERIES, series);
    object
        .now(Tag.STRUCTURE_SET_DATE, Tag.STRUCTURE_SET_TIME)
        .present(Tag.OPERATOR.code())
        .item(
            Tag.REFERENCED_FRAMES_OF_REFERENCE,
            new Attributes()
                .uid(Tag.FRAME_OF_REFERENCE, fixed.frameOfReference())
                .item(Tag.RT_STUDIES, study))
        .items(
            Tag.ROIS,
            rois.stream()
                .map(
                    roi ->
                        roi.without(Tag.ROI_VOLUME)
                            .uid(Tag.ROI_FRAME_OF_REFERENCE, fixed.frameOfReference()))
                .toList())
        .items(Tag.ROI_CONTOURS, contours)
        .write(file);
    return file;
  }

  private static Attributes withContours(Attributes item, List<Attributes> contours) {
    return contours.isEmpty() ? item.without(Tag.CONTOURS) : item.items(Tag.CONTOURS, contours);
  }

  private static Attributes contour(String type, double[] points) {
    return new Attributes()
        .text(Tag.CONTOUR_TYPE, type)
        .numbers(Tag.CONTOUR_POINTS, points.length / 3)
        .numbers(
            Tag.CONTOUR_DATA,
            Arrays.stream(points).map(value -> Math.rint(value * 1e4) / 1e4).toArray());
  }

  private List<Attributes> cut(Solid solid, String name) {
    Slice model = fixed.places().getFirst().getFirst().slice();
    AffineTransform axes = Cuboids.axes(model.normal(), model.across());
    double[][] bounds = Cuboids.bounds(solid.hull(), axes.inverse());
    double extent = Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]);
    Damage.unless(extent < 4000, "a moved structure is metres across");
    double step = Math.min(1, extent / LEAST_SAMPLES);
    int width = (int) ((bounds[1][0] - bounds[0][0]) / step) + 6;
    int height = (int) ((bounds[1][1] - bounds[0][1]) / step) + 6;
    List<List<Attributes>> slices =
        context
            .workers()
            .map(
                fixed.places().size(),
                index -> {
                  ReferencedSeries.Picture picture = fixed.places().get(index).getFirst();
                  double depth = Vectors.dot(axes.column(2), picture.slice().position());
                  AffineTransform toLps =
                      AffineTransform.scaling(step, step, 1)
                          .then(
                              AffineTransform.translation(
                                  bounds[0][0] - 2 * step, bounds[0][1] - 2 * step, depth))
                          .then(axes);
                  return depth < bounds[0][2] - step || depth > bounds[1][2] + step
                      ? List.<Attributes>of()
                      : outlines(solid, toLps, width, height).stream()
                          .map(
                              points ->
                                  contour("CLOSED_PLANAR", points)
                                      .item(Tag.CONTOUR_IMAGES, picture.reference()))
                          .toList();
                });
    List<Attributes> contours = slices.stream().flatMap(List::stream).toList();
    if (contours.isEmpty()) {
      context.warn(
          file.getFileName(),
          "the structure '" + name + "' meets no slice of the fixed series, and is left empty");
    }
    return contours;
  }

  private static List<double[]> outlines(
      Solid solid, AffineTransform toLps, int width, int height) {
    float[] values = new float[width * height];
    Arrays.fill(values, -1);
    for (int y = 1; y < height - 1; y++) {
      for (int x = 1; x < width - 1; x++) {
        values[y * width + x] = (float) solid.at(toLps.apply(x, y, 0));
      }
    }
    return MarchingSquares.outlines(values, width).stream()
        .map(
            ring ->
                IntStream.range(0, ring.length / 2)
                    .boxed()
                    .flatMapToDouble(
                        i -> Arrays.stream(toLps.apply(ring[2 * i], ring[2 * i + 1], 0)))
                    .toArray())
        .toList();
  }
}
