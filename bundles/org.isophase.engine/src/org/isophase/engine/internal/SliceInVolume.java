package org.isophase.engine.internal;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Remedy;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.engine.Alignment;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plane;
import org.isophase.engine.Procedure;
import org.isophase.engine.Target;
import org.isophase.engine.Task;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.Similarity;
import org.isophase.tensor.Workers;
import org.isophase.verdict.Judge;

/**
 * Registers one slice and a volume, whichever of them is fixed. The verdict is passed on two
 * pictures: the slice, and the volume cut along the plane that was found.
 */
final class SliceInVolume {
  private static final String METHOD = "slice";

  private SliceInVolume() {}

  /** Whether one image is a single slice and the other a volume. */
  static boolean isCalledFor(Task task) {
    return isSlice(task.fixed()) != isSlice(task.moving());
  }

  static Alignment register(Task task, Methods installed, Monitor outer) throws InputException {
    boolean reversed = isSlice(task.moving());
    Task.Role flat = reversed ? Task.Role.MOVING : Task.Role.FIXED;
    Task.Role solid = reversed ? Task.Role.FIXED : Task.Role.MOVING;
    if (task.full(flat).isPresent()) {
      throw new InputException(
          task.name(flat),
          "a slice is placed in a volume only if both fit into memory",
          "give a smaller copy of the large one");
    }
    Procedure procedure = checked(task, task.name(flat));
    Chain chain = new Chain(procedure, installed);
    chain.checkGuidance(task);
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Monitor monitor = outer.withWarnings(warnings::add);
    Workers workers = monitor.workers();
    Grid plane = Pair.gridOf(task, flat, 3);
    Scan slice = Pair.scan(task, flat, plane, monitor);
    Scan volume = Pair.scan(task, solid, Pair.gridOf(task, solid, 3), monitor);
    var start =
        (AffineTransform) Initial.of(task, 3, false, monitor).orElse(AffineTransform.identity(3));
    List<Stage> stages =
        chain.estimate(
            RegistrationRequest.of(slice, volume, chain.model())
                .withInitial(reversed ? start.inverse() : start),
            task.name(Task.Role.FIXED) + " and " + task.name(Task.Role.MOVING),
            monitor.part(0.05, 0.9));
    RegistrationResult found = stages.getLast().result();

    Grid picture = Plane.of(plane).flatten(plane);
    Function<AffineTransform, Scan> cut =
        pose ->
            Scan.of(
                new Resampler(plane, pose, Interpolation.LINEAR)
                    .resample(volume.pyramid().finest(), Float.NaN, workers)
                    .on(picture),
                workers);
    Scan seen = Scan.of(slice.pyramid().finest().on(picture), workers);
    AffineTransform still = AffineTransform.identity(2);
    var snapshot =
        new Snapshot(
            RegistrationRequest.of(seen, cut.apply(found.affine()), chain.model()),
            RegistrationResult.of(still, found.evidence()).withSearched(found.searched()));
    Similarity after =
        Similarity.of(
            seen.pyramid().finest(), snapshot.pair().moving().pyramid().finest(), still, workers);
    var figures =
        new Likeness.Figures(
            Similarity.of(
                seen.pyramid().finest(),
                cut.apply(AffineTransform.identity(3)).pyramid().finest(),
                still,
                workers),
            after,
            (double) after.count() / task.fixed().grid().shape().size());
    warnings.forEach(outer::warn);
    return new JudgedAlignment(
        task,
        Target.like(task.fixed()),
        chain.model(),
        reversed ? found.affine().inverse() : found.affine(),
        stages,
        new Likeness(() -> figures),
        snapshot,
        Judge.judge(snapshot.pair(), snapshot.result(), ImageFile.unitOf(task.fixed()), workers),
        List.copyOf(warnings));
  }

  private static Procedure checked(Task task, String name) throws InputException {
    String problem = "it is a single slice and the other image is a volume";
    Procedure procedure = task.procedure();
    if (task.fixed().isPhysical() != task.moving().isPhysical()) {
      throw new InputException(
          name,
          problem + ", and only one has a physical size",
          "give both a size, or give two slices or two volumes");
    }
    if (!List.of(List.of(Procedure.AUTO), List.of(METHOD)).contains(procedure.methods())
        || procedure.model().orElse(Model.RIGID) == Model.DEFORMABLE) {
      throw new InputException(
          name,
          problem,
          Remedy.of("place it by a linear model")
              .with("method", METHOD)
              .or("give two slices or two volumes"));
    }
    return procedure.withMethods(List.of(METHOD));
  }

  private static boolean isSlice(Image image) {
    return Plane.isFlat(image.grid().withDimension(3));
  }
}
