package org.isophase.workbench.internal.api;

import java.util.List;
import org.isophase.api.MethodDescription;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Mask;
import org.isophase.image.PointPairs;
import org.isophase.image.Transform;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;

/** The chosen methods, and the open project's start. */
record LiveNextRun(OpenWork work, Tasks tasks, Installed installed) implements NextRun {
  @Override
  public List<MethodDescription> methodChoices() {
    return installed.methods();
  }

  @Override
  public Procedure procedure() {
    return work.choice().procedure(installed.methods());
  }

  @Override
  public void setProcedure(Procedure procedure) {
    work.changes().make(() -> work.choice().setProcedure(procedure));
    Start start = work.document().start();
    if (start.fit().filter(fit -> fit.model() != procedure().model().orElseThrow()).isPresent()) {
      setLandmarks(start.marks());
    }
  }

  @Override
  public AffineTransform start() {
    return work.document().start().fixedToMoving();
  }

  @Override
  public void setStart(AffineTransform fixedToMoving) {
    checkPair();
    work.setStart(work.document().start().at(fixedToMoving.withDimension(3)));
  }

  @Override
  public PointPairs landmarks() {
    return work.document().start().landmarks(3);
  }

  @Override
  public Transform shownStart() {
    return work.document().start().shown();
  }

  @Override
  public void setLandmarks(List<Landmark> all) {
    checkPair();
    new LandmarkActions(work, tasks, installed).set(all);
  }

  @Override
  public boolean isMasked(Role role) {
    return new LayerActions(work, tasks).mask(role).isPresent();
  }

  @Override
  public void setMask(Role role, Mask mask) {
    checkPair();
    new LayerActions(work, tasks).setMask(role, mask);
  }

  private void checkPair() {
    if (!work.document().isComplete()) {
      throw new IllegalStateException("A run needs two open images");
    }
  }
}
