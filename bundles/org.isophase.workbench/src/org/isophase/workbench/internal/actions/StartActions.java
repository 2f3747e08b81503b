package org.isophase.workbench.internal.actions;

import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;
import org.isophase.image.Rotations;
import org.isophase.image.Vectors;
import org.isophase.report.view.ViewPlane;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;

/** Changes where the next run begins. */
public record StartActions(Desk desk) {
  /** Puts the middle of the moving image on that of the fixed one. */
  public void centre() {
    Document document = desk.document();
    Start start = document.start();
    double[] from = document.side(Role.FIXED).orElseThrow().grid().centre();
    double[] to = document.side(Role.MOVING).orElseThrow().grid().centre();
    desk.setStart(start.at(start.fixedToMoving().taking(from, to)), true);
  }

  /** Goes back to the headers, and drops the landmarks. */
  public void reset() {
    desk.setStart(
        new Start(Start.HEADERS.fixedToMoving(), PointPairs.NONE, desk.document().start().masks()),
        true);
  }

  /** Undoes a change, or else redoes one. */
  public void step(boolean back) {
    desk.document().step(back);
    desk.change(() -> desk.viewing().setAfter(false));
  }

  /** Shifts the moving image as it is seen. */
  public void shift(double[] offset, boolean separate) {
    desk.setStart(desk.document().start().nudged(AffineTransform.translation(offset)), separate);
  }

  /** Turns the moving image clockwise in a view, about the crosshair. */
  public void turn(ViewPlane plane, double degrees, boolean separate) {
    double[] centre = desk.viewing().camera().cursor();
    AffineTransform motion =
        Rotations.of(Vectors.times(plane.normal(), Math.toRadians(degrees))).taking(centre, centre);
    desk.setStart(desk.document().start().nudged(motion), separate);
  }
}
