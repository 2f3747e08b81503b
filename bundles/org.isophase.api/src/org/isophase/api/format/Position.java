package org.isophase.api.format;

import java.util.Arrays;
import java.util.Optional;

/**
 * One of the images that a file holds, such as a field of view on a microscope's stage. Immutable.
 */
public final class Position {
  private final String name;
  private final double[] stage;
  private final String well;
  private final boolean own;

  private Position(String name, double[] stage, String well, boolean own) {
    this.name = name;
    this.stage = stage;
    this.well = well;
    this.own = own;
  }

  /** A position with a name, which may be empty. */
  public static Position of(String name) {
    return new Position(name, new double[0], "", true);
  }

  /** This position with the stage's x, y and perhaps z, in millimetres. */
  public Position withStage(double... millimetres) {
    if (millimetres.length / 2 != 1 || !Arrays.stream(millimetres).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("A stage has two or three finite coordinates");
    }
    return new Position(name, millimetres.clone(), well, own);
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

  /** The well of a plate in which it lies, such as {@code B03}; empty if there is none. */
  public String well() {
    return well;
  }

  /** What the file calls it; empty if it has no name. */
  public String name() {
    return name;
  }

  /**
   * Where the stage stood, if the file says so. The stage's axes are the microscope's own and may
   * be mirrored against the image's, so the image's grid does not include them.
   */
  public Optional<double[]> stage() {
    return stage.length == 0 ? Optional.empty() : Optional.of(stage.clone());
  }
}
