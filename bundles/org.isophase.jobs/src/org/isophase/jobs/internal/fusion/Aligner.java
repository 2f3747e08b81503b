package org.isophase.jobs.internal.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.Evidence;
import org.isophase.api.Model;
import org.isophase.api.Monitor;
import org.isophase.api.RegistrationRequest;
import org.isophase.api.RegistrationResult;
import org.isophase.api.Scan;
import org.isophase.api.Stage;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Rotations;
import org.isophase.image.Similarity;
import org.isophase.image.Vectors;
import org.isophase.jobs.ImageFile;
import org.isophase.jobs.Methods;
import org.isophase.jobs.Procedure;
import org.isophase.jobs.Session;
import org.isophase.jobs.Verdict;
import org.isophase.jobs.internal.Chain;
import org.isophase.jobs.internal.Outcome;
import org.isophase.jobs.internal.Scans;
import org.isophase.tensor.Workers;

/** Registers scans to the first, on their magnitudes: each has a spatial phase of its own. */
public final class Aligner {
  /**
   * A turn that moves the rim by less than this many fine voxels costs less than interpolating
   * would.
   */
  private static final double SLIGHT = 0.4;

  private final Session session;
  private final Chain chosen;
  private final Optional<Chain> turning;

  /** Checks the procedure. */
  public Aligner(Procedure procedure, boolean unturning, Session session) throws InputException {
    this.session = session;
    chosen = new Chain(procedure, session.methods());
    turning =
        unturning
            ? Optional.of(
                new Chain(
                    new Procedure(Optional.empty(), List.of(Methods.DEFAULT), procedure.settings()),
                    session.methods()))
            : Optional.empty();
    if (chosen.model() == Model.DEFORMABLE) {
      throw new InputException(
          "--model deformable", "a deformed scan has no block in k-space", "choose a linear model");
    }
  }

  /** The first scan stays where it is. */
  public Member align(ImageFile file, Optional<Member> first) throws InputException {
    Scan scan = Scans.prepare(file, Optional.empty(), file.image().grid(), session);
    if (first.isEmpty()) {
      return new Member(
          file,
          scan,
          AffineTransform.identity(scan.grid().dimension()),
          new Verdict(List.of(), Evidence.NONE),
          List.of());
    }
    Workers workers = session.workers();
    Monitor quiet = Monitor.of(workers);
    String subject = first.get().file().path() + " and " + file.path();
    RegistrationRequest request = RegistrationRequest.of(first.get().scan(), scan, chosen.model());
    List<Stage> stages = new ArrayList<>(chosen.run(request, subject, quiet));
    if (turning.isPresent()) {
      List<Stage> rigid =
          turning
              .get()
              .run(request.withInitial(stages.getLast().result().affine()), subject, quiet);
      AffineTransform pose = rigid.getLast().result().affine();
      double voxel = Arrays.stream(scan.grid().spacings()).min().orElseThrow();
      if (Vectors.length(Rotations.vectorOf(pose)) * request.fixed().extent() / 2 > SLIGHT * voxel
          && likeness(request, pose) > likeness(request, stages.getLast().result().affine())) {
        stages = new ArrayList<>(rigid);
        stages.addAll(chosen.run(request.withInitial(pose), subject, quiet));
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
    return new Member(
        file,
        scan,
        result.affine(),
        new Outcome(shared, result.affine())
            .verdict(result.evidence().doubts(), file.unit(), workers),
        stages);
  }

  private double likeness(RegistrationRequest request, AffineTransform pose) {
    Workers workers = session.workers();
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
