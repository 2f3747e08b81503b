package org.isophase.format.dicom.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The attributes in use, numbered as in part 6 of the standard, and then the makers' own. */
enum Tag {
  TRANSFER_SYNTAX(0x00020010),
  IMAGE_TYPE(0x00080008),
  SOP_CLASS(0x00080016),
  SOP_INSTANCE(0x00080018),
  ACQUISITION_DATE(0x00080022),
  ACQUISITION_DATE_TIME(0x0008002a),
  ACQUISITION_TIME(0x00080032),
  MODALITY(0x00080060),
  MANUFACTURER(0x00080070),
  FRAME_TYPE(0x00089007),
  COMPLEX_COMPONENT(0x00089208),
  SLICE_THICKNESS(0x00180050),
  REPETITION_TIME(0x00180080),
  ECHO_TIME(0x00180081),
  ECHO_NUMBER(0x00180086),
  SPACING_BETWEEN_SLICES(0x00180088),
  TRIGGER_TIME(0x00181060),
  FRAME_TIME(0x00181063),
  FRAME_TIME_VECTOR(0x00181065),
  CARDIAC_IMAGES(0x00181090),
  IMAGER_PIXEL_SPACING(0x00181164),
  FRAME_DURATION(0x00181242),
  SLICE_LOCATION_VECTOR(0x00182005),
  SCANNED_PIXEL_SPACING(0x00182010),
  ULTRASOUND_REGIONS(0x00186011, Form.SQ),
  REGION_FORMAT(0x00186012, Form.US),
  REGION_UNIT_X(0x00186024, Form.US),
  REGION_UNIT_Y(0x00186026, Form.US),
  REGION_DELTA_X(0x0018602c, Form.FD),
  REGION_DELTA_Y(0x0018602e, Form.FD),
  FRAME_DATE_TIME(0x00189074),
  EFFECTIVE_ECHO_TIME(0x00189082, Form.FD),
  MR_TIMING(0x00189112, Form.SQ),
  MR_ECHO(0x00189114, Form.SQ),
  CARDIAC_SYNCHRONIZATION(0x00189118, Form.SQ),
  MR_FRAME_TYPE(0x00189226, Form.SQ),
  CT_FRAME_TYPE(0x00189329, Form.SQ),
  SERIES_INSTANCE(0x0020000e),
  SERIES_NUMBER(0x00200011),
  ACQUISITION_NUMBER(0x00200012),
  INSTANCE_NUMBER(0x00200013),
  POSITION(0x00200032),
  ORIENTATION(0x00200037),
  TEMPORAL_POSITION(0x00200100),
  SLICE_LOCATION(0x00201041),
  STACK(0x00209056),
  FRAME_CONTENT(0x00209111, Form.SQ),
  PLANE_POSITION(0x00209113, Form.SQ),
  PLANE_ORIENTATION(0x00209116, Form.SQ),
  TEMPORAL_INDEX(0x00209128, Form.UL),
  TRIGGER_DELAY(0x00209153, Form.FD),
  DIMENSION_INDICES(0x00209157, Form.UL),
  CARDIAC_PHASE(0x00209241, Form.FL),
  RESPIRATORY_PHASE(0x00209245, Form.FL),
  RESPIRATORY_SYNCHRONIZATION(0x00209253, Form.SQ),
  VOLUME_POSITION(0x00209301, Form.FD),
  VOLUME_ORIENTATION(0x00209302, Form.FD),
  VOLUME_PLANE_POSITION(0x0020930e, Form.SQ),
  VOLUME_PLANE_ORIENTATION(0x0020930f, Form.SQ),
  SAMPLES_PER_PIXEL(0x00280002, Form.US),
  PHOTOMETRIC(0x00280004),
  PLANAR(0x00280006, Form.US),
  FRAMES(0x00280008),
  FRAME_INCREMENT_POINTER(0x00280009, Form.AT),
  ROWS(0x00280010, Form.US),
  COLUMNS(0x00280011, Form.US),
  PIXEL_SPACING(0x00280030),
  PIXEL_ASPECT_RATIO(0x00280034),
  BITS_ALLOCATED(0x00280100, Form.US),
  BITS_STORED(0x00280101, Form.US),
  HIGH_BIT(0x00280102, Form.US),
  PIXEL_REPRESENTATION(0x00280103, Form.US),
  INTERCEPT(0x00281052),
  SLOPE(0x00281053),
  RED_DESCRIPTOR(0x00281101, Form.US),
  GREEN_DESCRIPTOR(0x00281102, Form.US),
  BLUE_DESCRIPTOR(0x00281103, Form.US),
  RED_DATA(0x00281201, Form.US),
  GREEN_DATA(0x00281202, Form.US),
  BLUE_DATA(0x00281203, Form.US),
  MODALITY_LUT(0x00283000, Form.SQ),
  LUT_DESCRIPTOR(0x00283002, Form.US),
  LUT_DATA(0x00283006, Form.US),
  PIXEL_MEASURES(0x00289110, Form.SQ),
  PIXEL_TRANSFORMATION(0x00289145, Form.SQ),
  PIXEL_PROPERTIES(0x00289443, Form.SQ),
  REAL_WORLD_MAPPING(0x00409096, Form.SQ),
  REAL_WORLD_INTERCEPT(0x00409224, Form.FD),
  REAL_WORLD_SLOPE(0x00409225, Form.FD),
  TOTAL_COLUMNS(0x00480006, Form.UL),
  TOTAL_ROWS(0x00480007, Form.UL),
  ENERGY_WINDOW_VECTOR(0x00540010, Form.US),
  DETECTOR_VECTOR(0x00540020, Form.US),
  DETECTORS(0x00540022, Form.SQ),
  PHASE_VECTOR(0x00540030, Form.US),
  PHASES(0x00540032, Form.SQ),
  ROTATION_VECTOR(0x00540050, Form.US),
  RR_INTERVAL_VECTOR(0x00540060, Form.US),
  GATES(0x00540062, Form.SQ),
  GATE_DATA(0x00540063, Form.SQ),
  TIME_SLOT_VECTOR(0x00540070, Form.US),
  SLICE_VECTOR(0x00540080, Form.US),
  ANGULAR_VIEW_VECTOR(0x00540090, Form.US),
  TIME_SLICE_VECTOR(0x00540100, Form.US),
  FRAME_REFERENCE_TIME(0x00541300),
  IMAGE_INDEX(0x00541330, Form.US),
  RT_PIXEL_SPACING(0x30020011),
  GRID_FRAME_OFFSETS(0x3004000c),
  DOSE_GRID_SCALING(0x3004000e),
  SHARED_GROUPS(0x52009229, Form.SQ),
  PER_FRAME_GROUPS(0x52009230, Form.SQ),
  FLOAT_PIXEL_DATA(0x7fe00008),
  DOUBLE_PIXEL_DATA(0x7fe00009),
  PIXEL_DATA(0x7fe00010),

