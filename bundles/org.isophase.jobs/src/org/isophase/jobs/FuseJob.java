package org.isophase.jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.jobs.internal.Destination;
import org.isophase.jobs.internal.Memory;
import org.isophase.jobs.internal.Pair;
import org.isophase.jobs.internal.Plane;
import org.isophase.jobs.internal.Staging;
import org.isophase.jobs.internal.Together;
import org.isophase.jobs.internal.fusion.Aligner;
import org.isophase.jobs.internal.fusion.FineGrid;
import org.isophase.jobs.internal.fusion.Fusion;
import org.isophase.jobs.internal.fusion.FusionSummary;
import org.isophase.jobs.internal.fusion.Member;

/**
 * Merges scans that are each thick along another axis into one sharp volume, in the space of the
 * first.
 *
 * @param unturning whether any rotation is undone before the procedure runs
 */
public record FuseJob(List<Path> scans, Procedure procedure, boolean unturning) {
  /** The paper's method. */
  public static final String METHOD = "hosvd";

  /**
   * With a procedure of the user's, or else with the paper's shift after any rotation has been
   * undone.
   */
  public static FuseJob of(List<Path> scans, Optional<Procedure> chosen) {
    return new FuseJob(
        scans,
        chosen.orElse(new Procedure(Optional.empty(), List.of(METHOD), List.of())),
        chosen.isEmpty());
  }

  /** Writes the result folder. */
  public Conclusion run(Path folder, boolean force, Session outer) throws InputException {
    if (scans.size() < 2) {
      throw new InputException("fuse", "one scan is too few", "give two or more");
    }
    Set<String> warnings = new ConcurrentSkipListSet<>();
    Session session = outer.warning(outer.warnings().andThen(warnings::add));
    Destination destination =
        ResultFolder.destination(
            folder, List.of(), session.formats().knownParts(scans), force, session);
    Aligner aligner = new Aligner(procedure, unturning, session);
    List<Member> members = new ArrayList<>();
    for (Path path : scans) {
      session
          .monitor()
          .progress(0.5 * members.size() / scans.size(), "registering " + path.getFileName());
      members.add(aligner.align(read(path, members, session), members.stream().findFirst()));
    }
    Grid grid = FineGrid.of(members, session);
    session.monitor().progress(0.5, "merging");
    Fusion fusion = Fusion.of(members, grid, session.monitor().part(0.5, 0.9));
    var summary = new FusionSummary(members, fusion, List.copyOf(warnings));
    Image fused =
        Image.of(fusion.image(), PixelType.FLOAT32, session.workers())
            .withPhysical(members.getFirst().file().image().isPhysical());
    ImageFormat writer = session.formats().imageWriter(Path.of(ResultFolder.FUSED));
    try (Staging staging = Staging.open(destination)) {
      Together.run(
          session.workers(),
          () ->
              staging.write(
                  ResultFolder.FUSED, file -> writer.write(fused, file, session.formatContext())),
          () ->
              staging.write(
                  ResultFolder.REPORT,
                  file -> Files.writeString(file, summary.page(session.workers()))),
          () ->
              staging.write(ResultFolder.SUMMARY, file -> Files.writeString(file, summary.json())));
      staging.commit();
    }
    return new Conclusion(
        summary.verdict(), summary.facts(), Optional.of(folder.resolve(ResultFolder.FUSED)));
  }

  private static ImageFile read(Path path, List<Member> earlier, Session session)
      throws InputException {
    ImageFile file =
        session
            .formats()
            .readImage(path, session.formatContext().reserving(Memory.BYTES_PER_VOXEL));
    Grid grid = file.image().grid();
    Pair.checkSize(path, grid);
    if (file.image().frames() > 1 || Plane.isFlat(grid)) {
      throw new InputException(
          path,
          Plane.isFlat(grid) ? "it is a single slice" : "it is a series",
          "give single volumes");
    }
    if (!earlier.isEmpty() && earlier.getFirst().scan().grid().dimension() != grid.dimension()) {
      throw new InputException(
          path,
          "it has other dimensions than " + earlier.getFirst().name(),
          "give only volumes, or only pictures");
    }
    return file;
  }
}
