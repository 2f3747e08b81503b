package org.isophase.workbench.internal.actions;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.isophase.api.Doubt;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.FieldNames;

/** Leads from doubt to doubt. */
public record DoubtActions(OpenWork work, Tasks tasks) {
  private static final double MAGNIFIED = 3;

  /** Whether the selected run has a doubt. */
  public boolean canStep() {
    return work.viewing().run().filter(run -> !run.doubts().isEmpty()).isPresent();
  }

  /** Shows the place of the next or the previous doubt in both images, and tells of it. */
  public void step(int places) {
    Viewing viewing = work.viewing();
    Run run = viewing.run().orElseThrow();
    List<Doubt> doubts =
        run.doubts().stream()
            .sorted(Comparator.comparing(doubt -> doubt.place().isEmpty()))
            .toList();
    int index = viewing.nextDoubt(places, doubts.size());
    Doubt doubt = doubts.get(index);
    doubt
        .place()
        .ifPresentOrElse(
            place -> viewing.camera().closeIn(Arrays.copyOf(place, 3), MAGNIFIED),
            viewing.cameras()::fit);
    tasks.say(
        "Doubt "
            + (index + 1)
            + " of "
            + doubts.size()
            + ": "
            + FieldNames.reworded(doubt.finding())
            + " Add landmarks, or press O to paint what to leave out; then register again.");
  }
}
