package org.isophase.engine.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.OptionValue;
import org.isophase.api.RegistrationException;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.RegistrationService;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Settings;
import org.isophase.api.Stage;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.MethodFailure;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.engine.internal.blocks.BlockRefinement;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.LazyImage;
import org.isophase.tensor.Workers;
import org.isophase.verdict.Judge;

/** Methods that run in order, each from the result of the one before. */
final class Chain implements Plan {
  private static final int LEAST_LENGTH = 4;
  private final List<RegistrationService> methods = new ArrayList<>();
  private final List<Model> models = new ArrayList<>();
  private final Settings settings;
  private final Procedure procedure;
  private final Methods installed;

  /**
   * Checks the procedure before any file is read. The last method must reach the model; earlier
   * ones get as near as they can.
   */
  Chain(Procedure procedure, Methods installed) throws InputException {
    if (procedure.methods().isEmpty()) {
      throw new InputException(
          OptionValue.of("method"),
          "no method is named",
          Remedy.of("name one, such as " + Procedure.AUTO));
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
                          OptionValue.of("model", wanted.toString()),
                          id
                              + " estimates only "
                              + known.stream()
                                  .map(Model::toString)
                                  .collect(Collectors.joining(", ")),
                          Remedy.of("choose another model or method"))));
      if (models.contains(Model.DEFORMABLE) && models.getLast() != Model.DEFORMABLE) {
        throw new InputException(
            OptionValue.of("method", id),
            "a linear model cannot follow a deformable one",
            Remedy.of("put it first").or("let it bend too").with("model", "deformable"));
      }
      methods.add(method);
    }
    settings = installed.settings(procedure.settings());
    this.procedure = procedure;
    this.installed = installed;
  }

  @Override
  public Model model() {
    return Collections.max(models);
  }

  /** Refuses a task whose guidance the last method would ignore. */
  void checkGuidance(Task task) throws InputException {
    TaskGuidance.check(task, methods.getLast().description(), model());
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

  @Override
  public void check(Grid grid, String name) throws InputException {
    checkSize(grid, name);
    check(grid.dimension(), name);
  }

  /** Refuses an image that is too small to register. */
  static void checkSize(Grid grid, String name) throws InputException {
    if (Arrays.stream(grid.shape().lengths()).filter(length -> length >= LEAST_LENGTH).count()
        < 2) {
      throw new InputException(
          name,
          "with " + grid.shape() + " voxels it is too small to register",
          "give an image with at least " + LEAST_LENGTH + " voxels along two axes");
    }
  }

  @Override
  public Scan prepare(Image image, String name, Monitor monitor) throws InputException {
    return Scans.prepare(image, name, Optional.empty(), image.grid(), monitor);
  }

  @Override
  public Stage refine(
      RegistrationRequest overviews,
      RegistrationResult result,
      LazyImage fixed,
      LazyImage moving,
      String name,
      Monitor monitor)
      throws InputException {
    Procedure local =
        BlockRefinement.procedureFor(procedure, methods.getLast().description(), model());
    return new BlockRefinement(fixed, moving, new Chain(local, installed), result)
        .run(overviews.withModel(model()), name, monitor);
  }

  @Override
  public Verdict judge(
      RegistrationRequest pair, RegistrationResult result, String unit, Workers workers) {
    Snapshot snapshot = Snapshot.of(pair, result, workers);
    return Judge.judge(snapshot.pair(), snapshot.result(), unit, workers);
  }

  private void check(int dimension, String subject) throws InputException {
    if (!accepts(dimension)) {
      throw new InputException(
          subject,
          "a chosen method does not take images of " + dimension + " dimensions",
          Remedy.of("choose another").with("method"));
    }
  }

  /** What the first method is asked to do. */
  RegistrationRequest first(RegistrationRequest start) {
    return start
        .withSettings(settings)
        .withIntent(procedure.intent())
        .withResolution(procedure.resolution())
        .withModel(models.getFirst());
  }

  @Override
  public List<Stage> estimate(RegistrationRequest start, String subject, Monitor monitor)
      throws InputException {
    return run(first(start), subject, monitor);
  }

  /** Runs the methods from a {@link #first} request on. */
  List<Stage> run(RegistrationRequest first, String subject, Monitor monitor)
      throws InputException {
    check(first.dimension(), subject);
    List<Stage> stages = new ArrayList<>();
    RegistrationRequest request = first;
    for (int i = 0; i < methods.size(); i++) {
      String id = methods.get(i).description().id();
      try {
        request = i == 0 ? request : request.withModel(models.get(i));
        Stage stage =
            Stage.run(
                methods.get(i),
                request,
                monitor.part((double) i / methods.size(), (i + 1.0) / methods.size()));
        Optional<String> nonsense = ResultValidator.fault(stage.result(), request);
        if (nonsense.isPresent()) {
          throw new MethodFailure(id, nonsense.get());
        }
        request =
            models.get(i) == Model.DEFORMABLE
                ? request.withInitial(stage.result().field())
                : request.withInitial(stage.result().affine());
        // A refinement of a searched pose rests on that search too.
        stages.add(
            i > 0 && stages.getLast().result().searched()
                ? stage.withResult(stage.result().withSearched(true))
                : stage);
      } catch (RegistrationException e) {
        throw new InputException(subject, id + " cannot register them; " + e.problem(), e.remedy());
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
