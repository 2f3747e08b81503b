package org.isophase.workbench.internal.parts;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.ProgressBar;
import org.eclipse.swt.widgets.Scale;
import org.isophase.image.DisplacementField;
import org.isophase.report.view.Scene;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.ProjectActions;
import org.isophase.workbench.internal.actions.Recent;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** What surrounds the slice views. */
final class ViewerControls {
  private static final Set<Scene.Mode> BALANCED =
      EnumSet.of(Scene.Mode.BLEND, Scene.Mode.CHECKERBOARD, Scene.Mode.WIPE, Scene.Mode.EDGES);

  private ViewerControls() {}

  static Composite toolbar(Composite parent, Desk desk) {
    Composite bar = Widgets.row(parent, 6);
    Combo tool =
        Widgets.combo(
            bar,
            List.of("Navigate", "Move by hand", "Click landmarks"),
            i -> desk.change(() -> desk.viewing().setTool(Viewing.Tool.values()[i])));
    tool.setToolTipText("What the mouse does (N, M, L)");
    Combo mode =
        Widgets.combo(
            bar,
            Widgets.names(Scene.Mode.values()),
            i -> desk.change(() -> desk.viewing().setMode(Scene.Mode.values()[i])));
    mode.setToolTipText("How to compare (1 to 8). Fixed is magenta, and moving is green.");
    Scale balance = Widgets.wide(new Scale(bar, SWT.HORIZONTAL));
    balance.setToolTipText("The blend, the size of the squares, the wipe, or how many edges");
    balance.addListener(
        SWT.Selection,
        _ -> desk.change(() -> desk.viewing().setBalance(balance.getSelection() / 100.0)));
    Combo overlay =
        Widgets.combo(
            bar,
            List.of("No deformation map", "Warped grid", "Jacobian map"),
            i -> desk.change(() -> desk.viewing().setOverlay(Scene.Overlay.values()[i])));
    overlay.setToolTipText(
        "In the Jacobian map, blue is half the volume in the moving image, and red is twice.");
    Button flip =
        Widgets.button(
            bar,
            "Before / after",
            "Flip between the start and the result (B)",
            () -> desk.change(() -> desk.viewing().setAfter(!desk.viewing().isAfter())));
    Widgets.button(
        bar,
        "Fit",
        "Show the whole image (F)",
        () -> desk.change(() -> desk.viewing().camera().fit()));
    desk.watch(
        bar,
        () -> {
          Viewing viewing = desk.viewing();
          Widgets.select(tool, viewing.tool().ordinal());
          Widgets.select(mode, viewing.mode().ordinal());
          Widgets.select(overlay, viewing.overlay().ordinal());
          balance.setSelection((int) Math.round(100 * viewing.balance()));
          balance.setEnabled(BALANCED.contains(viewing.mode()));
          tool.setEnabled(desk.document().isComplete());
          mode.setEnabled(desk.document().isComplete());
          overlay.setEnabled(viewing.fixedToMoving() instanceof DisplacementField);
          flip.setEnabled(viewing.run().isPresent());
        });
    return bar;
  }

  static void frameSlider(Composite parent, Desk desk) {
    Composite row = Widgets.row(parent, 2);
    Scale slider = Widgets.wide(new Scale(row, SWT.HORIZONTAL));
    Label label = Widgets.label(row, "");
    slider.addListener(
        SWT.Selection,
        _ ->
            desk.change(
                () ->
                    desk.viewing()
                        .setFrame(slider.getSelection(), desk.tasks().session().workers())));
    desk.watch(
        row,
        () -> {
          Viewing viewing = desk.viewing();
          Widgets.show(row, viewing.frames() > 1);
          if (Widgets.set(label, "Frame " + (viewing.frame() + 1) + " of " + viewing.frames())) {
            slider.setMaximum(Math.max(1, viewing.frames() - 1));
            slider.setSelection(viewing.frame());
            row.layout();
          }
        });
  }

  static void statusLine(Composite parent, Desk desk) {
    Tasks tasks = desk.tasks();
    Composite row = Widgets.row(parent, 3);
    Label status = Widgets.wide(Widgets.label(row, ""));
    ProgressBar bar = new ProgressBar(row, SWT.NONE);
    Link cancel = new Link(row, SWT.NONE);
    cancel.setText("<a>Cancel</a> ");
    cancel.addListener(SWT.Selection, _ -> tasks.cancel());
    desk.watch(
        row,
        () -> {
          if (Widgets.set(status, " " + tasks.status().replace('\n', ' '))) {
            status.setToolTipText(Widgets.plain(tasks.status()));
          }
          Widgets.show(bar, tasks.isBusy());
          Widgets.show(cancel, tasks.canCancel());
          bar.setSelection((int) (100 * tasks.progress()));
        });
  }

  static void welcome(Composite parent, Desk desk) {
    Composite page = new Composite(parent, SWT.NONE);
    page.setLayoutData(new GridData(SWT.CENTER, SWT.CENTER, true, true));
    page.setLayout(Widgets.grid(1, 12));
    Widgets.label(page, "Drop two scans here: a fixed one, and one to be moved onto it.");
    Composite buttons = Widgets.row(page, 3);
    ImageActions images = new ImageActions(desk);
    Widgets.wide(Widgets.button(buttons, "Open images…", "", images::choose));
    Widgets.wide(Widgets.button(buttons, "Open a project…", "", new ProjectActions(desk)::choose));
    Widgets.wide(
        Widgets.button(
            buttons,
            "Try the demo",
            "Registers a real head scan that was turned by 130 degrees",
            images::demo));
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
              () -> images.open(files)));
    }
  }
}
