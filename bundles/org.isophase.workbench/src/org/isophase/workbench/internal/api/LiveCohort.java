package org.isophase.workbench.internal.api;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.isophase.workbench.CohortRow;
import org.isophase.workbench.Listing;
import org.isophase.workbench.internal.actions.ReviewActions;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Reviewing;
import org.isophase.workbench.internal.state.Tasks;

/** The cohort that is under review. */
record LiveCohort(OpenWork work, Tasks tasks) implements Listing<CohortRow> {
  @Override
  public List<CohortRow> rows() {
    // The review's list is immutable, so this is no copy.
    return List.copyOf(work.reviewing().map(at -> at.review().rows()).orElse(List.of()));
  }

  @Override
  public OptionalInt selected() {
    return work.reviewing().stream().mapToInt(Reviewing::index).findFirst();
  }

  @Override
  public void select(int index) {
    int places = Objects.checkIndex(index, rows().size()) - selected().orElseThrow();
    if (places != 0) {
      new ReviewActions(work, tasks).step(places);
    }
  }
}
