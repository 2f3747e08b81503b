package org.isophase.format.nifti.internal;

import java.nio.file.Path;
import java.util.Optional;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.format.nifti.internal.Header.Field;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Image;
import org.isophase.io.Damage;
import org.isophase.io.Offsets;
import org.isophase.io.Space;

/** What the vectors of a field mean. */
enum Convention {
  /** ITK's, ANTs's and ours. */
  LPS_OFFSETS,
  /** The standard's, and NiftyReg's displacements. */
  RAS_OFFSETS,
  /** SPM's, MRtrix's and NiftyReg's deformations. */
  RAS_POSITIONS,
  /** Such positions at the control points of NiftyReg's cubic spline. */
  RAS_SPLINE,
  /** FSL's offsets or positions in scaled voxels. */
  FNIRT;

  /** The name of the intent of NiftyReg's transforms. */
  static final String NIFTYREG = "NREG_TRANS";

  /** The intent of any vectors, which ITK uses for its offsets. */
  static final int VECTOR = 1007;

  /** The intent of offsets in RAS. */
  static final int DISPLACEMENT = 1006;

  /** FNIRT's intents are its field and then three kinds of coefficients. */
  static final int FNIRT_FIELD = 2006;

  private static final int FNIRT_LAST = 2009;

  /** What a header declares; empty if it is no field's. */
  static Optional<Convention> of(Header header) {
    int intent = header.isAnalyze() ? 0 : (int) header.get(Field.INTENT_CODE);
    if (intent > FNIRT_FIELD && intent <= FNIRT_LAST) {
      throw new Damage(
          "it holds FNIRT's coefficients, which are not supported",
          "make a warp of it with fnirtfileutils --withaff, or give the file of fnirt --fout");
    }
    if (intent != VECTOR) {
      return Optional.of(RAS_OFFSETS).filter(_ -> intent == DISPLACEMENT);
    }
    return Optional.of(
        switch (header.intentName()) {
          case "Mapping" -> RAS_POSITIONS;
          case NIFTYREG ->
              switch ((int) header.get(Field.INTENT_P1)) {
                case 0 -> RAS_POSITIONS;
                case 1 -> RAS_OFFSETS;
                case 2 -> RAS_SPLINE;
                default ->
                    throw new Damage(
                        "it holds NiftyReg's velocities or a linear spline, which are not"
                            + " supported",
                        "make a field of it with reg_transform -def");
              };
          default -> LPS_OFFSETS;
        });
  }

  /** Our offsets, from an image with a plane for each axis. */
  Image offsets(Image vectors, Path file, FormatContext context) throws InputException {
    if (this == FNIRT) {
      return FnirtFormat.offsets(vectors, context.movingGrid());
    }
    if (this == RAS_SPLINE) {
      return NiftyRegFormat.offsetsOfSpline(
          RAS_POSITIONS.offsets(vectors, file, context), file, context);
    }
    return this == LPS_OFFSETS && vectors.channels() == Channels.DISPLACEMENT
        ? vectors
        : Offsets.of(
            vectors,
            this == LPS_OFFSETS ? AffineTransform.identity(3) : Space.RAS,
            this == RAS_POSITIONS);
  }
}
