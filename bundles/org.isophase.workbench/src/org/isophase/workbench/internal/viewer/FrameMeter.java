package org.isophase.workbench.internal.viewer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.isophase.api.Model;
import org.isophase.image.Grid;
import org.isophase.image.PointPairs;
import org.isophase.image.Vectors;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Viewpoint;
import org.isophase.workbench.internal.tools.LandmarkTool;

/** Changes what the views show as fast as they are drawn, and tells the rate. */
public final class FrameMeter {
  private static final int FRAMES = 250;

  /** The pixels by which a picture moves in each frame, as in a brisk drag. */
  private static final int STRIDE = 24;

  private static final int LANDMARKS = 30;

  private final OpenWork work;
  private final Consumer<String> told;
  private final boolean warping;
  private final Display display = Display.getCurrent();
  private final long begun = System.nanoTime();
  private final Listener onPaint = this::painted;
  private int frames;
  private int direction = 1;

  private FrameMeter(OpenWork work, boolean warping, Consumer<String> told) {
    this.warping = warping;
    this.work = work;
    this.told = told;
  }

  /** Scrolls, or pans a magnified picture, and ends in a sentence. */
  public static void scroll(OpenWork work, Consumer<String> told) {
    new FrameMeter(work, false, told).start();
  }

  /**
   * Replaces a pair's landmarks by seeded ones, and drags one of them under the thin-plate spline.
   */
  public static void warp(LandmarkActions landmarks, Consumer<String> told) {
    OpenWork work = landmarks.work();
    Grid grid = work.document().ground().orElseThrow().grid();
    var random = new SplittableRandom(1);
    PointPairs pairs = PointPairs.NONE;
    while (pairs.size() < LANDMARKS) {
      double[] index =
          Arrays.stream(grid.shape().lengths())
              .mapToDouble(length -> random.nextDouble() * (length - 1))
              .toArray();
      double[] moved = Arrays.stream(index).map(at -> at * random.nextDouble(0.98, 1.02)).toArray();
      pairs = pairs.with(grid.indexToPhysical().apply(index), grid.indexToPhysical().apply(moved));
    }
    work.choice().setModel(Model.DEFORMABLE);
    landmarks.set(Start.marksOf(pairs));
    work.viewing().setTool(Optional.of(new LandmarkTool(work, landmarks)));
    new FrameMeter(work, true, told).start();
  }

  private void start() {
    display.addFilter(SWT.Paint, onPaint);
    work.changes().announce();
  }

  private void painted(Event event) {
    Viewpoint camera = work.viewing().camera();
    if (!(event.widget.getData() instanceof SliceCanvas view)
        || view.alone().isPresent()
        || !view.plane().equals(camera.planes().getFirst())
        || !view.isAfter() && work.viewing().isSideBySide()) {
      return;
    }
    if (++frames < FRAMES) {
      Viewport port = view.viewport();
      display.asyncExec(() -> work.changes().make(() -> step(camera, view.plane(), port)));
    } else {
      display.removeFilter(SWT.Paint, onPaint);
      told.accept(
          (warping ? "The live warp" : "Scrolling")
              + " ran at "
              + Math.round(frames * 1e9 / (System.nanoTime() - begun))
              + " frames a second.");
    }
  }

  private void step(Viewpoint camera, ViewPlane plane, Viewport port) {
    if (warping) {
      Start start = work.document().start();
      List<Landmark> marks = new ArrayList<>(start.marks());
      double[] step =
          port.pixelToSpace().applyToVector(Math.cos(frames / 5.0), Math.sin(frames / 5.0), 0);
      marks.set(
          0,
          marks
              .getFirst()
              .at(Role.FIXED, Vectors.plus(marks.getFirst().in(Role.FIXED).orElseThrow(), step)));
      work.setStart(start.fitting(marks, Model.DEFORMABLE, work.document().dimension()));
      return;
    }
    if (camera.planes().size() > 1) {
      direction *= camera.scroll(plane, direction) ? 1 : -1;
      return;
    }
    camera.zoom(Math.max(1, port.grid().spacing(0) / camera.voxel()), camera.cursor());
    boolean inside =
        work.document()
            .ground()
            .orElseThrow()
            .grid()
            .contains(port.point(port.width() / 2.0 + direction * STRIDE, port.height() / 2.0));
    direction *= inside ? 1 : -1;
    camera.pan(
        camera
            .viewport(plane, port.width(), port.height())
            .pixelToSpace()
            .applyToVector(direction * STRIDE, 0, 0));
  }
}
