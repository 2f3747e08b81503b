package org.isophase.api.format;

import java.nio.file.Path;
import java.util.Optional;

/**
 * The files that an output is made from, for a format whose files refer to each other, as DICOM's
 * do.
 *
 * @param fixed the image in whose space the output lies
 * @param moving what was moved there; for a transform, its moving image
 * @param mixesPatients whether the user allows the two to be of different patients
 */
public record Provenance(Optional<Path> fixed, Optional<Path> moving, boolean mixesPatients) {
  /** Nothing is known. */
  public static final Provenance UNKNOWN =
      new Provenance(Optional.empty(), Optional.empty(), false);
}
