package org.isophase.workbench.internal.commands;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.isophase.engine.Engine;
import org.isophase.image.Grid;
import org.isophase.report.view.Scene;
import org.isophase.workbench.Role;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.actions.DoubtActions;
import org.isophase.workbench.internal.actions.DropinActions;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.LandmarkActions;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.actions.MendActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.PreferenceDialog;
import org.isophase.workbench.internal.actions.ProjectActions;
import org.isophase.workbench.internal.actions.ReviewActions;
import org.isophase.workbench.internal.actions.RunActions;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.tools.BoxTool;
import org.isophase.workbench.internal.tools.BrushTool;
import org.isophase.workbench.internal.tools.LandmarkTool;
import org.isophase.workbench.internal.tools.MoveTool;
import org.isophase.workbench.internal.tools.SectionTool;
import org.isophase.workbench.internal.tools.TileTool;
import org.isophase.workbench.internal.viewer.FigureExport;
import org.isophase.workbench.internal.viewer.FrameMeter;
import org.isophase.workbench.internal.widgets.Dialogs;

/** The handler of each command of {@code Application.e4xmi}. */
final class Handlers {
  /** What the ids of our commands and of their menus begin with. */
  static final String PREFIX = "org.isophase.";

  private static final BooleanSupplier ALWAYS = () -> true;

  private final Map<String, Handler> all = new HashMap<>();
  private final OpenWork work;
  private final Tasks tasks;
  private final Installed installed;

  /** The window's own commands are left to the caller. */
  Handlers(OpenWork work, Tasks tasks, Installed installed, Appearance appearance) {
    this.work = work;
    this.tasks = tasks;
    this.installed = installed;

    file();
    start();
    mend(appearance);
    view();
    run();
    review();
    add("install", ALWAYS, new DropinActions(tasks, installed)::install);
    add("preferences", ALWAYS, () -> PreferenceDialog.open(appearance));
    add("help", ALWAYS, () -> Dialogs.text("Mouse and keys", Help.TEXT));
    add("measure", this::hasImage, () -> FrameMeter.scroll(work, tasks::say));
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
    all.put(PREFIX + name, new Handler(enabled, () -> work.changes().make(action), checked));
  }

  private void file() {
    OpenActions files = new OpenActions(work, tasks, installed);
    ImageActions images = new ImageActions(work, tasks, installed);
    ProjectActions projects = new ProjectActions(work, tasks);
    add("open", ALWAYS, files::choose);
    add("openFolder", ALWAYS, files::chooseFolder);
    add("openProject", ALWAYS, projects::choose);
    add("demo", ALWAYS, images::demo);
    add("swap", this::hasPair, images::swap);
    add("save", this::hasPair, () -> projects.save(false, () -> {}));
    add("saveAs", this::hasPair, () -> projects.save(true, () -> {}));
    add("close", ALWAYS, projects::close);
    LayerActions layers = new LayerActions(work, tasks);
    for (Role role : Role.values()) {
      add("open." + role, ALWAYS, () -> images.choose(role));
      add("mask." + role, this::hasPair, () -> layers.loadMask(role));
      add("unmask." + role, () -> layers.mask(role).isPresent(), () -> layers.clearMask(role));
      add(
          "labels." + role,
          () -> work.document().side(role).isPresent(),
          () -> layers.loadLabels(role));
    }
    add(
        "closeLabels",
        () -> !work.document().labels().isEmpty() || !work.document().geometry().isEmpty(),
        layers::clearLabels);
  }

  private void start() {
    Function<Role, Grid> grid = role -> work.document().side(role).orElseThrow().grid();
    Supplier<Start> start = () -> work.document().start();
    add("undo", () -> work.document().history().canStep(true), () -> work.step(true));
    add("redo", () -> work.document().history().canStep(false), () -> work.step(false));
    add(
        "centre",
        this::hasPair,
        () -> work.setStart(start.get().centred(grid.apply(Role.FIXED), grid.apply(Role.MOVING))));
    add("continue", this::hasRun, new RunActions(work, tasks, installed)::continueFrom);
    add("reset", this::hasPair, () -> work.setStart(start.get().reset()));
  }

