package org.isophase.workbench.internal.commands;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.isophase.engine.Engine;
import org.isophase.report.view.Scene;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.actions.DropinActions;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.PreferenceDialog;
import org.isophase.workbench.internal.actions.ProjectActions;
import org.isophase.workbench.internal.actions.ReviewActions;
import org.isophase.workbench.internal.actions.RunActions;
import org.isophase.workbench.internal.actions.StartActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.viewer.FigureExport;
import org.isophase.workbench.internal.viewer.ScrollMeter;
import org.isophase.workbench.internal.widgets.Dialogs;

/** The handler of each command of {@code Application.e4xmi}. */
final class Handlers {
  /** What the ids of our commands and of their menus begin with. */
  static final String PREFIX = "org.isophase.";

  private static final BooleanSupplier ALWAYS = () -> true;

  private final Map<String, Handler> all = new HashMap<>();
  private final Desk desk;

  /** The window's own commands are left to the caller. */
  Handlers(Desk desk) {
    this.desk = desk;
    file();
    start();
    view();
    run();
    review();
    add("install", ALWAYS, new DropinActions(desk)::install);
    add("preferences", ALWAYS, () -> PreferenceDialog.open(desk));
    add("help", ALWAYS, () -> Dialogs.text("Mouse and keys", Help.TEXT));
    add("measure", this::hasImage, () -> ScrollMeter.start(desk, desk.tasks()::say));
    add(
        "about",
        ALWAYS,
        () ->
            Dialogs.inform(
                "Isophase " + Engine.version() + ", under the Eclipse Public License 2.0."));
  }

  /** The handlers by the ids of their commands. */
  Map<String, Handler> byCommand() {
    return all;
  }

  void add(String name, BooleanSupplier enabled, Runnable action) {
    add(name, enabled, action, () -> false);
  }

  void add(String name, BooleanSupplier enabled, Runnable action, BooleanSupplier checked) {
    all.put(PREFIX + name, new Handler(enabled, () -> desk.change(action), checked));
  }

  private void file() {
    OpenActions files = new OpenActions(desk);
    ImageActions images = new ImageActions(desk);
    ProjectActions projects = new ProjectActions(desk);
    add("open", ALWAYS, files::choose);
    add("openFolder", ALWAYS, files::chooseFolder);
    add("openProject", ALWAYS, projects::choose);
    add("demo", ALWAYS, images::demo);
    add("swap", this::hasPair, images::swap);
    add("save", this::hasPair, () -> projects.save(false, () -> {}));
    add("saveAs", this::hasPair, () -> projects.save(true, () -> {}));
    add("close", ALWAYS, projects::close);
    LayerActions layers = new LayerActions(desk);
    for (Role role : Role.values()) {
      add("open." + role, ALWAYS, () -> images.choose(role));
      add("mask." + role, this::hasPair, () -> layers.loadMask(role));
      add("unmask." + role, () -> layers.mask(role).isPresent(), () -> layers.clearMask(role));
      add(
          "labels." + role,
          () -> desk.document().side(role).isPresent(),
          () -> layers.loadLabels(role));
    }
    add(
        "closeLabels",
        () -> !desk.document().labels().isEmpty() || !desk.document().geometry().isEmpty(),
        layers::clearLabels);
  }

  private void start() {
    StartActions start = new StartActions(desk);
    add("undo", () -> desk.document().canStep(true), () -> start.step(true));
    add("redo", () -> desk.document().canStep(false), () -> start.step(false));
    add("centre", this::hasPair, start::centre);
    add("continue", this::hasRun, new RunActions(desk)::continueFrom);
    add("reset", this::hasPair, start::reset);
    for (Viewing.Tool tool : Viewing.Tool.values()) {
      add(
          "tool." + tool.name().toLowerCase(Locale.ROOT),
          this::hasPair,
          () -> viewing().setTool(tool),
          () -> viewing().tool() == tool);
    }
  }

  private void view() {
    for (Scene.Mode mode : Scene.Mode.values()) {
      add(
          "mode." + (mode.ordinal() + 1),
          this::hasPair,
          () -> viewing().setMode(mode),
          () -> viewing().mode() == mode);
    }
    BooleanSupplier twofold = () -> viewing().hasBefore();
    add(
        "flip",
        () -> viewing().hasBefore() && !viewing().isSideBySide(),
        () -> viewing().setAfter(!viewing().isAfter()));
    add(
        "sideBySide",
        twofold,
        () -> viewing().setSideBySide(!viewing().isSideBySide()),
        () -> viewing().isSideBySide());
    add(
        "uncertainty",
        () -> viewing().doubtMap().isPresent(),
        () -> viewing().setDoubtMapShown(!viewing().isDoubtMapShown()),
        () -> viewing().isDoubtMapShown());
    add(
        "projection",
        () -> viewing().camera().planes().size() > 1,
        () -> viewing().setProjected(!viewing().isProjected()),
        () -> viewing().isProjected());
    add("figure", this::hasImage, new FigureExport(desk)::ask);
    add("fit", this::hasImage, () -> viewing().camera().fit());
    BooleanSupplier series = () -> viewing().frames() > 1;
    add(
        "play",
        series,
        () -> viewing().setPlaying(!viewing().isPlaying()),
        () -> viewing().isPlaying());
    add("nextFrame", series, () -> viewing().setFrame(viewing().frame() + 1));
    add("previousFrame", series, () -> viewing().setFrame(viewing().frame() - 1));
  }

  private void run() {
    RunActions runs = new RunActions(desk);
    add("register", () -> hasPair() && !desk.tasks().isBusy(), runs::register);
    add("cancel", desk.tasks()::canCancel, desk.tasks()::cancel);
    add("export", this::hasRun, runs::export);
    add("report", () -> hasRun() || desk.document().origin().isPresent(), runs::showReport);
    add("commandLine", this::hasRun, runs::showCommand);
    add("removeRun", this::hasRun, runs::remove);
  }

  private void review() {
    ReviewActions review = new ReviewActions(desk);
    add("review.next", () -> review.canStep(1), () -> review.step(1));
    add("review.previous", () -> review.canStep(-1), () -> review.step(-1));
    add("review.accept", () -> review.canDecide(true), review::accept);
    add("review.reject", () -> review.canDecide(false), review::reject);
    add("review.undo", review::canUndo, review::undo);
    add("review.redo", () -> review.canDecide(true) && hasPair(), review::redo);
  }

  private Viewing viewing() {
    return desk.viewing();
  }

  private boolean hasImage() {
    return desk.document().ground().isPresent();
  }

  private boolean hasPair() {
    return desk.document().isComplete();
  }

  private boolean hasRun() {
    return viewing().run().isPresent();
  }
}
