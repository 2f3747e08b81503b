package org.isophase.jobs;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.isophase.image.Interpolation;

/**
 * What the user asks of a registration.
 *
 * @param landmarks pairs to start from
 * @param checks pairs on which the error is only reported
 */
public record RegisterOptions(
    Path fixed,
    Path moving,
    Procedure procedure,
    Optional<Path> initial,
    Optional<Path> fixedMask,
    Optional<Path> movingMask,
    Interpolation interpolation,
    Optional<PointFiles> landmarks,
    Optional<PointFiles> checks) {
  /** Two files and no settings. */
  static RegisterOptions of(Path fixed, Path moving) {
    return new RegisterOptions(
        fixed,
        moving,
        Procedure.DEFAULT,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Interpolation.LINEAR,
        Optional.empty(),
        Optional.empty());
  }

  /** Every file that is read, by its role. */
  public Map<String, Path> inputs() {
    Map<String, Path> inputs = new LinkedHashMap<>();
    inputs.put("fixed", fixed);
    inputs.put("moving", moving);
    fixedMask.ifPresent(file -> inputs.put("fixedMask", file));
    movingMask.ifPresent(file -> inputs.put("movingMask", file));
    initial.ifPresent(file -> inputs.put("initial", ResultFolder.transformFile(file)));
    landmarks.ifPresent(
        files -> {
          inputs.put("fixedPoints", files.fixed());
          inputs.put("movingPoints", files.moving());
        });
    checks.ifPresent(
        files -> {
          inputs.put("fixedCheckPoints", files.fixed());
          inputs.put("movingCheckPoints", files.moving());
        });
    return inputs;
  }
}
