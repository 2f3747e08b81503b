package org.isophase.format.dicom.internal;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The attributes in use, numbered as in part 6 of the standard. */
enum Tag {
  TRANSFER_SYNTAX(0x00020010),
  IMAGE_TYPE(0x00080008),
  SOP_INSTANCE(0x00080018),
  MODALITY(0x00080060),
  SLICE_THICKNESS(0x00180050),
  REPETITION_TIME(0x00180080),
  SPACING_BETWEEN_SLICES(0x00180088),
  ECHO_NUMBER(0x00180086),
  FRAME_TIME(0x00181063),
  IMAGER_PIXEL_SPACING(0x00181164),
  MR_TIMING(0x00189112),
  IMAGES_IN_MOSAIC(0x0019100a),
  SERIES_INSTANCE(0x0020000e),
  SERIES_NUMBER(0x00200011),
  ACQUISITION_NUMBER(0x00200012),
  INSTANCE_NUMBER(0x00200013),
  POSITION(0x00200032),
  ORIENTATION(0x00200037),
  TEMPORAL_POSITION(0x00200100),
  FRAME_CONTENT(0x00209111),
  PLANE_POSITION(0x00209113),
  PLANE_ORIENTATION(0x00209116),
  TEMPORAL_INDEX(0x00209128),
  SAMPLES_PER_PIXEL(0x00280002),
  PHOTOMETRIC(0x00280004),
  PLANAR(0x00280006),
  FRAMES(0x00280008),
  ROWS(0x00280010),
  COLUMNS(0x00280011),
  PIXEL_SPACING(0x00280030),
  BITS_ALLOCATED(0x00280100),
  BITS_STORED(0x00280101),
  PIXEL_REPRESENTATION(0x00280103),
  INTERCEPT(0x00281052),
  SLOPE(0x00281053),
  PIXEL_MEASURES(0x00289110),
  PIXEL_TRANSFORMATION(0x00289145),
  CSA_IMAGE(0x00291010),
  DETECTORS(0x00540022),
  GRID_FRAME_OFFSETS(0x3004000c),
  DOSE_GRID_SCALING(0x3004000e),
  SHARED_GROUPS(0x52009229),
  PER_FRAME_GROUPS(0x52009230),
  PIXEL_DATA(0x7fe00010);

  /** With implicit VR, only the tag tells that these hold items. */
  static final Set<Tag> SEQUENCES =
      Set.of(
          MR_TIMING,
          FRAME_CONTENT,
          PLANE_POSITION,
          PLANE_ORIENTATION,
          PIXEL_MEASURES,
          PIXEL_TRANSFORMATION,
          DETECTORS,
          SHARED_GROUPS,
          PER_FRAME_GROUPS);

  private static final Map<Integer, Tag> BY_CODE =
      Stream.of(values()).collect(Collectors.toMap(tag -> tag.code, tag -> tag));

  private final int code;

  Tag(int code) {
    this.code = code;
  }

  static Optional<Tag> of(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }
}
