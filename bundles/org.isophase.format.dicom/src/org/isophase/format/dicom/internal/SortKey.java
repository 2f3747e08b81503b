package org.isophase.format.dicom.internal;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isophase.image.Vectors;

/**
 * What a picture says of its turn among those at its place, the most trusted first. Times are in
 * seconds.
 */
enum SortKey {
  /** Nuclear medicine's vectors (part 3, C.8.4.8), the slowest first. */
  NUCLEAR(
      false,
      (frame, index) ->
          Stream.of(
                  Tag.RR_INTERVAL_VECTOR,
                  Tag.PHASE_VECTOR,
                  Tag.ROTATION_VECTOR,
                  Tag.TIME_SLOT_VECTOR,
                  Tag.TIME_SLICE_VECTOR,
                  Tag.ANGULAR_VIEW_VECTOR)
              .filter(frame::has)
              .mapToDouble(tag -> frame.element(tag, index))
              .toArray()),
  TEMPORAL_INDEX(true, Tag.TEMPORAL_INDEX),
  TEMPORAL_POSITION(true, Tag.TEMPORAL_POSITION),
  /** PET's (part 3, C.8.9.4.1.9). */
  IMAGE_INDEX(false, Tag.IMAGE_INDEX),
  PHILIPS_ORDER(false, Tag.PHILIPS_ORDER),
  /** An enhanced object's own order (part 3, C.7.6.17). */
  DIMENSIONS(false, (frame, _) -> frame.numbers(Tag.DIMENSION_INDICES)),
  CARDIAC_PHASE(true, Tag.CARDIAC_PHASE),
  RESPIRATORY_PHASE(true, Tag.RESPIRATORY_PHASE),
  PHILIPS_PHASE(true, Tag.PHILIPS_PHASE),
  PHILIPS_B_VALUE(true, Tag.PHILIPS_B_VALUE),
  PHILIPS_GRADIENT(true, Tag.PHILIPS_GRADIENT),
  /** Of spin labelling: the control comes before the label. */
  PHILIPS_LABEL(
      true,
      (frame, _) -> frame.text(Tag.PHILIPS_LABEL).chars().limit(1).asDoubleStream().toArray()),
  /** The time since the heart's beat, if the pictures are meant as its phases. */
  CINE(false, (frame, _) -> frame.hint(Tag.CARDIAC_IMAGES) > 1 ? trigger(frame) : new double[0]),
  REFERENCE_TIME(false, (frame, _) -> new double[] {frame.hint(Tag.FRAME_REFERENCE_TIME) / 1000}),
  ACQUISITION(true, Tag.ACQUISITION_NUMBER),
  /** The time since a film began. The file's frames together give this one and the next. */
  ELAPSED(false, (_, _) -> new double[0]),
  /** A frame's number in a film. */
  FILM(false, (_, _) -> new double[0]),
  CLOCK(false, (frame, _) -> clock(frame)),
  TRIGGER(false, (frame, _) -> trigger(frame)),
  /** The standard promises no order by these numbers. */
  INSTANCE(false, (frame, index) -> new double[] {frame.hint(Tag.INSTANCE_NUMBER), index});

  /** A date, and then hours, minutes and seconds, which old files part by colons. */
  private static final Pattern DATE_TIME =
      Pattern.compile("(\\d{8})?+T(\\d\\d):?(\\d\\d):?(\\d\\d(?:\\.\\d++)?)?.*");

  private final boolean shared;
  private final BiFunction<Dataset, Integer, double[]> reader;

  SortKey(boolean shared, Tag tag) {
    this(shared, (frame, _) -> new double[] {frame.hint(tag)});
  }

  SortKey(boolean shared, BiFunction<Dataset, Integer, double[]> reader) {
    this.shared = shared;
    this.reader = reader;
  }

  /** Those that a frame gives. */
  static Map<SortKey, double[]> all(Dataset frame, int index) {
    Map<SortKey, double[]> keys = new EnumMap<>(SortKey.class);
    for (SortKey key : values()) {
      double[] value = key.reader.apply(frame, index);
      if (value.length > 0 && !Double.isNaN(Vectors.length(value))) {
        keys.put(key, value);
      }
    }
    return keys;
  }

  /** Whether all slices of a volume have the same value, as they do not have the same time. */
  boolean isShared() {
    return shared;
  }

  private static double[] trigger(Dataset frame) {
    return new double[] {
      frame.hint(frame.has(Tag.TRIGGER_DELAY) ? Tag.TRIGGER_DELAY : Tag.TRIGGER_TIME) / 1000
    };
  }

  private static double[] clock(Dataset frame) {
    String text =
        Stream.of(Tag.FRAME_DATE_TIME, Tag.ACQUISITION_DATE_TIME)
            .map(frame::text)
            .filter(stamp -> stamp.length() > 8)
            .map(stamp -> stamp.substring(0, 8) + "T" + stamp.substring(8))
            .findFirst()
            .orElse(
                frame.text(Tag.ACQUISITION_DATE).replace(".", "")
                    + "T"
                    + frame.text(Tag.ACQUISITION_TIME));
    Matcher stamp = DATE_TIME.matcher(text);
    if (!stamp.matches()) {
      return new double[0];
    }
    double[] parts =
        IntStream.rangeClosed(1, 4)
            .mapToDouble(i -> stamp.group(i) == null ? 0 : Double.parseDouble(stamp.group(i)))
            .toArray();
    int date = (int) parts[0];
    // Anonymisers write dates that do not exist.
    long day =
        LocalDate.of(date / 10_000, 1, 1)
            .plusMonths(date / 100 % 100 - 1)
            .plusDays(date % 100 - 1)
            .toEpochDay();
    return new double[] {((day * 24 + parts[1]) * 60 + parts[2]) * 60 + parts[3]};
  }
}
