package org.isophase.workbench.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Sight;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.state.Desk;

/** The desk as drop-ins see it. */
record DeskWorkspace(Desk desk) implements Workspace {
  @Override
  public Sight sight() {
    return desk.sight();
  }

  @Override
  public void open(List<Path> files) {
    new OpenActions(desk).open(List.copyOf(files));
  }

  @Override
  public void goTo(double... point) {
    desk.change(() -> desk.viewing().camera().goTo(Arrays.copyOf(point, 3)));
  }

  @Override
  public void show(Overlay overlay) {
    desk.setShown(overlay, true);
  }

  @Override
  public boolean hide(Overlay overlay) {
    return desk.setShown(overlay, false);
  }

  @Override
  public void say(String message) {
    desk.tasks().say(message);
  }
}
