package org.isophase.workbench.internal.api;

import java.util.List;
import java.util.OptionalInt;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Listing;
import org.isophase.workbench.internal.actions.LandmarkActions;

/** The landmarks of the open project. */
record LiveLandmarks(LandmarkActions landmarks) implements Listing<Landmark> {
  @Override
  public List<Landmark> rows() {
    return landmarks.all();
  }

  @Override
  public OptionalInt selected() {
    return landmarks.work().viewing().landmark();
  }

  @Override
  public void select(int index) {
    landmarks.show(index);
  }
}
