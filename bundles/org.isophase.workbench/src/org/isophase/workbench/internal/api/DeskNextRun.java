package org.isophase.workbench.internal.api;

import java.util.List;
import org.isophase.api.MethodDescription;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.state.Desk;

/** The desk's choice of methods, and its project's start. */
record DeskNextRun(Desk desk) implements NextRun {
  @Override
  public List<MethodDescription> methodChoices() {
    return desk.methods();
  }

  @Override
  public Procedure procedure() {
    return desk.choice().procedure(desk.methods());
  }

  @Override
  public void setProcedure(Procedure procedure) {
    desk.change(() -> desk.choice().setProcedure(procedure));
  }

  @Override
  public AffineTransform start() {
    return desk.document().start().fixedToMoving();
  }

  @Override
  public void setStart(AffineTransform fixedToMoving) {
    checkPair();
    desk.setStart(desk.document().start().at(fixedToMoving.withDimension(3)), true);
  }

  @Override
  public PointPairs landmarks() {
    return desk.document().start().landmarks();
  }

  @Override
  public boolean isMasked(Role role) {
    return new LayerActions(desk).mask(role).isPresent();
  }

  @Override
  public void setMask(Role role, Mask mask) {
    checkPair();
    new LayerActions(desk).setMask(role, mask);
  }

  private void checkPair() {
    if (!desk.document().isComplete()) {
      throw new IllegalStateException("A run needs two open images");
    }
  }
}
