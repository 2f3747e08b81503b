package org.isophase.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Stage;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.ScalarImage;
import org.isophase.image.Similarity;
import org.isophase.image.Transform;
import org.isophase.jobs.internal.Chain;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Memory;
import org.isophase.jobs.internal.Outcome;
import org.isophase.jobs.internal.Pair;
import org.isophase.jobs.internal.Spaces;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Together;
import org.isophase.tensor.Workers;

/** Registers two files. */
public final class RegisterJob {
  /** Similarity is measured on at most about this many voxels. */
  private static final double MEASURED_VOXELS = 250_000;

  private RegisterJob() {}

  /** Registers, and writes the result folder. */
  public static Registration run(
      RegisterOptions options, Path folder, boolean force, Session session) throws InputException {
    Destination destination =
        ResultFolder.destination(
            folder,
            List.of(),
            session.formats().knownParts(List.copyOf(options.inputs().values())),
            force,
            session);
    Registration registration = register(options, session);
    try (Staging staging = Staging.open(destination)) {
      ResultFolder.write(registration, staging, session);
      staging.commit();
    }
    return registration;
  }

  /** Registers without writing anything. */
  public static Registration register(RegisterOptions options, Session outer)
      throws InputException {
    Chain chain = new Chain(options.procedure(), outer.methods());
    List<String> warnings = new CopyOnWriteArrayList<>();
    Session session = outer.warning(warnings::add);
    session.monitor().progress(0, "reading");
    FormatContext context = session.formatContext().reserving(Memory.BYTES_PER_VOXEL);
    List<ImageFile> files =
        Together.both(
            session.workers(),
            () -> session.formats().readImage(options.fixed(), context),
            () -> session.formats().readImage(options.moving(), context));
    return register(options, chain, files.get(0), files.get(1), warnings, outer);
  }

  /** Registers images that have been read already. */
  public static Registration register(
      RegisterOptions options, ImageFile fixed, ImageFile moving, Session session)
      throws InputException {
    return register(
        options,
        new Chain(options.procedure(), session.methods()),
        fixed,
        moving,
        new CopyOnWriteArrayList<>(),
        session);
  }

  private static Registration register(
      RegisterOptions options,
      Chain chain,
      ImageFile fixed,
      ImageFile moving,
      List<String> warnings,
      Session outer)
      throws InputException {
    Session session = outer.warning(warnings::add);
    Monitor monitor = session.monitor();
    Memory.check(fixed, moving, chain.model());
    Optional<Landmarks> checks =
        options.checks().isPresent()
            ? Optional.of(options.checks().get().read(fixed.image(), moving.image(), session))
            : Optional.empty();
    Pair pair = Pair.of(fixed, moving, options, chain, session);
    List<Stage> stages =
        chain.run(
            pair.request(), options.fixed() + " and " + options.moving(), monitor.part(0.1, 0.8));

    monitor.progress(0.8, "checking the result");
    RegistrationResult result = stages.getLast().result();
    Transform found = result.fixedToMoving();
    Workers workers = session.workers();
    Grid grid = pair.request().fixed().grid();
    double spacing = grid.meanSpacing();
    while (grid.volume() / Math.pow(spacing, grid.dimension()) > MEASURED_VOXELS) {
      spacing *= 2;
    }
    ScalarImage a = pair.request().fixed().pyramid().nearest(spacing, workers);
    ScalarImage b = pair.request().moving().pyramid().nearest(spacing, workers);
    Similarity after = Similarity.of(a, b, found, workers);
    Outcome outcome = Outcome.of(pair.request().withModel(chain.model()), found, workers);
    String unit = fixed.unit();
    boolean deformable = chain.model() == Model.DEFORMABLE;
    Verdict verdict = outcome.verdict(result.evidence().doubts(), unit, workers);
    AffineTransform linear =
        pair.inFileSpace(deformable ? result.field().linear() : result.affine());
    Optional<Deformation> deformation =
        deformable
            ? Optional.of(
                Deformation.of(
                    pair.inFileSpace(result.field()),
                    Spaces.gridOf(fixed.image(), linear.dimension()),
                    workers))
            : Optional.empty();
    List<String> sorted = warnings.stream().distinct().sorted().toList();
    sorted.forEach(outer.warnings());
    return new Registration(
        options,
        fixed,
        moving,
        chain.model(),
        linear,
        deformation,
        stages,
        Similarity.of(a, b, AffineTransform.identity(grid.dimension()), workers),
        after,
        (double) after.count() / a.values().length,
        outcome,
        verdict,
        sorted,
        checks.map(
            pairs ->
                LandmarkError.of(
                    pairs, deformation.isPresent() ? deformation.get().field() : linear)));
  }
}
