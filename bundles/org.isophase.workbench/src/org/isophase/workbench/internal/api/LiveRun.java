package org.isophase.workbench.internal.api;

import java.util.List;
import org.isophase.api.Evidence;
import org.isophase.api.Verdict;
import org.isophase.engine.Procedure;
import org.isophase.image.Transform;
import org.isophase.workbench.FinishedRun;
import org.isophase.workbench.internal.project.Run;

/** A run of the open project. */
record LiveRun(Run run) implements FinishedRun {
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
    return run.fixedToMoving().withDimension(3);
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
