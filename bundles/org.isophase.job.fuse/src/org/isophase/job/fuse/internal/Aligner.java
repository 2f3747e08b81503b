package org.isophase.job.fuse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.engine.Plan;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/** Registers scans to the first, on their magnitudes: each has a spatial phase of its own. */
final class Aligner {
  /**
   * A turn that moves the rim by less than this many fine voxels costs less than interpolating
   * would.
   */
  private static final double SLIGHT = 0.4;

  private final JobContext context;
  private final Plan chosen;
  private final Optional<Plan> turning;

  /** Checks the procedure. */
  Aligner(Procedure procedure, boolean unturning, JobContext context) throws InputException {
    this.context = context;
    chosen = context.engine().plan(procedure);
    turning =
        unturning
            ? Optional.of(
                context.engine().plan(Procedure.DEFAULT.withSettings(procedure.settings())))
            : Optional.empty();
  }

  /** The first scan stays where it is. */
  RegisteredScan align(ImageFile file, Optional<RegisteredScan> first) throws InputException {
    chosen.check(file.image().grid(), file.path().toString());
    Scan scan = chosen.prepare(file.image(), file.path().toString(), context.monitor());
    if (first.isEmpty()) {
      return RegisteredScan.first(file, scan);
    }
    Workers workers = context.workers();
    Monitor quiet = Monitor.of(workers);
    String subject = first.get().file().path() + " and " + file.path();
    RegistrationRequest request = RegistrationRequest.of(first.get().scan(), scan, chosen.model());
    List<Stage> stages = new ArrayList<>(chosen.estimate(request, subject, quiet));
    if (turning.isPresent()) {
      List<Stage> rigid =
          turning
              .get()
              .estimate(request.withInitial(stages.getLast().result().affine()), subject, quiet);
      AffineTransform pose = rigid.getLast().result().affine();
      double voxel = scan.grid().leastSpacing();
      if (Vectors.length(Rotations.vectorOf(pose)) * request.fixed().extent() / 2 > SLIGHT * voxel
          && correlation(request, pose)
              > correlation(request, stages.getLast().result().affine())) {
        stages = new ArrayList<>(rigid);
        stages.addAll(chosen.estimate(request.withInitial(pose), subject, quiet));
      }
    }
    RegistrationResult result = stages.getLast().result();
    // Only what both scans resolve can be checked.
    double spacing = thickest(request);
    RegistrationRequest shared =
        RegistrationRequest.of(
            Scan.of(request.fixed().pyramid().nearest(spacing / 2, workers), workers),
            Scan.of(scan.pyramid().nearest(spacing / 2, workers), workers),
            Model.RIGID);
    return new RegisteredScan(
        file, scan, result.affine(), chosen.judge(shared, result, file.unit(), workers), stages);
  }

  private double correlation(RegistrationRequest request, AffineTransform pose) {
    Workers workers = context.workers();
    double spacing = thickest(request);
    return Similarity.of(
            request.fixed().pyramid().level(spacing, workers),
            request.moving().pyramid().level(spacing, workers),
            pose,
            workers)
        .correlation();
  }

  private static double thickest(RegistrationRequest request) {
    return Stream.of(request.fixed(), request.moving())
        .flatMapToDouble(scan -> Arrays.stream(scan.grid().spacings()))
        .max()
        .orElseThrow();
  }
}
