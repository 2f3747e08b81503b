package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isophase.results.StoredResult;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Origin;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.stored.InputFinder;
import org.isophase.workbench.internal.stored.Review;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Opens what jobs have written. */
public record ResultActions(OpenWork work, Tasks tasks) {
  /** Whether a folder holds a result, or a cohort's. */
  static boolean isResult(Path folder) {
    return StoredResult.isIn(folder) || Review.isIn(folder);
  }

  void open(Path folder, Runnable then) {
    Runnable opened =
        () -> {
          Recent.add(List.of(folder));
          then.run();
        };
    if (Review.isIn(folder)) {
      new ReviewActions(work, tasks).open(folder, opened);
    } else {
      new ProjectActions(work, tasks)
          .replaceBy(
              session -> new ResultReader(folder, List.of(), Map.of(), session).read(), opened);
    }
  }

  /** Asks for an input that has moved, and opens the result again. Others are sought beside it. */
  public void locate(StoredResult.Input input) {
    Origin origin = work.document().origin().orElseThrow();
    for (Path file : Dialogs.open("Locate " + input.name(), "*", false)) {
      tasks.start(
          ProjectActions.OPENING,
          true,
          session -> {
            // The user can only click on one of the files of a series or a store.
            var finder = new InputFinder(origin.result(), List.of(), session.formats());
            return Stream.of(file, file.getParent())
                .filter(path -> finder.holds(path, input))
                .findFirst();
          },
          same -> {
            if (same.isPresent()
                || Dialogs.confirm(
                    file
                        + " is not the file that this result was made from, so the result may"
                        + " not fit. Use it all the same?",
                    "Use it")) {
              reopen(origin, input, same.orElse(file));
            }
          });
    }
  }

  private void reopen(Origin origin, StoredResult.Input input, Path file) {
    Map<String, Path> located = new HashMap<>(origin.located());
    located.put(input.role(), file);
    List<Path> hints = Stream.concat(Stream.of(file.getParent()), origin.hints().stream()).toList();
    ProjectActions projects = new ProjectActions(work, tasks);
    projects.afterAsking(
        () ->
            tasks.start(
                ProjectActions.OPENING,
                true,
                session ->
                    new ResultReader(origin.result().folder(), hints, located, session).read(),
                projects.replacing(work::showInReview, () -> {})));
  }
}