  private void mend(Appearance appearance) {
    var landmarks = new LandmarkActions(work, tasks, installed);
    var marking = new LandmarkTool(work, landmarks);
    add(
        "tool.navigate",
        this::hasImage,
        () -> viewing().setTool(Optional.empty()),
        () -> viewing().tool().isEmpty());
    var mending = new MendActions(work, tasks, installed);
    Supplier<Optional<Tool>> moving =
        () ->
            Optional.of(
                pieces()
                    .<Tool>map(
                        own ->
                            own.assembly().stack()
                                ? new SectionTool(work)
                                : new TileTool(work, mending))
                    .orElseGet(() -> new MoveTool(work)));
    Runnable move =
        () -> {
          viewing().setTool(moving.get());
          pieces()
              .filter(own -> own.assembly().stack())
              .ifPresent(_ -> viewing().cameras().enlarge(0));
        };
    add(
        "tool.nudge",
        () -> hasPair() || pieces().isPresent(),
        move,
        () -> viewing().tool().equals(moving.get()));
    add("relink", () -> pieces().isPresent() && !tasks.isBusy(), mending::relink);
    add(
        "turnOver",
        () -> pieces().filter(own -> own.assembly().stack()).isPresent(),
        mending::turnOver);
    BooleanSupplier outlined = () -> pieces().filter(Mending::isOutlined).isPresent();
    add(
        "outlines",
        () -> pieces().isPresent(),
        () -> pieces().orElseThrow().setOutlined(!outlined.getAsBoolean()),
        outlined);
    add("tool.landmarks", marking);
    add("tool.box", new BoxTool(work));
    add("tool.brush", new BrushTool(work, appearance, BrushTool.Paint.COUNTING));
    add("tool.exclude", new BrushTool(work, appearance, BrushTool.Paint.EXCLUDED));
    add("tool.rigid", new BrushTool(work, appearance, BrushTool.Paint.RIGID));
    var layers = new LayerActions(work, tasks);
    add("clearRegions", layers::hasRegions, layers::clearRegions);
    BooleanSupplier selected = () -> viewing().landmark().isPresent() && !viewing().isAfter();
    add("landmarks.delete", selected, landmarks::delete);
    add("landmarks.toggle", selected, landmarks::toggle);
    add("landmarks.open", this::hasPair, landmarks::choose);
    add("landmarks.save", () -> !landmarks.all().isEmpty(), landmarks::save);
    add(
        "landmarks.keep",
        () ->
            work.document().start().fit().isPresent()
                && work.document().tiles().isEmpty()
                && !tasks.isBusy(),
        new RunActions(work, tasks, installed)::keepFit);
    var doubts = new DoubtActions(work, tasks);
    IntConsumer step =
        places -> {
          if (hasPair()) {
            doubts.step(places);
            viewing().setTool(Optional.of(marking));
          } else {
            mending.step(places);
            move.run();
          }
        };
    add("doubt.next", () -> doubts.canStep() || mending.canStep(), () -> step.accept(1));
    add("doubt.previous", () -> doubts.canStep() || mending.canStep(), () -> step.accept(-1));
  }

  private void add(String name, Tool tool) {
    add(
        name,
        this::hasPair,
        () -> viewing().setTool(Optional.of(tool)),
        () -> viewing().tool().equals(Optional.of(tool)));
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
    add("figure", this::hasImage, new FigureExport(work, tasks)::ask);
    add("fit", this::hasImage, () -> viewing().cameras().fit());
    add(
        "nextPlane",
        () -> viewing().camera().planes().size() > 1,
        () -> viewing().cameras().enlarge(viewing().cameras().enlarged().orElse(-1) + 1));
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
    RunActions runs = new RunActions(work, tasks, installed);
    add("register", () -> hasPair() && !tasks.isBusy(), runs::register);
    add("cancel", tasks::canCancel, tasks::cancel);
    add("export", this::hasRun, runs::export);
    add("report", () -> hasRun() || work.document().origin().isPresent(), runs::showReport);
    add("commandLine", this::hasRun, runs::showCommand);
    add("removeRun", this::hasRun, runs::remove);
  }

  private void review() {
    ReviewActions review = new ReviewActions(work, tasks);
    add("review.next", () -> review.canStep(1), () -> review.step(1));
    add("review.previous", () -> review.canStep(-1), () -> review.step(-1));
    add("review.accept", () -> review.canDecide(true), review::accept);
    add("review.reject", () -> review.canDecide(false), review::reject);
    add("review.undo", review::canUndo, review::undo);
    add(
        "review.redo",
        () -> review.canDecide(true) && hasPair(),
        () -> viewing().setTool(Optional.of(new MoveTool(work))));
  }

  private Viewing viewing() {
    return work.viewing();
  }

  private Optional<Mending> pieces() {
    return work.document().mending();
  }

  private boolean hasImage() {
    return work.document().ground().isPresent();
  }

  private boolean hasPair() {
    return work.document().isComplete();
  }

  private boolean hasRun() {
    return viewing().run().isPresent();
  }
}
