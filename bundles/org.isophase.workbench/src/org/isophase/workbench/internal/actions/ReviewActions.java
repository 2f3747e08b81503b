package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isophase.engine.ImageFile;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Origin;
import org.isophase.workbench.internal.state.Reviewing;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.stored.Review;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Goes through a cohort's results, and records what the user decides. */
public record ReviewActions(OpenWork work, Tasks tasks) {
  /** Begins at the first result that has no decision yet. */
  void open(Path folder, Runnable then) {
    new ProjectActions(work, tasks)
        .afterAsking(
            () ->
                tasks.start(
                    ProjectActions.OPENING,
                    true,
                    session -> Review.read(folder, session.formatContext()),
                    review -> {
                      if (review.rows().isEmpty()) {
                        Dialogs.inform(folder + " holds no results.");
                        return;
                      }
                      int first =
                          IntStream.range(0, review.rows().size())
                              .filter(i -> review.rows().get(i).choice() == Review.Decision.OPEN)
                              .findFirst()
                              .orElse(0);
                      show(new Reviewing(review, first, Optional.empty()), then);
                    }));
  }

  /** Whether there is a row so many places on. */
  public boolean canStep(int places) {
    return work.reviewing()
        .filter(at -> at.index() + places >= 0 && at.index() + places < at.review().rows().size())
        .isPresent();
  }

  /** Goes to the row so many places on. */
  public void step(int places) {
    Reviewing at = work.reviewing().orElseThrow();
    new ProjectActions(work, tasks).afterAsking(() -> show(at.at(at.index() + places), () -> {}));
    // If the user stays, the table must go back to the row that is shown.
    work.changes().announce();
  }

  /** Goes to a row, unless it is shown. */
  public void select(int index) {
    int places = index - work.reviewing().orElseThrow().index();
    if (places != 0) {
      step(places);
    }
  }

  /**
   * Whether the user has the present row before their eyes. A row without a result has only its
   * error.
   */
  public boolean canDecide(boolean accepting) {
    return !tasks.isBusy()
        && work.reviewing()
            .map(Reviewing::row)
            .filter(
                row ->
                    row.digest().isEmpty()
                        ? !accepting
                        : work.document()
                            .origin()
                            .filter(origin -> origin.result().folder().startsWith(row.folder()))
                            .isPresent())
            .isPresent();
  }

  /** Accepts the selected run. A new one is written into the row's folder, beside the job's own. */
  public void accept() {
    Document document = work.document();
    Review.Row row = work.reviewing().orElseThrow().row();
    Optional<Run> fresh = work.viewing().run().filter(run -> !document.isStored(run));
    if (fresh.isEmpty()) {
      boolean redone = !document.origin().orElseThrow().result().folder().equals(row.folder());
      decide(redone ? Review.Decision.REDONE : Review.Decision.ACCEPTED, _ -> true);
      return;
    }
    ImageFile fixed = document.image(Role.FIXED);
    ImageFile moving = document.image(Role.MOVING);
    decide(
        Review.Decision.REDONE,
        session -> {
          fresh
              .get()
              .export(fixed, moving, row.folder().resolve(Review.REDONE), session.replacing(true));
          return true;
        });
  }

  /** Rejects the row. */
  public void reject() {
    decide(Review.Decision.REJECTED, _ -> true);
  }

  /** Whether this window has made a decision that is not undone yet. */
  public boolean canUndo() {
    return !tasks.isBusy() && work.reviewing().flatMap(Reviewing::undone).isPresent();
  }

  /** Takes back the last decision, and goes to its row. */
  public void undo() {
    Reviewing before = work.reviewing().flatMap(Reviewing::undone).orElseThrow();
    new ProjectActions(work, tasks)
        .afterAsking(
            () ->
                tasks.start(
                    "Saving",
                    false,
                    session -> {
                      before.review().save(session);
                      return before;
                    },
                    _ ->
                        show(
                            before,
                            () ->
                                tasks.say(
                                    "The decision on " + before.row().name() + " is undone."))));
  }

  private void decide(Review.Decision decision, Tasks.Work<Boolean> first) {
    Reviewing at = work.reviewing().orElseThrow();
    Review decided = at.review().with(at.index(), decision);
    Document document = work.document();
    tasks.start(
        "Saving",
        false,
        session -> {
          first.run(session);
          decided.save(session);
          return decided;
        },
        _ -> {
          document.markKept();
          Reviewing now = new Reviewing(decided, at.index(), Optional.of(at));
          work.setReviewing(now);
          Runnable say =
              () -> tasks.say(at.row().name() + " is " + decision + " in " + Review.FILE + ".");
          if (canStep(1)) {
            show(now.at(at.index() + 1), say);
          } else {
            say.run();
          }
        });
  }

  private void show(Reviewing at, Runnable then) {
    Review.Row row = at.row();
    List<Path> hints =
        new ArrayList<>(
            work.document().origin().map(Origin::hints).orElse(List.of()).stream()
                .limit(1)
                .toList());
    // What the user has given up must not be asked about again while the next row is read.
    work.document().markKept();
    work.setReviewing(at);
    if (row.digest().isEmpty()) {
      work.showInReview(new Document(Map.of()));
      then.run();
      return;
    }
    tasks.start(
        ProjectActions.OPENING,
        true,
        session -> {
          hints.addAll(at.review().hints(row));
          return new ResultReader(row.result(), hints, Map.of(), session).read();
        },
        new ProjectActions(work, tasks).replacing(work::showInReview, then));
  }
}
