package org.isophase.workbench.internal.viewer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.isophase.api.Doubt;
import org.isophase.api.Verdict;
import org.isophase.report.view.Scene;
import org.isophase.results.StoredResult;
import org.isophase.workbench.Role;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.actions.ResultActions;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Origin;
import org.isophase.workbench.internal.state.Reviewing;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.stored.Review;
import org.isophase.workbench.internal.widgets.FieldNames;
import org.isophase.workbench.internal.widgets.Theme;
import org.isophase.workbench.internal.widgets.Widgets;

/** The lines above the views: the verdict with its doubts, what is missing, or what to do next. */
final class Banner {
  /** More would leave no room for the views. The report has them all. */
  private static final int MOST_DOUBTS = 3;

  private final OpenWork work;
  private final Tasks tasks;
  private final Composite box;
  private Optional<Content> shown = Optional.empty();

  private record Content(
      Theme.Mood mood, String headline, List<Doubt> doubts, List<StoredResult.Input> missing) {}

  Banner(Composite parent, OpenWork work, Tasks tasks) {
    this.work = work;
    this.tasks = tasks;
    box = Widgets.wide(new Composite(parent, SWT.NONE));
    ((GridData) box.getLayoutData()).widthHint = 40;
    box.setLayout(Widgets.grid(1, 4));
    work.changes().watch(box, this::refresh);
  }

  private void refresh() {
    Content content = content();
    if (shown.equals(Optional.of(content))) {
      return;
    }
    shown = Optional.of(content);
    Widgets.clear(box);
    Widgets.show(box, !content.headline.isEmpty());
    Widgets.paragraph(box, content.headline);
    content.doubts.stream().limit(MOST_DOUBTS).forEach(this::add);
    if (content.doubts.size() > MOST_DOUBTS) {
      Widgets.paragraph(box, "The report has " + (content.doubts.size() - MOST_DOUBTS) + " more.");
    }
    for (StoredResult.Input input : content.missing) {
      Composite row = Widgets.row(box, 2);
      Widgets.paragraph(row, "The input " + input.name() + " has moved or changed.");
      Widgets.button(
          row,
          Widgets.plain("Locate " + input.name() + "…"),
          "",
          () -> new ResultActions(work, tasks).locate(input));
    }
    Theme.setMood(box, content.mood);
    box.getParent().layout(true, true);
  }

  private void add(Doubt doubt) {
    Label label =
        Widgets.paragraph(
            box,
            FieldNames.reworded(doubt.finding())
                + (doubt.place().isPresent() ? "  ▸ Go there" : ""));
    doubt
        .place()
        .ifPresent(
            place -> {
              label.setCursor(label.getDisplay().getSystemCursor(SWT.CURSOR_HAND));
              label.addListener(
                  SWT.MouseDown,
                  _ ->
                      work.changes()
                          .make(() -> work.viewing().camera().goTo(Arrays.copyOf(place, 3))));
            });
  }

  private Content content() {
    Viewing viewing = work.viewing();
    Optional<Origin> origin = work.document().origin();
    List<StoredResult.Input> missing = origin.map(Origin::missing).orElse(List.of());
    Optional<Review.Row> failed =
        work.reviewing().map(Reviewing::row).filter(row -> row.digest().isEmpty());
    if (failed.isPresent()) {
      return new Content(
          Theme.Mood.BAD,
          failed.get().name() + " has no result. " + FieldNames.reworded(failed.get().remark()),
          List.of(),
          List.of());
    }
    if (!viewing.isAfter()) {
      return new Content(Theme.Mood.NEUTRAL, hint(), List.of(), missing);
    }
    String subject =
        viewing
            .run()
            .map(run -> run.recipe().method().isEmpty() ? "registration" : run.recipe().method())
            .orElseGet(() -> origin.orElseThrow().result().job());
    Optional<List<Doubt>> doubts = viewing.doubts();
    String headline =
        "After "
            + subject
            + doubts.map(all -> ": " + Verdict.of(all).word()).orElse("")
            + "."
            + (viewing.hasBefore() && !viewing.isSideBySide()
                ? " B flips between before and after."
                : "")
            + viewing.tool().map(tool -> " " + tool.hint()).orElseGet(() -> key() + nextStep());
    return new Content(
        doubts
            .map(all -> all.isEmpty() ? Theme.Mood.GOOD : Theme.Mood.BAD)
            .orElse(Theme.Mood.NEUTRAL),
        headline,
        doubts.orElse(List.of()),
        missing);
  }

  private String nextStep() {
    Viewing viewing = work.viewing();
    if (work.document().mending().isPresent()) {
      return " G goes through the worst seams, and M moves a "
          + (work.document().mending().get().assembly().stack() ? "section." : "tile.");
    }
    if (work.document().isComplete()
        && viewing.doubts().filter(all -> !all.isEmpty()).isPresent()) {
      return " G goes to the next doubt, to mend it.";
    }
    if (work.reviewing().isPresent()) {
      return viewing.run().filter(run -> !work.document().isStored(run)).isPresent()
          ? " Press A to keep this run."
          : "";
    }
    return viewing.frames() > 1 ? " Space plays and pauses." : "";
  }

  private String key() {
    Viewing viewing = work.viewing();
    if (viewing.isDoubtMapShown() && viewing.isAfter()) {
      return " " + viewing.doubtMap().orElseThrow().key();
    }
    return switch (viewing.scene(true).map(Scene::mode).orElse(Scene.Mode.FIXED)) {
      case MAGENTA_GREEN ->
          viewing
                  .scene(true)
                  .filter(
                      scene ->
                          Microscopy.isBrightField(scene.fixed())
                              && Microscopy.isBrightField(scene.moving()))
                  .isPresent()
              ? " What is dark only in the fixed image shows green, and only in the moving one"
                  + " magenta."
              : " Fixed is magenta, moving is green.";
      case EDGES -> " The orange lines are the moving image's edges.";
      default -> "";
    };
  }

  private String hint() {
    Viewing viewing = work.viewing();
    Document document = work.document();
    if (!document.isComplete() && viewing.tool().isPresent()) {
      return viewing.tool().get().hint();
    }
    if (document.original().isPresent()) {
      return "Before: as it was recorded.";
    }
    if (!document.isComplete() && viewing.frames() > 1) {
      return "Space plays this series, and Jobs ▸ Stabilize a series takes out its motion.";
    }
    if (!document.isComplete()) {
      return document.ground().isEmpty()
          ? ""
          : "To register, open or drop the "
              + (document.side(Role.FIXED).isPresent() ? Role.MOVING : Role.FIXED)
              + " image.";
    }
    if (viewing.tool().orElse(null) instanceof Tool tool) {
      return tool.hint()
          + (work.reviewing().isPresent()
              ? " Then register (Ctrl+R), and accept (A) to keep the new result."
              : "");
    }
    return "Before: "
        + (document.start().shown().equals(Start.HEADERS.fixedToMoving())
            ? "the images as their headers place them."
            : "your starting pose.")
        + key();
  }
}
