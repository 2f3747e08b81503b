package org.isophase.workbench.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.MenuItem;
import org.eclipse.swt.widgets.Shell;
import org.isophase.dropins.Dropin;
import org.isophase.engine.Engine;
import org.isophase.workbench.internal.actions.DropinActions;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.JobActions;
import org.isophase.workbench.internal.actions.ProjectActions;
import org.isophase.workbench.internal.actions.Recent;
import org.isophase.workbench.internal.actions.RunActions;
import org.isophase.workbench.internal.actions.StartActions;
import org.isophase.workbench.internal.parts.ScrollMeter;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Role;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.Widgets;

/** The menu bar. */
record Menus(Shell shell, Desk desk) {
  private static final BooleanSupplier ALWAYS = () -> true;

  void build(Runnable quit) {
    Menu bar = new Menu(shell, SWT.BAR);
    file(submenu(bar, "&File"), quit);
    start(submenu(bar, "&Start"));
    run(submenu(bar, "&Run"));
    jobs(submenu(bar, "&Jobs"));
    plugins(submenu(bar, "&Plug-ins"));
    Menu help = submenu(bar, "&Help");
    item(
        help,
        "&Mouse and Keys",
        0,
        ALWAYS,
        () -> Dialogs.text("Mouse and keys", Keys.HELP.replace("\t", ":  ")));
    item(
        help,
        "Measure &Scrolling",
        0,
        () -> desk.document().ground().isPresent(),
        () -> ScrollMeter.start(shell, desk));
    item(
        help,
        "&About",
        0,
        ALWAYS,
        () ->
            Dialogs.inform(
                "Isophase " + Engine.version() + ", under the Eclipse Public License 2.0."));
    shell.setMenuBar(bar);
  }

  private void file(Menu menu, Runnable quit) {
    ImageActions images = new ImageActions(desk);
    ProjectActions projects = new ProjectActions(desk);
    item(menu, "&Open Images…", 'O', ALWAYS, images::choose);
    item(menu, "Open &Fixed Image…", '1', ALWAYS, () -> images.choose(Role.FIXED));
    item(menu, "Open &Moving Image…", '2', ALWAYS, () -> images.choose(Role.MOVING));
    item(menu, "Open a DICOM Fo&lder…", 0, ALWAYS, images::chooseFolder);
    item(menu, "Open &Project…", 'P', ALWAYS, projects::choose);
    Menu recent = submenu(menu, "Open &Recent");
    listing(
        recent,
        Recent::entries,
        files -> files.stream().map(Path::toString).collect(Collectors.joining("  and  ")),
        images::open);
    item(menu, "Open the &Demo", 'D', ALWAYS, images::demo);
    item(menu, "S&wap Fixed and Moving", 0, this::hasPair, images::swap);
    new MenuItem(menu, SWT.SEPARATOR);
    item(menu, "&Save Project", 'S', this::hasPair, () -> projects.save(false, () -> {}));
    item(menu, "Save Project &As…", 0, this::hasPair, () -> projects.save(true, () -> {}));
    item(
        menu,
        "&Close Project",
        'W',
        ALWAYS,
        () -> projects.afterAsking(() -> desk.show(new Document(Map.of()))));
    item(menu, "&Quit", 'Q', ALWAYS, quit);
  }

  private void start(Menu menu) {
    StartActions start = new StartActions(desk);
    item(menu, "&Undo", 'Z', () -> desk.document().canStep(true), () -> start.step(true));
    item(menu, "&Redo", 'Y', () -> desk.document().canStep(false), () -> start.step(false));
    new MenuItem(menu, SWT.SEPARATOR);
    item(menu, "Match the &Centres", 0, this::hasPair, start::centre);
    item(menu, "From the &Selected Run", 0, this::hasRun, new RunActions(desk)::continueFrom);
    item(menu, "Reset to the &Headers", 0, this::hasPair, start::reset);
  }

  private void run(Menu menu) {
    RunActions runs = new RunActions(desk);
    item(menu, "&Register", 'R', () -> hasPair() && !desk.tasks().isBusy(), runs::register);
    item(menu, "&Cancel", '.', desk.tasks()::canCancel, desk.tasks()::cancel);
    new MenuItem(menu, SWT.SEPARATOR);
    item(menu, "&Export the Result…", 'E', this::hasRun, runs::export);
    item(menu, "Show the Command &Line", 'L', this::hasRun, runs::showCommand);
    item(menu, "Re&move the Run", 0, this::hasRun, runs::remove);
  }

  private void jobs(Menu menu) {
    listing(menu, desk::jobs, job -> job.description().title() + "…", new JobActions(desk)::ask);
  }

  private void plugins(Menu menu) {
    DropinActions actions = new DropinActions(desk);
    item(menu, "&Install…", 'I', ALWAYS, actions::install);
    listing(submenu(menu, "&Remove"), desk.dropins()::installed, Dropin::name, actions::remove);
  }

  private boolean hasPair() {
    return desk.document().isComplete();
  }

  private boolean hasRun() {
    return desk.viewing().run().isPresent();
  }

  private static Menu submenu(Menu parent, String text) {
    MenuItem item = new MenuItem(parent, SWT.CASCADE);
    item.setText(text);
    item.setMenu(new Menu(item));
    return item.getMenu();
  }

  /** Fills a menu afresh whenever its parent opens. */
  private static <T> void listing(
      Menu menu, Supplier<List<T>> entries, Function<T, String> name, Consumer<T> action) {
    menu.getParentMenu()
        .addListener(
            SWT.Show,
            _ -> {
              Stream.of(menu.getItems()).forEach(MenuItem::dispose);
              for (T entry : entries.get()) {
                MenuItem item = new MenuItem(menu, SWT.PUSH);
                item.setText(Widgets.plain(name.apply(entry)));
                item.addListener(SWT.Selection, _ -> action.accept(entry));
              }
              menu.getParentItem().setEnabled(menu.getItemCount() > 0);
            });
  }

  private void item(Menu menu, String text, int key, BooleanSupplier enabled, Runnable action) {
    MenuItem item = new MenuItem(menu, SWT.PUSH);
    item.setText(key == 0 ? text : text + "\tCtrl+" + (char) key);
    item.setAccelerator(key == 0 ? 0 : SWT.MOD1 | key);
    item.addListener(
        SWT.Selection,
        _ -> {
          if (enabled.getAsBoolean()) {
            action.run();
          }
        });
    desk.watch(item, () -> item.setEnabled(enabled.getAsBoolean()));
  }
}
