package org.isophase.workbench.internal.actions;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.swt.graphics.Rectangle;
import org.isophase.api.format.Geometry;
import org.isophase.api.format.GeometryFormat;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Mask;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.Vectors;
import org.isophase.report.view.Viewport;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.DrawnMask;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.GeometryOverlay;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Loads and draws masks, and loads labels. */
public record LayerActions(Desk desk) {
  /** Asks for an image's mask. */
  public void loadMask(Role role) {
    Document document = desk.document();
    Grid grid = document.side(role).orElseThrow().grid();
    for (Path file : Dialogs.open("Open the " + role + " mask", "*", false)) {
      desk.tasks()
          .start(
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
              mask -> setMask(role, Optional.of(mask), true));
    }
  }

  /** Reads a mask for an image's grid; of one beyond memory, its overview. */
  static DrawnMask readMask(Path file, Grid grid, JobContext session) throws InputException {
    Image mask = session.formats().readOverview(file, session.formatContext()).image();
    return DrawnMask.of(grid, mask, session.workers());
  }

  /** Lets an image count only inside a mask on any grid. */
  public void setMask(Role role, Mask mask) {
    Samples ones = Samples.zeros(PixelType.UINT8, mask.grid().shape().size());
    IntStream.range(0, ones.count()).filter(mask::contains).forEach(voxel -> ones.set(voxel, 1));
    Image image = Image.of(mask.grid(), Channels.GREY, 1, List.of(ones));
    setMask(
        role, Optional.of(DrawnMask.of(grid(role), image, desk.tasks().session().workers())), true);
  }

  /** An image's mask. */
  public Optional<DrawnMask> mask(Role role) {
    return Optional.ofNullable(desk.document().start().masks().get(Document.maskOf(role)));
  }

  /** Lets the whole image count again. */
  public void clearMask(Role role) {
    setMask(role, Optional.empty(), true);
  }

  /**
   * Masks all but a box between two corners of a view, through all its slices.
   *
   * @param trimming whether it cuts down the mask that is there, or else replaces it
   */
  public void box(Viewport view, Rectangle box, boolean trimming) {
    Role role = desk.viewing().inFront();
    AffineTransform toSquare =
        toImage(role)
            .inverse()
            .then(view.pixelToSpace().inverse())
            .then(AffineTransform.translation(-box.x, -box.y, 0))
            .then(AffineTransform.scaling(1.0 / box.width, 1.0 / box.height, 1));
    DrawnMask whole =
        mask(role).filter(_ -> trimming).orElseGet(() -> DrawnMask.of(grid(role), true));
    setMask(role, Optional.of(whole.within(toSquare)), true);
  }

  /** Paints or erases along a line with a ball. Erasing without a mask leaves out only the ball. */
  public void stroke(double[] from, double[] to, double brush, boolean adding, boolean separate) {
    Role role = desk.viewing().inFront();
    DrawnMask mask = mask(role).orElseGet(() -> DrawnMask.of(grid(role), !adding));
    // A smaller ball could pass between the voxels, above all those of an overview.
    Grid own = desk.document().image(role).image().grid();
    double radius = Math.max(brush, Arrays.stream(own.spacings()).min().orElseThrow());
    int steps = (int) (2 * Vectors.distance(from, to) / radius);
    for (int step = 0; step <= steps; step++) {
      double[] point =
          Vectors.plus(to, Vectors.times(Vectors.minus(from, to), step / (steps + 1.0)));
      mask = mask.withBall(toImage(role).apply(point), radius, adding);
    }
    setMask(role, Optional.of(mask), separate);
  }

  /** Asks for the labels of an image: a map, or contours, annotations or a surface. */
  public void loadLabels(Role role) {
    Document document = desk.document();
    for (Path file : Dialogs.open("Open the " + role + " labels", "*", false)) {
      desk.tasks()
          .start(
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
    desk.document().geometry().clear();
    Stream.of(Role.values()).forEach(role -> desk.document().setLabels(role, Optional.empty()));
    desk.changed();
  }

  private void setMask(Role role, Optional<DrawnMask> mask, boolean separate) {
    Start start = desk.document().start();
    desk.setStart(
        start.masked(Document.maskOf(role), mask.filter(region -> !region.voxels().isEmpty())),
        separate);
  }

  private Grid grid(Role role) {
    return desk.document().side(role).orElseThrow().grid();
  }

  private AffineTransform toImage(Role role) {
    return role == Role.FIXED
        ? AffineTransform.identity(3)
        : desk.document().start().fixedToMoving();
  }
}
