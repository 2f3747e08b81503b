package org.isophase.format.dicom.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;

/**
 * The modules that every written object shares: patient, study, series, frame of reference and
 * equipment.
 */
final class NewSeries {
  /**
   * Of the study: date, time, accession number, referring physician, and ID; of the patient: name,
   * ID, birth date and sex.
   */
  private static final int[] REQUIRED = {
    0x00080020,
    0x00080030,
    0x00080050,
    0x00080090,
    0x00200010,
    0x00100010,
    0x00100020,
    0x00100030,
    0x00100040
  };

  /**
   * The study's UID, description, procedure, physicians, diagnoses and references, and the
   * patient's reference.
   */
  private static final Set<Integer> OPTIONAL =
      Set.of(
          0x0020000d,
          0x00081030,
          0x00081032,
          0x00081048,
          0x00081060,
          0x00081080,
          0x00081110,
          0x00081120);

  /** Patient, clinical trial, study and visit. */
  private static final Set<Integer> GROUPS = Set.of(0x0010, 0x0012, 0x0032, 0x0038);

  /**
   * PET's standardised uptake needs the patient's height and weight at the time of its own scan.
   */
  private static final Set<Integer> BODY = Set.of(0x00101020, 0x00101030);

  /** Scanners count their series from 1, and viewers list them in that order. */
  private static final int FIRST_NUMBER = 9000;

  private NewSeries() {}

  /**
   * The first object of a new series.
   *
   * @param source the object that it is made from, whose attributes it keeps; an empty one if there
   *     is none
   * @param fixed the series whose patient, study and frame of reference it gets; without one it has
   *     a frame of its own
   */
  static Attributes from(Dataset source, Optional<ReferencedSeries> fixed, FormatContext context)
      throws InputException {
    Attributes object = source.attributes();
    Dataset home = fixed.map(ReferencedSeries::header).orElse(source);
    if (fixed.isPresent() && source.has(Tag.SOP_CLASS)) {
      fixed.get().checkPatient(source, context);
    }
    object.take(home.attributes(), NewSeries::isIdentity);
    if (source.has(Tag.CHARACTER_SET)) {
      object.recoded(code -> isIdentity(code) && isName(code), home.charset(), source.charset());
    } else {
      object.take(home.attributes(), code -> code == Tag.CHARACTER_SET.code());
    }
    return object
        .present(REQUIRED)
        .uid(Tag.STUDY_INSTANCE, orNew(home.text(Tag.STUDY_INSTANCE)))
        .uid(
            Tag.FRAME_OF_REFERENCE, orNew(fixed.map(ReferencedSeries::frameOfReference).orElse("")))
        .text(Tag.POSITION_INDICATOR, fixed.isPresent() ? home.text(Tag.POSITION_INDICATOR) : "")
        .uid(Tag.SERIES_INSTANCE, Attributes.newUid())
        .uid(Tag.SOP_INSTANCE, Attributes.newUid())
        .numbers(Tag.SERIES_NUMBER, FIRST_NUMBER + (int) source.hint(Tag.SERIES_NUMBER) % 1000)
        .numbers(Tag.INSTANCE_NUMBER, 1)
        .now(Tag.CREATION_DATE, Tag.CREATION_TIME)
        .without(
            Tag.REFERENCED_SERIES,
            Tag.OTHER_STUDIES,
            Tag.REFERENCED_IMAGES,
            Tag.SERIAL_NUMBER,
            Tag.SOFTWARE_VERSIONS)
        .text(Tag.MANUFACTURER, "Isophase")
        .text(Tag.MODEL_NAME, "Isophase");
  }

  private static boolean isIdentity(int code) {
    return GROUPS.contains(code >>> 16) && !BODY.contains(code)
        || OPTIONAL.contains(code)
        || Arrays.stream(REQUIRED).anyMatch(required -> required == code);
  }

  /** The patient's name and ID, the referring physician, and the study's description. */
  private static boolean isName(int code) {
    return code == Tag.PATIENT_NAME.code()
        || code == Tag.PATIENT_ID.code()
        || code == 0x00080090
        || code == 0x00081030;
  }

  private static String orNew(String uid) {
    return uid.isEmpty() ? Attributes.newUid() : uid;
  }
}
