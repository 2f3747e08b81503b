package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.io.Space;

/** Writes an image as a derived series with a file for each slice, or as a dose in one file. */
final class SeriesWriter {
  /**
   * The classes of CT, MR and PET with one slice in a file. Any other image becomes a secondary
   * capture.
   */
  private static final Set<String> KEPT =
      Set.of(SopClass.STORAGE + "2", SopClass.STORAGE + "4", SopClass.STORAGE + "128");

  private static final String SECONDARY_CAPTURE = SopClass.STORAGE + "7";
  private static final int PATIENT_ORIENTATION = 0x00200020;

  /**
   * What is no longer true of a moved slice: its icon, irradiation event, matrix and direction of
   * phase encoding, diffusion directions, centres of reconstruction, orientation in letters,
   * location and count.
   */
  private static final Set<Integer> STALE =
      Set.of(
          0x00880200,
          0x00083010,
          0x00181310,
          0x00181312,
          0x00189089,
          0x00189076,
          0x00189601,
          0x00189313,
          0x00189318,
          PATIENT_ORIENTATION,
          0x00201041,
          0x00201002);

  /**
   * What a dose says of its old place: histograms, the point of normalisation, its own
   * registration, and contours.
   */
  private static final IntPredicate STALE_IN_DOSE =
      code ->
          code >>> 16 == 0x3006
              || Set.of(
                      0x30040005,
                      0x30040008,
                      0x30040040,
                      0x30040042,
                      0x30040050,
                      0x300c0060,
                      0x00700404)
                  .contains(code);

  private final Image image;
  private final Grid grid;
  private final Optional<ReferencedSeries> source;
  private final Optional<ReferencedSeries> fixed;
  private final FormatContext context;
  private final Dataset header;

  SeriesWriter(Image image, FormatContext context) throws IOException, InputException {
    this.image = image;
    this.context = context;
    grid = image.grid().withDimension(3);
    source = ReferencedSeries.of(context.provenance().moving(), context);
    fixed = ReferencedSeries.of(context.provenance().fixed(), context);
    header = source.map(ReferencedSeries::header).orElseGet(Dataset::new);
  }

  static Optional<String> whyNot(Image image) {
    AffineTransform place = image.grid().withDimension(3).indexToPhysical();
    if (image.channels() != Channels.GREY
        && !(image.channels() == Channels.RGB
            && image.type() == PixelType.UINT8
            && !image.isScaled())) {
      return Optional.of("DICOM holds only grey values, or colours of 8 bits");
    }
    if (!image.isPhysical()) {
      return Optional.of("DICOM needs a pixel size, and the image has none");
    }
    if (Math.max(image.grid().shape().length(0), image.grid().shape().length(1)) > 0xffff) {
      return Optional.of("a slice in DICOM is at most 65,535 pixels long");
    }
    return Math.abs(Vectors.dot(Vectors.unit(place.column(0)), Vectors.unit(place.column(1))))
            > 1e-4
        ? Optional.of("DICOM cannot hold slices that are sheared")
        : Optional.empty();
  }

  boolean isDose() {
    return SopClass.DOSE.isOf(header);
  }

  /** Into a folder, or into a file if there is just one slice. */
  void writeSlices(Path output, boolean folder) throws IOException, InputException {
    int slices = grid.shape().length(2);
    if (!folder && slices * image.frames() > 1) {
      throw new InputException(
          output.getFileName(),
          "a DICOM series has a file for each slice",
          Remedy.of("name a folder").with("to", "dicom"));
    }
    Attributes first = NewSeries.from(header, fixed, context);
    boolean kept = KEPT.contains(header.text(Tag.SOP_CLASS)) && image.channelCount() == 1;
    Storage storage =
        storage(
            image.channelCount() > 1
                ? PixelType.UINT8
                : image.type().minimum() < 0 ? PixelType.INT16 : PixelType.UINT16,
            header.text(Tag.MODALITY).equals("PT"),
            output);
    for (int frame = 0; frame < image.frames(); frame++) {
      Attributes series = derived(kept ? timed(first, frame) : capture(first), storage);
      if (storage.slope != 1 || storage.intercept != 0 || kept && header.has(Tag.SLOPE)) {
        series.numbers(Tag.SLOPE, storage.slope).numbers(Tag.INTERCEPT, storage.intercept);
        series.text(
            Tag.RESCALE_TYPE,
            header.has(Tag.RESCALE_TYPE)
                ? header.text(Tag.RESCALE_TYPE)
                : header.text(Tag.MODALITY).equals("CT") ? "HU" : "US");
      }
      if (image.frames() > 1) {
        series.numbers(Tag.TEMPORAL_POSITION, frame + 1);
      }
      if (image.frames() > 1 && !kept) {
        series.numbers(Tag.REPETITION_TIME, 1000 * image.frameSeconds());
      }
      for (int slice = 0; slice < slices; slice++) {
        context.workers().checkCancelled();
        int number = frame * slices + slice + 1;
        if (kept && header.has(Tag.IMAGE_INDEX)) {
          series.numbers(Tag.IMAGE_INDEX, number).numbers(Tag.SLICES, slices);
        }
        series
            .uid(Tag.SOP_INSTANCE, Attributes.newUid())
            .numbers(Tag.INSTANCE_NUMBER, number)
            .numbers(Tag.POSITION, grid.indexToPhysical().apply(0, 0, slice))
            .put(Tag.PIXEL_DATA.code(), pixels(storage, frame, slice, 1))
            .write(
                folder
                    ? Files.createDirectories(output)
                        .resolve(String.format(Locale.ROOT, "%05d.dcm", number))
                    : output);
      }
    }
  }

