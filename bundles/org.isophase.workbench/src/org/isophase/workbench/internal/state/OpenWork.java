package org.isophase.workbench.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.swt.widgets.Display;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Procedure;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.widgets.FieldNames;

/** What is open: the project, how it is seen and will be registered, and any review. */
public final class OpenWork {
  private final Display display = Display.getDefault();
  private final Changes changes;
  private final Tasks tasks;
  private final Choice choice = new Choice();
  private Document document = new Document(Map.of());
  private Viewing viewing = new Viewing(document, Workers.SERIAL);
  private Optional<Reviewing> reviewing = Optional.empty();

  /** Nothing is open yet. */
  public OpenWork(Changes changes, Tasks tasks) {
    this.changes = changes;
    this.tasks = tasks;
  }

  /** Where its changes are announced. */
  public Changes changes() {
    return changes;
  }

  /** The method and settings of the next run. */
  public Choice choice() {
    return choice;
  }

  /** The project. */
  public Document document() {
    return document;
  }

  /** What the views show. */
  public Viewing viewing() {
    return viewing;
  }

  /** What the views show, for drop-ins. */
  public Sight sight() {
    return viewing.sight(viewing.isAfter());
  }

  /** The cohort that is being reviewed. */
  public Optional<Reviewing> reviewing() {
    return reviewing;
  }

  /** Begins a review, or goes on in it. */
  public void setReviewing(Reviewing other) {
    reviewing = Optional.of(other);
    changes.announce();
  }

  /** Turns to another project, which ends a review. */
  public void show(Document other) {
    reviewing = Optional.empty();
    showInReview(other);
  }

  /** Turns to another result of the cohort. */
  public void showInReview(Document other) {
    Viewing earlier = viewing;
    // The methods that a result has brought along were not the user's choice for the next pair.
    if (document.origin().isPresent() && !document.runs().isEmpty()) {
      choice.setProcedure(Procedure.DEFAULT);
    }
    document = other;
    viewing = new Viewing(other, tasks.session().workers());
    viewing.follow(earlier);
    other
        .tiles()
        .forEach(
            tiles ->
                tiles.onArrival(
                    failure -> {
                      failure.ifPresent(
                          cause ->
                              display.asyncExec(
                                  () ->
                                      tasks.say(
                                          "A part stays blurred. "
                                              + (cause.getCause() instanceof InputException refusal
                                                  ? refusal.text(FieldNames.WORDING)
                                                  : cause.getMessage()))));
                      changes.announce();
                    }));
    other.runs().stream()
        .filter(_ -> other.origin().isPresent())
        .forEach(run -> choice.setProcedure(run.recipe().procedure()));
    chooseFittedModel();
    changes.announce();
  }

  /** Changes the start by hand, and shows it. */
  public void setStart(Start start) {
    document.setStart(start);
    viewing.setAfter(false);
    changes.announce();
  }

  /** Undoes a change of the start, or else redoes one. */
  public void step(boolean back) {
    document.history().step(back);
    chooseFittedModel();
    changes.make(() -> viewing.setAfter(false));
  }

  private void chooseFittedModel() {
    document.start().fit().ifPresent(fit -> choice.setModel(fit.model()));
  }

  /** The window's title. A star marks unsaved work. */
  public String title() {
    List<String> parts = new ArrayList<>();
    document
        .file()
        .map(file -> String.valueOf(file.getFileName()))
        .or(() -> reviewing.map(at -> at.row().name()))
        .or(
            () ->
                document
                    .origin()
                    .map(origin -> String.valueOf(origin.result().folder().getFileName())))
        .or(() -> document.ground().map(Side::name))
        .ifPresent(name -> parts.add((document.isUnsaved() ? "*" : "") + name));
    tasks
        .running()
        .or(() -> viewing.doubts().map(doubts -> Verdict.of(doubts).word()))
        .ifPresent(parts::add);
    parts.add("Isophase");
    return String.join(" - ", parts);
  }
}
