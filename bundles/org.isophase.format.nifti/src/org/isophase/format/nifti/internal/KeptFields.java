package org.isophase.format.nifti.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.image.Image;
import org.isophase.image.metadata.Meaning;

/**
 * The fields of a header that an image takes along and gets back: its intent, its slice timing and
 * its range for display. Free text stays behind, since it may name the patient.
 */
final class KeptFields {
  /** Only written, by those who set it. */
  static final String INTENT_NAME = "nifti.intent_name";

  private static final int LABEL = 1002;
  private static final int NEURONAME = 1003;
  private static final String SLICES = "nifti.slices";

  private static final List<Field> INTENT =
      List.of(Field.INTENT_CODE, Field.INTENT_P1, Field.INTENT_P2, Field.INTENT_P3);
  private static final List<Field> SLICING =
      List.of(
          Field.DIM_INFO,
          Field.SLICE_CODE,
          Field.SLICE_START,
          Field.SLICE_END,
          Field.SLICE_DURATION);
  private static final List<Field> OTHERS = List.of(Field.TOFFSET, Field.CAL_MIN, Field.CAL_MAX);

  private KeptFields() {}

  /** An image with what its header says. Its times are so many seconds each. */
  static Image read(Image image, Header header, double seconds) {
    int intent = (int) header.get(Field.INTENT_CODE);
    // Vectors are converted as they are read, so that their intent may no longer hold.
    boolean plain = !image.meaning().turns();
    Image kept = intent == LABEL || intent == NEURONAME ? image.withMeaning(Meaning.LABELS) : image;
    for (List<Field> group : List.of(plain ? INTENT : List.<Field>of(), SLICING, OTHERS)) {
      for (Field field : group) {
        boolean time = field == Field.SLICE_DURATION || field == Field.TOFFSET;
        double value = header.get(field) * (time ? seconds : 1);
        if (value != 0 && Double.isFinite(value)) {
          kept = kept.withField(key(field), Double.toString(value));
        }
      }
    }
    return SLICING.stream().allMatch(field -> header.get(field) == 0)
        ? kept
        : kept.withField(SLICES, slices(header));
  }

  /** An image that is to be written with an intent and its first parameter. */
  static Image withIntent(Image image, int code, double parameter) {
    return image
        .withField(key(Field.INTENT_CODE), Integer.toString(code))
        .withField(key(Field.INTENT_P1), Double.toString(parameter));
  }

  /** Fills in a header that has its dimensions. */
  static void write(Image image, Header header) {
    set(image, OTHERS, header);
    set(image, SLICING, header);
    if (!image.field(SLICES).equals(Optional.of(slices(header)))) {
      // On another number of slices, the timing would be wrong.
      SLICING.forEach(field -> header.set(field, 0));
    }
    set(image, INTENT, header);
    image
        .field(INTENT_NAME)
        .ifPresent(name -> header.set(Field.INTENT_NAME, name.chars().asDoubleStream().toArray()));
    if (image.meaning().turns()) {
      header.set(Field.INTENT_CODE, Convention.VECTOR);
    } else if (image.meaning() == Meaning.LABELS && header.get(Field.INTENT_CODE) != NEURONAME) {
      header.set(Field.INTENT_CODE, LABEL);
    }
  }

  private static void set(Image image, List<Field> fields, Header header) {
    for (Field field : fields) {
      image.field(key(field)).ifPresent(value -> header.set(field, Double.parseDouble(value)));
    }
  }

  private static String slices(Header header) {
    int axis = (int) header.get(Field.DIM_INFO) >> 4 & 3;
    return Long.toString((long) header.get(Field.DIM, axis == 0 ? 3 : axis));
  }

  private static String key(Field field) {
    return "nifti." + field.name().toLowerCase(Locale.ROOT);
  }
}
