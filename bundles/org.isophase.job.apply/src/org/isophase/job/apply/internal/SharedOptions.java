package org.isophase.job.apply.internal;

import java.util.List;
import java.util.Optional;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Option;

/** The options that both {@code apply} and {@code convert} have. */
final class SharedOptions {
  static final Option<String> FROM =
      Option.text(
          "from",
          "FORMAT",
          "A transform's format, where the file does not tell: fsl or ras for a matrix;"
              + " fnirt, ras-positions, ras-offsets or lps-offsets for a field in NIfTI.");
  static final Option<String> UNITS =
      Option.choice(
          "units",
          "UNIT",
          List.of("px", "um", "mm"),
          "Of a table of points that states none: px, um or mm.");
  static final Option<String> TRANSFORM_UNITS =
      Option.choice(
          "transform-units",
          "UNIT",
          List.of("px", "mm"),
          "Of another program's transform: mm, or px if that program takes a pixel for 1, as ITK"
              + " does in most TIFFs.");
  static final Option<Boolean> MIX_PATIENTS =
      Option.flag("mix-patients", "Allow DICOM that refers to two different patients.");

  private SharedOptions() {}

  /** Whether the user says that a transform is in pixels, or that it is not. */
  static Optional<Boolean> transformInPixels(Arguments arguments) {
    return arguments.find(TRANSFORM_UNITS).map("px"::equals);
  }
}
