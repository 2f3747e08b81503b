package org.isophase.engine.internal;

import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Channels;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.tensor.Kernels;
import org.isophase.tensor.Workers;

/** Takes an image that was given as a transform for a field of offsets, or says why it is none. */
final class FieldFiles {
  /** Positions in RAS, taken for offsets in LPS, cancel x and y and double z. */
  private static final double[] POSITIONS_AS_OFFSETS = {0, 0, 0, 0, 0, 0, 0, 0, 2};

  /** Enough for positions that turn by 25 degrees, and far from any matrix of a real transform. */
  private static final double NEAR_POSITIONS = 0.7;

  private FieldFiles() {}

  private static boolean isFinite(Samples plane, Workers workers) {
    float[] values = plane.toFloats(1, 0, workers);
    return Double.isFinite(Kernels.dot(values, 0, values, 0, values.length));
  }

  static DisplacementField field(ImageFile file, FormatContext context) throws InputException {
    Image image = file.image();
    if (image.channels() != Channels.DISPLACEMENT
        || image.channelCount() != image.grid().dimension()) {
      throw new InputException(
          file.path(),
          "it is an image, not a transform",
          image.field("nifti.intent_code").equals(Optional.of("2006.0"))
              ? Remedy.of("it is FSL's warp, so name its moving image").with("moving")
              : image.planes().size() == image.grid().dimension() && !image.type().isInteger()
                  ? Remedy.of("if it is a field in millimetres, convert it and say what it holds")
                      .with("from", "ras-positions")
                      .or("if it is FSL's warp, name its moving image")
                      .with("moving")
                  : Remedy.of("give a transform, a result folder, or an ITK displacement field"));
    }
    if (!image.planes().stream().allMatch(plane -> isFinite(plane, context.workers()))) {
      throw new InputException(
          file.path(), "some of its offsets are not finite", "check how the field was made");
    }
    DisplacementField field = DisplacementField.ofOffsets(image, context.workers());

    if (field.dimension() == 3
        && Vectors.distance(field.linear().linear(), POSITIONS_AS_OFFSETS) < NEAR_POSITIONS) {
      throw new InputException(
          file.path(),
          "as offsets, its vectors would squeeze space into a line, so they seem to be positions",
          Remedy.of("convert it and say what it holds").with("from", "ras-positions"));
    }
    return field;
  }
}