  void writeDose(Path file) throws IOException, InputException {
    AffineTransform place = grid.indexToPhysical();
    double step =
        Vectors.dot(place.column(2), Vectors.unit(Vectors.cross(place.column(0), place.column(1))));
    if (Math.abs(step) < grid.spacing(2) * (1 - 1e-7)) {
      throw new InputException(
          file.getFileName(),
          "a dose cannot lie on slices whose gantry is tilted",
          "write a .nrrd file");
    }
    Storage storage =
        storage(
            image.type().isInteger() && image.type().minimum() < 0
                ? PixelType.INT32
                : PixelType.UINT32,
            true,
            file);
    int slices = grid.shape().length(2);
    derived(NewSeries.from(header, fixed, context).without(STALE_IN_DOSE), storage)
        .without(Tag.IMAGE_TYPE)
        .numbers(Tag.POSITION, place.offset())
        .numbers(Tag.FRAMES, slices)
        .numbers(Tag.FRAME_INCREMENT_POINTER, Tag.GRID_FRAME_OFFSETS.code())
        .numbers(
            Tag.GRID_FRAME_OFFSETS,
            IntStream.range(0, slices).mapToDouble(slice -> slice * step).toArray())
        .numbers(Tag.DOSE_GRID_SCALING, storage.slope)
        .put(Tag.PIXEL_DATA.code(), pixels(storage, 0, 0, slices))
        .write(file);
  }

  /** The attributes of the source's own frame, with its times and doses, in the new series. */
  private Attributes timed(Attributes first, int frame) throws IOException {
    List<ReferencedSeries.Picture> times = source.orElseThrow().places().getFirst();
    return frame == 0 || times.size() != image.frames()
        ? first.copy()
        : first
            .copy()
            .take(
                DicomFile.complete(times.get(frame).instance().file()).attributes(),
                code ->
                    code >>> 16 == 0x0054
                        || code >>> 16 == 0x0018
                            && code != Tag.SERIAL_NUMBER.code()
                            && code != Tag.SOFTWARE_VERSIONS.code()
                        || Stream.of(
                                Tag.ACQUISITION_DATE,
                                Tag.ACQUISITION_TIME,
                                Tag.ACQUISITION_DATE_TIME,
                                Tag.ACQUISITION_NUMBER)
                            .anyMatch(tag -> tag.code() == code));
  }

  private Attributes capture(Attributes first) {
    return first
        .copy()
        .without(code -> code >>> 16 > 0x0020 || code >>> 16 == 0x0018 || (code & 0xffff) >= 0x9000)
        .uid(Tag.SOP_CLASS, SECONDARY_CAPTURE)
        .text(
            Tag.MODALITY,
            header.has(Tag.MODALITY) && !source.orElseThrow().places().isEmpty()
                ? header.text(Tag.MODALITY)
                : "OT")
        .text(Tag.CONVERSION_TYPE, "WSD")
        .present(Tag.LATERALITY.code());
  }

