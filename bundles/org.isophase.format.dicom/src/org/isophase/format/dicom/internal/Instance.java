package org.isophase.format.dicom.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.Vectors;
import org.isophase.io.Damage;

/**
 * What is kept of one file until its pixels are needed.
 *
 * @param series equal for files that make up one image
 * @param identity equal for copies of one file
 * @param label names the series for the user
 * @param thickness the spacing across slices, should there be only one
 * @param placed whether the file says where its pixels lie
 */
record Instance(
    Path file,
    String series,
    String identity,
    String label,
    int width,
    int height,
    PixelLayout layout,
    List<Slice> slices,
    double thickness,
    double seconds,
    boolean placed) {
  private static final double[] AXIAL = {1, 0, 0, 0, 1, 0};
  private static final int MAX_FRAMES = 200_000;

  /** Empty for a file without pixels, such as a report or a DICOMDIR. */
  static Optional<Instance> of(Path file, Dataset data) {
    if (data.bytes(Tag.PIXEL_DATA).isEmpty()) {
      Damage.unless(
          data.bytes(Tag.ROWS).isEmpty() || data.bytes(Tag.BITS_ALLOCATED).isEmpty(),
          "the file is cut off before its pixels");
      return Optional.empty();
    }
    PixelLayout layout = PixelLayout.of(data);
    Damage.unless(layout.frames() <= MAX_FRAMES, "it claims more than the limit of 200,000 frames");
    Dataset measures = data.holder(0, Tag.PIXEL_MEASURES);
    double gap =
        DoubleStream.of(
                measures.number(Tag.SPACING_BETWEEN_SLICES, 0),
                data.number(Tag.SPACING_BETWEEN_SLICES, 0),
                measures.number(Tag.SLICE_THICKNESS, 0),
                1)
            .filter(value -> value != 0)
            .findFirst()
            .orElseThrow();
    List<Slice> slices =
        IntStream.range(0, layout.frames()).mapToObj(frame -> slice(data, frame, gap)).toList();
    Slice first = slices.getFirst();
    Optional<Mosaic> mosaic = Mosaic.of(data, first.normal());
    int tiles = mosaic.map(Mosaic::across).orElse(1);
    int width = layout.columns() / tiles;
    int height = layout.rows() / tiles;
    if (mosaic.isPresent()) {
      // The position is that of the whole picture, centred like its first tile.
      double[] inset =
          Vectors.plus(
              Vectors.times(first.across(), (layout.columns() - width) / 2.0),
              Vectors.times(first.down(), (layout.rows() - height) / 2.0));
      slices =
          IntStream.range(0, mosaic.get().slices())
              .mapToObj(
                  i ->
                      first.moved(
                          i / tiles * height * layout.columns() + i % tiles * width,
                          Vectors.plus(
                              inset, Vectors.times(mosaic.get().normal(), i * Math.abs(gap)))))
              .toList();
    }
    String number = data.text(Tag.SERIES_NUMBER);
    String series =
        String.join(
            " ",
            data.text(Tag.SERIES_INSTANCE),
            number,
            data.text(Tag.ECHO_NUMBER),
            width + "x" + height,
            layout.type() + " " + layout.samples());
    double milliseconds =
        data.number(Tag.FRAME_TIME, data.holder(0, Tag.MR_TIMING).number(Tag.REPETITION_TIME, 0));
    return Optional.of(
        new Instance(
            file,
            series,
            data.text(Tag.SOP_INSTANCE)
                + Arrays.toString(first.order())
                + Arrays.toString(first.position()),
            ("series " + number + " " + data.text(Tag.MODALITY)).replaceAll(" +", " ").strip(),
            width,
            height,
            layout,
            slices,
            Math.abs(gap),
            milliseconds / 1000,
            place(data, 0, Tag.PLANE_POSITION).numbers(Tag.POSITION).length == 3));
  }

  /** Whether another file's pictures are as large, as fine and as oriented as these. */
  boolean joins(Instance other) {
    return series.equals(other.series) && isParallel(slices.getFirst(), other.slices.getFirst());
  }

  static boolean isParallel(Slice a, Slice b) {
    return Vectors.distance(a.across(), b.across()) + Vectors.distance(a.down(), b.down())
        <= 2e-3 * Vectors.length(a.across());
  }

  /** Nuclear medicine keeps the geometry with its detector. */
  private static Dataset place(Dataset data, int frame, Tag group) {
    Dataset holder = data.holder(frame, group);
    return holder == data && data.text(Tag.ORIENTATION).isEmpty()
        ? data.items(Tag.DETECTORS).stream().findFirst().orElse(data)
        : holder;
  }

  private static Slice slice(Dataset data, int frame, double gap) {
    Dataset measures = data.holder(frame, Tag.PIXEL_MEASURES);
    double[] spacing =
        orElse(
            measures.numbers(Tag.PIXEL_SPACING),
            orElse(data.numbers(Tag.IMAGER_PIXEL_SPACING), new double[] {1, 1}));
    double[] cosines =
        orElse(place(data, frame, Tag.PLANE_ORIENTATION).numbers(Tag.ORIENTATION), AXIAL);
    // The first spacing is that between rows.
    double[] across = Vectors.times(Arrays.copyOf(cosines, 3), spacing[1]);
    double[] down = Vectors.times(Arrays.copyOfRange(cosines, 3, 6), spacing[0]);
    double[] normal = Vectors.unit(Vectors.cross(across, down));
    Damage.unless(
        Double.isFinite(Vectors.length(normal)), "its orientation or its pixel spacing is flat");
    Dataset placed = place(data, frame, Tag.PLANE_POSITION);
    double[] position = orElse(placed.numbers(Tag.POSITION), new double[3]);
    if (frame > 0
        && data.holder(frame, Tag.PLANE_POSITION) == data
        && data.text(Tag.FRAME_TIME).isEmpty()) {
      double[] offsets = data.numbers(Tag.GRID_FRAME_OFFSETS);
      position =
          Vectors.plus(
              position,
              Vectors.times(
                  normal, frame < offsets.length ? offsets[frame] - offsets[0] : frame * gap));
    }
    Dataset scaling = data.holder(frame, Tag.PIXEL_TRANSFORMATION);
    double slope = scaling.number(Tag.SLOPE, data.number(Tag.DOSE_GRID_SCALING, 1));
    double[] order = {
      data.holder(frame, Tag.FRAME_CONTENT).unsigned(Tag.TEMPORAL_INDEX, 0),
      data.number(Tag.TEMPORAL_POSITION, 0),
      data.number(Tag.ACQUISITION_NUMBER, 0),
      data.number(Tag.INSTANCE_NUMBER, 0),
      frame
    };
    return new Slice(
        frame,
        0,
        position,
        across,
        down,
        slope == 0 ? 1 : slope,
        scaling.number(Tag.INTERCEPT, 0),
        order);
  }

  private static double[] orElse(double[] values, double[] otherwise) {
    return values.length == otherwise.length && Vectors.length(values) > 0 ? values : otherwise;
  }
}
