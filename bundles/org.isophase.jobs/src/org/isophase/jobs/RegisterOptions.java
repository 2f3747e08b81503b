package org.isophase.jobs;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Model;
import org.isophase.image.Interpolation;

/**
 * What the user asks of a registration.
 *
 * @param model empty for the methods' own
 * @param methods ids, run in this order
 * @param settings of the form {@code ID.KEY=VALUE}
 */
public record RegisterOptions(
    Path fixed,
    Path moving,
    Optional<Model> model,
    List<String> methods,
    List<String> settings,
    Optional<Path> initial,
    Optional<Path> fixedMask,
    Optional<Path> movingMask,
    Interpolation interpolation) {
  /** Two files and no settings. */
  public static RegisterOptions of(Path fixed, Path moving) {
    return new RegisterOptions(
        fixed,
        moving,
        Optional.empty(),
        List.of(Methods.DEFAULT),
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Interpolation.LINEAR);
  }

  /** Every file that is read, by its role. */
  public Map<String, Path> inputs() {
    Map<String, Path> inputs = new LinkedHashMap<>();
    inputs.put("fixed", fixed);
    inputs.put("moving", moving);
    fixedMask.ifPresent(file -> inputs.put("fixedMask", file));
    movingMask.ifPresent(file -> inputs.put("movingMask", file));
    initial.ifPresent(file -> inputs.put("initial", ResultFolder.transformFile(file)));
    return inputs;
  }
}
