package org.isophase.jobs.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationService;
import org.isophase.api.Settings;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.jobs.MethodFailure;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Procedure;

/** Methods that run in order, each from the result of the one before. */
public final class Chain {
  private final List<RegistrationService> methods = new ArrayList<>();
  private final List<Model> models = new ArrayList<>();
  private final Settings settings;

  /**
   * Checks the procedure before any file is read. The last method must reach the model; earlier
   * ones get as near as they can.
   */
  public Chain(Procedure procedure, Methods installed) throws InputException {
    if (procedure.methods().isEmpty()) {
      throw new InputException("--method", "no method is named", "'isophase methods' lists them");
    }
    for (String id : procedure.methods()) {
      RegistrationService method = installed.get(id);
      List<Model> known = method.description().models();
      Model wanted = procedure.model().orElse(known.getFirst());
      boolean last = methods.size() == procedure.methods().size() - 1;
      models.add(
          known.stream()
              .filter(model -> last ? model == wanted : model.compareTo(wanted) <= 0)
              .max(Comparator.naturalOrder())
              .orElseThrow(
                  () ->
                      new InputException(
                          "--model " + wanted,
                          id
                              + " estimates only "
                              + known.stream()
                                  .map(Model::toString)
                                  .collect(Collectors.joining(", ")),
                          "choose another model or method")));
      if (models.contains(Model.DEFORMABLE) && models.getLast() != Model.DEFORMABLE) {
        throw new InputException(
            "--method " + id,
            "a linear model cannot follow a deformable one",
            "put it first, or add --model deformable");
      }
      methods.add(method);
    }
    settings = installed.settings(procedure.settings());
  }

  /** The widest model of the methods. */
  public Model model() {
    return Collections.max(models);
  }

  /** Whether the first method can start from a deformation. */
  boolean beginsDeformable() {
    return models.getFirst() == Model.DEFORMABLE;
  }

  /** Whether every method takes scans of this dimension. */
  boolean accepts(int dimension) {
    return methods.stream()
        .allMatch(method -> method.description().dimensions().contains(dimension));
  }

  /** Refuses scans of a dimension that a method does not take. */
  public void check(int dimension, String subject) throws InputException {
    if (!accepts(dimension)) {
      throw new InputException(
          subject,
          "a chosen method does not take images of " + dimension + " dimensions",
          "'isophase methods' shows which do");
    }
  }

  /** Runs the methods; {@code subject} names the scans in a refusal. */
  public List<Stage> run(RegistrationRequest start, String subject, Monitor monitor)
      throws InputException {
    check(start.dimension(), subject);
    List<Stage> stages = new ArrayList<>();
    RegistrationRequest request = start.withSettings(settings);
    for (int i = 0; i < methods.size(); i++) {
      String id = methods.get(i).description().id();
      try {
        request = request.withModel(models.get(i));
        Stage stage =
            Stage.run(
                methods.get(i),
                request,
                monitor.part((double) i / methods.size(), (i + 1.0) / methods.size()));
        Optional<String> nonsense = Nonsense.in(stage.result(), request);
        if (nonsense.isPresent()) {
          throw new MethodFailure(id, nonsense.get());
        }
        request =
            models.get(i) == Model.DEFORMABLE
                ? request.withInitial(stage.result().field())
                : request.withInitial(stage.result().affine());
        stages.add(stage);
      } catch (RegistrationException e) {
        throw new InputException(
            subject, id + " cannot register them", String.valueOf(e.getMessage()));
      } catch (MethodFailure | OutOfMemoryError e) {
        throw e;
      } catch (Exception | Error e) {
        monitor.workers().checkCancelled();
        MethodFailure failure = new MethodFailure(id, "it threw " + e);
        failure.initCause(e);
        throw failure;
      }
    }
    return stages;
  }
}
