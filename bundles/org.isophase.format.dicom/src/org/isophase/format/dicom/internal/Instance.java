package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isophase.image.PixelType;
import org.isophase.io.Damage;
import org.isophase.io.Gzip;
import org.isophase.io.Voxels;

/**
 * What is kept of one file until its pixels are needed.
 *
 * @param series equal for files that make up one image
 * @param identity equal for copies of one file
 * @param label names the series for the user
 * @param thickness the spacing across slices, should there be only one
 * @param seconds the nominal time between frames; NaN if there is none
 * @param numberedInOrder whether its maker is known to number files in the order of their making
 * @param notes what was assumed or left out, for the user
 */
record Instance(
    Path file,
    String series,
    String identity,
    String sopClass,
    String uid,
    String label,
    Picture picture,
    List<Slice> slices,
    double thickness,
    double seconds,
    boolean numberedInOrder,
    List<String> notes) {
  private static final int MAX_FRAMES = 200_000;

  /** A fragment's header, and the least that it holds. */
  private static final int LEAST_FRAGMENT = 16;

  /**
   * A slice as it is handed on: cut from its mosaic, and looked up in its tables.
   *
   * @param stored the frame that it is part of
   * @param physical whether it has a pixel size
   */
  record Picture(
      int width, int height, int channels, PixelType type, PixelLayout stored, boolean physical) {}

  /**
   * Empty for a file that is no slice of a series, such as a report, a segmentation or a DICOMDIR.
   */
  static Optional<Instance> of(Path file, Dataset data) throws IOException {
    if (SegmentationReader.isOne(data)) {
      return Optional.empty();
    }
    if (data.pixels().isEmpty()) {
      Damage.unless(
          !data.has(Tag.ROWS) || !data.has(Tag.BITS_ALLOCATED),
          "the file is cut off before its pixels");
      return Optional.empty();
    }
    PixelLayout layout = PixelLayout.of(data);
    checkFrames(file, data, layout);
    if (layout.frames() > 1 && data.has(Tag.TOTAL_COLUMNS)) {
      throw new Damage(
          "it is a whole-slide image of "
              + data.unsigned(Tag.TOTAL_COLUMNS, 0)
              + " by "
              + data.unsigned(Tag.TOTAL_ROWS, 0)
              + " pixels in tiles, which Isophase does not read from DICOM",
          "convert it with Bio-Formats: bfconvert FILE slide.ome.tif");
    }
    List<Lookup> tables = Lookup.of(data, layout);
    Slices frames = new Slices(data, !tables.isEmpty());
    List<Slice> slices = IntStream.range(0, layout.frames()).mapToObj(frames::of).toList();
    Slice first = slices.getFirst();
    Optional<MosaicLayout> mosaic = MosaicLayout.of(data, layout, first, Math.abs(frames.gap()));
    Picture picture =
        new Picture(
            mosaic.map(MosaicLayout::width).orElse(layout.columns()),
            mosaic.map(MosaicLayout::height).orElse(layout.rows()),
            tables.isEmpty() ? layout.samples() : tables.size(),
            tables.isEmpty() ? layout.type() : tables.getFirst().type(),
            layout,
            frames.isPhysical());
    Damage.unless(
        tables.stream().allMatch(table -> table.type() == picture.type),
        "the colours of its palette differ in depth");
    String number = data.text(Tag.SERIES_NUMBER);
    return Optional.of(
        new Instance(
            file,
            String.join(
                " ",
                data.text(Tag.SERIES_INSTANCE),
                number,
                picture.width + "x" + picture.height,
                picture.type + " " + picture.channels),
            data.text(Tag.SOP_INSTANCE)
                + first.keys().values().stream().map(Arrays::toString).toList()
                + first.traits()
                + Arrays.toString(first.position()),
            data.text(Tag.SOP_CLASS),
            data.text(Tag.SOP_INSTANCE),
            ("series " + number + " " + data.text(Tag.MODALITY)).replaceAll(" +", " ").strip(),
            picture,
            mosaic.map(MosaicLayout::tiles).orElse(slices),
            Math.abs(frames.gap()),
            seconds(data),
            data.text(Tag.MANUFACTURER).matches("(?is)(GE|Siemens)\\b.*"),
            frames.notes()));
  }

  /** Whether another file's pictures are as large, as fine and as oriented as these. */
  boolean joins(Instance other) {
    return series.equals(other.series) && slices.getFirst().isParallel(other.slices.getFirst());
  }

  /** This file with just some of its slices. */
  Instance with(List<Slice> some) {
    return new Instance(
        file,
        series,
        identity,
        sopClass,
        uid,
        label,
        picture,
        some,
        thickness,
        seconds,
        numberedInOrder,
        notes);
  }

  /** Refuses more frames than the file can hold, before any work is spent on each. */
  private static void checkFrames(Path file, Dataset data, PixelLayout layout) throws IOException {
    Damage.unless(layout.frames() <= MAX_FRAMES, "it claims more than the limit of 200,000 frames");
    // One slice that is slightly short is named when it is read, and so is not left out.
    if (layout.frames() > 1 || layout.planeBytes() / Gzip.GREATEST_RATIO > Files.size(file)) {
      // A deflated file holds more than its size.
      Voxels.checkLength(
          (long) layout.frames()
              * (PixelLayout.isEncapsulated(data) ? LEAST_FRAGMENT : layout.planeBytes()),
          Math.max(Files.size(file), data.pixels().orElseThrow().remaining()));
    }
  }

  private static double seconds(Dataset data) {
    return DoubleStream.of(
                data.hint(Tag.FRAME_TIME),
                data.item(Tag.GATES).item(Tag.GATE_DATA).hint(Tag.FRAME_TIME),
                data.item(Tag.PHASES).hint(Tag.FRAME_DURATION),
                data.frame(0).hint(Tag.REPETITION_TIME),
                data.hint(Tag.FRAME_DURATION))
            .filter(milliseconds -> milliseconds > 0)
            .findFirst()
            .orElse(Double.NaN)
        / 1000;
  }
}
