package org.isophase.workbench.internal.actions;

import java.util.List;
import java.util.Optional;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;

/** Changes where the next run begins. */
public record StartActions(OpenWork work) {
  /** Puts the middle of the moving image on that of the fixed one. */
  public void centre() {
    Document document = work.document();
    Start start = document.start();
    double[] from = document.side(Role.FIXED).orElseThrow().grid().centre();
    double[] to = document.side(Role.MOVING).orElseThrow().grid().centre();
    work.setStart(start.at(start.fixedToMoving().taking(from, to)));
  }

  /** Goes back to the headers, and drops the landmarks. */
  public void reset() {
    work.setStart(
        new Start(
            Start.HEADERS.fixedToMoving(),
            List.of(),
            Optional.empty(),
            work.document().start().masks()));
  }
}