  IMAGES_IN_MOSAIC(0x0019100a, Form.US, "SIEMENS MR HEADER"),
  CSA_IMAGE(0x00291010, Form.TEXT, "SIEMENS CSA HEADER"),
  GE_COMPONENT(0x0043102f, Form.US, "GEMS_PARM_01"),
  UIH_TILE_COUNT(0x00651050, Form.TEXT, "Image Private Header"),
  UIH_TILES(0x00651051, Form.SQ, "Image Private Header"),
  PHILIPS_PHASE(0x20011008, Form.TEXT, "Philips Imaging DD 001"),
  PHILIPS_FRAME(0x2005140f, Form.SQ, "Philips MR Imaging DD 005"),
  PHILIPS_B_VALUE(0x20051412, Form.TEXT, "Philips MR Imaging DD 005"),
  PHILIPS_GRADIENT(0x20051413, Form.TEXT, "Philips MR Imaging DD 005"),
  PHILIPS_LABEL(0x20051429, Form.TEXT, "Philips MR Imaging DD 005"),
  PHILIPS_ORDER(0x20051596, Form.TEXT, "Philips MR Imaging DD 006");

  /** How values are stored, which with implicit VR only the tag tells. Named as in part 5. */
  enum Form {
    TEXT,
    US,
    UL,
    FL,
    FD,
    AT,
    SQ
  }

  /** The bits of a private code that say which block its creator was given. */
  private static final int BLOCK = 0xff00;

  private static final Map<Integer, Tag> BY_CODE =
      Stream.of(values()).collect(Collectors.toMap(tag -> tag.code, tag -> tag));
  private static final List<Tag> PRIVATE =
      Stream.of(values()).filter(tag -> !tag.creator.isEmpty()).toList();

  private final int code;
  private final Form form;
  private final String creator;

  Tag(int code) {
    this(code, Form.TEXT);
  }

  Tag(int code, Form form) {
    this(code, form, "");
  }

  Tag(int code, Form form, String creator) {
    this.code = code;
    this.form = form;
    this.creator = creator;
  }

  /** A standard attribute, or a private one in its usual block. */
  static Optional<Tag> of(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  /** A private attribute in whichever block its creator has. */
  static Optional<Tag> of(int code, String creator) {
    for (Tag tag : PRIVATE) {
      if ((tag.code | BLOCK) == (code | BLOCK) && tag.creator.equalsIgnoreCase(creator)) {
        return Optional.of(tag);
      }
    }
    return Optional.empty();
  }

  int code() {
    return code;
  }

  Form form() {
    return form;
  }
}
