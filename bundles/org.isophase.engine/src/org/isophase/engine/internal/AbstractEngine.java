package org.isophase.engine.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Evidence;
import org.isophase.api.MethodDescription;
import org.isophase.api.Monitor;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.engine.Alignment;
import org.isophase.engine.Engine;
import org.isophase.engine.Formats;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.engine.Task;
import org.isophase.image.DisplacementField;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.NonNull;

/** The engine, wherever its services come from. */
abstract class AbstractEngine implements Engine {
  /** The methods of this moment. */
  abstract Methods installed();

  @Override
  public List<MethodDescription> methods() {
    return installed().descriptions();
  }

  @Override
  public Plan plan(Procedure procedure) throws InputException {
    return new Chain(procedure, installed());
  }

  @Override
  public Alignment register(Task task) throws InputException {
    try (Workers workers = allCores()) {
      return register(task, Monitor.of(workers));
    }
  }

  @Override
  public Alignment register(Task task, Monitor monitor) throws InputException {
    Methods methods = installed();
    Chain chain = new Chain(task.procedure(), methods);
    return SliceInVolume.isCalledFor(task)
        ? SliceInVolume.register(task, methods, monitor)
        : ChannelChoice.register(
            task, (settled, part) -> JudgedAlignment.of(settled, chain, part), monitor);
  }

  @Override
  public Alignment judge(Task task, Evidence known, Monitor monitor) throws InputException {
    return JudgedAlignment.given(task, known, new Chain(task.procedure(), installed()), monitor);
  }

  @Override
  public Image read(Path file) throws InputException {
    try (Workers workers = allCores()) {
      return formats().readImage(file, logging(workers)).image();
    }
  }

  @Override
  public void write(Image image, Path file) throws InputException {
    ImageFormat format = formats().imageWriter(file, Optional.empty(), image);
    try (Workers workers = allCores()) {
      AtomicWrite.to(file, draft -> format.write(image, draft, logging(workers)));
    }
  }

  @Override
  public void write(Transform fixedToMoving, Path file) throws InputException {
    if (fixedToMoving instanceof DisplacementField field
        && formats().writes(Formats.Kind.IMAGE, file, Optional.empty())) {
      write(field.offsetsOn(field.grid(), Workers.SERIAL), file);
      return;
    }
    TransformFormat format = formats().transformWriter(file, Optional.empty());
    if (!format.canWrite(fixedToMoving) || format.gridsNeeded() > 0) {
      throw new InputException(
          file,
          "the format " + format.name() + " cannot hold this transform on its own",
          "write a linear one as .tfm, and a field as .nii.gz");
    }
    AtomicWrite.to(file, draft -> format.write(fixedToMoving, draft, logging(Workers.SERIAL)));
  }

  static Workers allCores() {
    return Workers.of(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Our own services in a fixed order, and then the others as they came, so that a stranger takes
   * over no id and no file.
   */
  static <S extends @NonNull Object> List<S> oursFirst(List<S> services) {
    List<S> sorted = new ArrayList<>(services);
    sorted.sort(Comparator.comparing(AbstractEngine::rank));
    return sorted;
  }

  private static <S extends @NonNull Object> String rank(S service) {
    String name = service.getClass().getName();
    return name.startsWith("org.isophase.") ? name : "~";
  }

  private static FormatContext logging(Workers workers) {
    return new FormatContext(
        workers, line -> System.getLogger("org.isophase").log(System.Logger.Level.WARNING, line));
  }
}
