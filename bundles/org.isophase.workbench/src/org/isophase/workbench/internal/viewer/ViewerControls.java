package org.isophase.workbench.internal.viewer;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.ProgressBar;
import org.eclipse.swt.widgets.Scale;
import org.isophase.image.DisplacementField;
import org.isophase.report.view.Scene;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.Recent;
import org.isophase.workbench.internal.state.Changes;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** What surrounds the slice views. */
final class ViewerControls {
  private static final Set<Scene.Mode> BALANCED =
      EnumSet.of(Scene.Mode.BLEND, Scene.Mode.CHECKERBOARD, Scene.Mode.WIPE, Scene.Mode.EDGES);

  /** A longer status would leave little room for the slices. Its tool tip has all of it. */
  private static final int MOST_LETTERS = 400;

  private ViewerControls() {}

  static Composite comparison(Composite parent, OpenWork work) {
    Composite bar = Widgets.row(parent, 3);
    Combo mode =
        Widgets.combo(
            bar,
            Widgets.names(Scene.Mode.values()),
            i -> work.changes().make(() -> work.viewing().setMode(Scene.Mode.values()[i])));
    mode.setToolTipText("How to compare (1 to 8)");
    Scale balance = Widgets.wide(new Scale(bar, SWT.HORIZONTAL));
    balance.setToolTipText("The blend, the size of the squares, the wipe, or how many edges");
    balance.addListener(
        SWT.Selection,
        _ -> work.changes().make(() -> work.viewing().setBalance(balance.getSelection() / 100.0)));
    Combo overlay =
        Widgets.combo(
            bar,
            List.of("No deformation map", "Warped grid", "Jacobian map"),
            i -> work.changes().make(() -> work.viewing().setOverlay(Scene.Overlay.values()[i])));
    overlay.setToolTipText(
        "In the Jacobian map, blue is half the volume in the moving image, and red is twice.");
    work.changes()
        .watch(
            bar,
            () -> {
              Viewing viewing = work.viewing();

              Widgets.select(mode, viewing.mode().ordinal());
              Widgets.select(overlay, viewing.overlay().ordinal());
              balance.setSelection((int) Math.round(100 * viewing.balance()));
              balance.setEnabled(BALANCED.contains(viewing.mode()));
              overlay.setEnabled(
                  viewing
                      .run()
                      .filter(run -> run.fixedToMoving() instanceof DisplacementField)
                      .isPresent());
            });
    return bar;
  }

  static void statusLine(Composite parent, Changes changes, Tasks tasks) {
    Composite row = Widgets.row(parent, 3);
    Label status = Widgets.paragraph(row, "");
    ((GridData) row.getLayoutData()).widthHint = 40;
    ProgressBar bar = new ProgressBar(row, SWT.NONE);
    Link cancel = new Link(row, SWT.NONE);
    cancel.setText("<a>Cancel</a> ");
    cancel.addListener(SWT.Selection, _ -> tasks.cancel());
    changes.watch(
        row,
        () -> {
          String text = tasks.status().replace('\n', ' ');
          if (Widgets.set(
              status,
              text.length() > MOST_LETTERS ? text.substring(0, MOST_LETTERS) + "…" : text)) {
            status.setToolTipText(Widgets.plain(tasks.status()));
            if (status.computeSize(status.getSize().x, SWT.DEFAULT).y != status.getSize().y) {
              status.requestLayout();
            }
          }
          Widgets.show(bar, tasks.isBusy());
          Widgets.show(cancel, tasks.canCancel());
          bar.setSelection((int) (100 * tasks.progress()));
        });
  }

  static void welcome(Composite parent, OpenWork work, Tasks tasks, Installed installed) {
    Composite page = new Composite(parent, SWT.NONE);
    page.setLayoutData(new GridData(SWT.CENTER, SWT.CENTER, true, true));
    page.setLayout(Widgets.grid(1, 12));
    Widgets.label(page, "Drop two scans here: a fixed one, and one to be moved onto it.");
    Widgets.label(page, "A result, a project, a series or a folder of tiles opens too.");
    Composite buttons = Widgets.row(page, 3);
    OpenActions opening = new OpenActions(work, tasks, installed);
    Widgets.wide(Widgets.button(buttons, "Open files…", "", opening::choose));
    Widgets.wide(Widgets.button(buttons, "Open a folder…", "", opening::chooseFolder));
    Widgets.wide(
        Widgets.button(
            buttons,
            "Try the demo",
            "Registers a real head scan that was turned by 130 degrees",
            new ImageActions(work, tasks, installed)::demo));
    for (List<Path> files : Recent.entries().stream().limit(5).toList()) {
      String names =
          files.stream()
              .map(file -> String.valueOf(file.getFileName()))
              .collect(Collectors.joining(" and "));
      Widgets.wide(
          Widgets.button(
              page,
              Widgets.plain(names),
              Widgets.plain(files.getFirst().toString()),
              () -> opening.open(files)));
    }
  }
}
