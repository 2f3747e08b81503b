package org.isophase.api.format;

import java.util.Arrays;
import java.util.Optional;

/**
 * One of the images that a file holds, such as a field of view on a microscope's stage. Immutable.
 *
 * @param name what the file calls it; empty if it has no name
 * @param stage where the stage stood, if the file says so. The stage's axes are the microscope's
 *     own and may be mirrored against the image's, so the image's grid does not include them.
 * @param well the well of a plate in which it lies, such as {@code B03}; empty if there is none
 */
public record Position(String name, Optional<double[]> stage, String well, boolean own) {

  /** A position with a name, which may be empty. */
  public static Position of(String name) {
    return new Position(name, Optional.empty(), "", true);
  }

  /** This position with the stage's x, y and perhaps z, in millimetres. */
  public Position withStage(double... millimetres) {
    if (millimetres.length / 2 != 1 || !Arrays.stream(millimetres).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("A stage has two or three finite coordinates");
    }
    return new Position(name, Optional.of(millimetres.clone()), well, own);
  }

  /** This position in a well of a plate, such as {@code B03}. */
  public Position inWell(String other) {
    return new Position(name, stage, other, own);
  }

  /** This position as one that the file describes, but whose pixels lie in other files. */
  public Position elsewhere() {
    return new Position(name, stage, well, false);
  }

  /** Whether some of its pixels lie in the very file that was asked. */
  public boolean isOwn() {
    return own;
  }
}