  /** Replaces what describes the pixels and their place. The window for viewing stays. */
  private Attributes derived(Attributes object, Storage storage) {
    AffineTransform place = grid.indexToPhysical();
    String[] type = header.text(Tag.IMAGE_TYPE).split("\\\\");
    int bits = 8 * storage.type.bytes();
    object
        .without(
            code ->
                STALE.contains(code)
                    || code >>> 24 == 0x60
                    || code >>> 16 == 0x0028
                        && code != 0x00281050
                        && code != 0x00281051
                        && code != 0x00280051
                        && code >>> 8 != 0x002821)
        .without(Tag.SOURCE_IMAGES, Tag.SPACING_BETWEEN_SLICES, Tag.REAL_WORLD_MAPPING)
        .text(
            Tag.IMAGE_TYPE,
            (header.text(Tag.MODALITY).equals("PT") ? "DERIVED\\PRIMARY\\" : "DERIVED\\SECONDARY\\")
                + (type.length > 2 ? type[2] : "OTHER"))
        .text(Tag.DERIVATION, "Resampled by Isophase")
        .numbers(Tag.ORIENTATION, Arrays.copyOf(Space.directions(grid), 6))
        .numbers(Tag.PIXEL_SPACING, grid.spacing(1), grid.spacing(0))
        .numbers(
            Tag.SLICE_THICKNESS, Math.abs(place.determinant()) / grid.spacing(0) / grid.spacing(1))
        .numbers(Tag.COLUMNS, grid.shape().length(0))
        .numbers(Tag.ROWS, grid.shape().length(1))
        .numbers(Tag.SAMPLES_PER_PIXEL, image.channelCount())
        .text(
            Tag.PHOTOMETRIC,
            image.channelCount() > 1
                ? "RGB"
                : header.text(Tag.PHOTOMETRIC).equals("MONOCHROME1")
                    ? "MONOCHROME1"
                    : "MONOCHROME2")
        .numbers(Tag.BITS_ALLOCATED, bits)
        .numbers(Tag.BITS_STORED, bits)
        .numbers(Tag.HIGH_BIT, bits - 1)
        .numbers(Tag.PIXEL_REPRESENTATION, storage.type.minimum() < 0 ? 1 : 0);
    if (fixed.isPresent()
        && header.has(Tag.PATIENT_POSITION)
        && KEPT.contains(header.text(Tag.SOP_CLASS))) {
      object.text(Tag.PATIENT_POSITION, fixed.get().header().text(Tag.PATIENT_POSITION));
    }
    // A secondary capture must have this attribute, though its cosines say more.
    if (!KEPT.contains(header.text(Tag.SOP_CLASS)) && !isDose() || image.channelCount() > 1) {
      object.present(PATIENT_ORIENTATION);
    }
    return image.channelCount() > 1 ? object.numbers(Tag.PLANAR, 0) : object;
  }

  private record Storage(PixelType type, double slope, double intercept) {}

  /**
   * The image's own numbers where they fit a type, and else the finest steps that span its values.
   */
  private Storage storage(PixelType type, boolean throughZero, Path output) throws InputException {
    double least = 0;
    double greatest = 0;
    boolean whole = true;
    for (Samples plane : image.planes()) {
      for (int i = 0; i < plane.count(); i++) {
        double stored = plane.get(i);
        if (Double.isFinite(stored)) {
          least = Math.min(least, stored);
          greatest = Math.max(greatest, stored);
          whole &= stored == Math.rint(stored);
        }
      }
    }
    if (whole
        && least >= type.minimum()
        && greatest <= type.maximum()
        && !(throughZero && image.intercept() != 0)) {
      return new Storage(type, image.slope(), image.intercept());
    }
    if (image.meaning().isLabels()) {
      throw new InputException(
          output.getFileName(),
          "its labels do not fit the 16 bits of DICOM",
          "write a .nii.gz file");
    }
    double reach =
        Math.max(
            Math.abs(image.slope() * least + image.intercept()),
            Math.abs(image.slope() * greatest + image.intercept()));
    PixelType signed = image.intercept() < 0 && type == PixelType.UINT16 ? PixelType.INT16 : type;
    double step = Math.max(reach, Float.MIN_NORMAL) / signed.maximum();
    if (type.bytes() < Integer.BYTES) {
      context.warn(
          output.getFileName(),
          String.format(
              Locale.ROOT, "DICOM has 16 bits, so the values are rounded to steps of %.2g", step));
    }
    return new Storage(signed, step, 0);
  }

  private byte[] pixels(Storage storage, int frame, int firstSlice, int slices) {
    int area = grid.shape().length(0) * grid.shape().length(1);
    int channels = image.channelCount();
    Samples stored = Samples.zeros(storage.type, Math.multiplyExact(area * slices, channels));
    for (int channel = 0; channel < channels; channel++) {
      Samples plane = image.plane(channel, frame);
      for (int i = 0; i < area * slices; i++) {
        stored.set(
            i * channels + channel,
            (image.slope() * plane.get(firstSlice * area + i)
                    + image.intercept()
                    - storage.intercept)
                / storage.slope);
      }
    }
    return stored.bytes();
  }
}
