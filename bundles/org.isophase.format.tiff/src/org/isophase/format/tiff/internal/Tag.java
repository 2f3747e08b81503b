package org.isophase.format.tiff.internal;

/** The tags in use, numbered as in TIFF 6.0 and by the makers of microscopes. */
enum Tag {
  SUBFILE_TYPE(254),
  WIDTH(256),
  HEIGHT(257),
  BITS(258),
  COMPRESSION(259),
  PHOTOMETRIC(262),
  FILL_ORDER(266),
  DESCRIPTION(270),
  STRIP_OFFSETS(273),
  ORIENTATION(274),
  SAMPLES(277),
  ROWS_PER_STRIP(278),
  STRIP_BYTES(279),
  X_RESOLUTION(282),
  Y_RESOLUTION(283),
  PLANAR(284),
  RESOLUTION_UNIT(296),
  SOFTWARE(305),
  PREDICTOR(317),
  COLOUR_MAP(320),
  TILE_WIDTH(322),
  TILE_HEIGHT(323),
  TILE_OFFSETS(324),
  TILE_BYTES(325),
  SUB_DIRECTORIES(330),
  EXTRA_SAMPLES(338),
  SAMPLE_FORMAT(339),
  JPEG_TABLES(347),
  IMAGE_DEPTH(32_997),
  METAMORPH_SETTINGS(33_628),
  METAMORPH_PLANES(33_629),
  FLUOVIEW(34_361),
  LSM(34_412),
  FEI(34_682);

  private final int code;

  Tag(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }
}
