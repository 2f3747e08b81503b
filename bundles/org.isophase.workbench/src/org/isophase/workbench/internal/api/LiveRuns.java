package org.isophase.workbench.internal.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.isophase.api.Evidence;
import org.isophase.api.Verdict;
import org.isophase.engine.Procedure;
import org.isophase.image.Transform;
import org.isophase.report.view.Scene;
import org.isophase.workbench.FinishedRun;
import org.isophase.workbench.Listing;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.OpenWork;

/** The runs of the open project. */
record LiveRuns(OpenWork work) implements Listing<FinishedRun> {
  @Override
  public List<FinishedRun> rows() {
    return work.document().runs().stream().<FinishedRun>map(Listed::new).toList();
  }

  @Override
  public OptionalInt selected() {
    return work.viewing().run().stream().mapToInt(work.document().runs()::indexOf).findFirst();
  }

  @Override
  public void select(int index) {
    work.changes()
        .make(() -> work.viewing().select(Optional.of(work.document().runs().get(index))));
  }

  private record Listed(Run run) implements FinishedRun {
    @Override
    public Procedure procedure() {
      Procedure procedure = run.recipe().procedure();
      return run.recipe().method().isEmpty() ? procedure.withMethods(List.of()) : procedure;
    }

    @Override
    public boolean hasStart() {
      return run.recipe().hasStart();
    }

    @Override
    public boolean isMasked() {
      return !run.recipe().masks().isEmpty();
    }

    @Override
    public Transform fixedToMoving() {
      return Scene.inSpace(run.fixedToMoving());
    }

    @Override
    public Verdict verdict() {
      return Verdict.of(
          run.doubts(),
          run.findings().isEmpty() ? Evidence.NONE : run.findings().getFirst().evidence());
    }

    @Override
    public double similarity() {
      return run.similarity();
    }

    @Override
    public double seconds() {
      return run.seconds();
    }
  }
}
