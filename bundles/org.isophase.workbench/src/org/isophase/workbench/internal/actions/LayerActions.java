package org.isophase.workbench.internal.actions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Mask;
import org.isophase.image.ScalarImage;
import org.isophase.results.PairFiles;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.GeometryOverlay;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Loads and clears masks and labels. */
public record LayerActions(OpenWork work, Tasks tasks) {
  private static final List<PairFiles.Role> REGIONS =
      List.of(
          PairFiles.Role.FIXED_EXCLUDE, PairFiles.Role.MOVING_EXCLUDE, PairFiles.Role.KEEP_RIGID);

  /** Asks for an image's mask. */
  public void loadMask(Role role) {
    Document document = work.document();
    Grid grid = document.side(role).orElseThrow().grid();
    for (Path file : Dialogs.open("Open the " + role + " mask", "*", false)) {
      tasks.start(
          ProjectActions.OPENING,
          true,
          session -> {
            DrawnMask mask = readMask(file, grid, session);
            if (mask.voxels().isEmpty()) {
              throw new InputException(
                  file,
                  "it covers nothing of the " + role + " image",
                  "choose the mask that was drawn on that image");
            }
            return mask;
          },
          mask -> setMask(role, Optional.of(mask)));
    }
  }

  /** Reads a mask for an image's grid; of one beyond memory, its overview. */
  static DrawnMask readMask(Path file, Grid grid, JobContext session) throws InputException {
    Image mask = session.formats().readOverview(file, session.formatContext()).image();
    return DrawnMask.of(grid, mask.brightness(0, session.workers()), session.workers());
  }

  /** Lets an image count only inside a mask on any grid. */
  public void setMask(Role role, Mask mask) {
    ScalarImage image = ScalarImage.of(mask.grid(), i -> mask.contains(i) ? 1 : 0);
    setMask(role, Optional.of(DrawnMask.of(grid(role), image, tasks.session().workers())));
  }

  /** An image's mask. */
  public Optional<DrawnMask> mask(Role role) {
    return Optional.ofNullable(work.document().start().masks().get(Document.maskOf(role)));
  }

  /** Lets the whole image count again. */
  public void clearMask(Role role) {
    setMask(role, Optional.empty());
  }

  /** Drops what was painted to be left out or to stay rigid. */
  public void clearRegions() {
    Start start = work.document().start();
    for (PairFiles.Role role : REGIONS) {
      start = start.masked(role, Optional.empty());
    }
    work.setStart(start);
  }

  /** Whether there is such a region. */
  public boolean hasRegions() {
    return REGIONS.stream().anyMatch(work.document().start().masks()::containsKey);
  }

  /** Asks for the labels of an image: a map, or contours, annotations or a surface. */
  public void loadLabels(Role role) {
    Document document = work.document();
    for (Path file : Dialogs.open("Open the " + role + " labels", "*", false)) {
      tasks.start(
          ProjectActions.OPENING,
          true,
          session -> readLabels(file, document, role, session),
          Runnable::run);
    }
  }

  /** Returns what shows them. */
  private static Runnable readLabels(Path file, Document document, Role role, JobContext session)
      throws InputException {
    if (session.formats().geometryReader(file).orElse(null) instanceof GeometryFormat format) {
      try {
        Geometry geometry = format.read(file, session.formatContext());
        List<double[]> chains =
            geometry.polylines(document.side(role).orElseThrow().file().blocks().grid());
        if (!chains.isEmpty()) {
          var overlay = new GeometryOverlay(chains, geometry.isSurface(), role, session.workers());
          return () -> document.geometry().add(overlay);
        }
      } catch (IOException e) {
        throw InputException.reading(file, e);
      }
    }
    ImageFile map = session.read(file);
    return () -> document.setLabels(role, Optional.of(map));
  }

  /** Closes all labels. */
  public void clearLabels() {
    work.document().geometry().clear();
    Stream.of(Role.values()).forEach(role -> work.document().setLabels(role, Optional.empty()));
    work.changes().announce();
  }

  private void setMask(Role role, Optional<DrawnMask> mask) {
    work.setStart(work.document().start().masked(Document.maskOf(role), mask));
  }

  private Grid grid(Role role) {
    return work.document().side(role).orElseThrow().grid();
  }
}
