package org.isophase.workbench.internal.viewer;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.eclipse.e4.ui.di.Focus;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.isophase.report.view.ViewPlane;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Cameras;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** The slice views, with the verdict above them and the values under the mouse below. */
public final class ViewerPart {
  private final OpenWork work;
  private final Tasks tasks;
  private final Installed installed;
  private final Appearance appearance;
  private final Composite controls;
  private final Composite views;
  private final Label readout;

  private Optional<Arrangement> arranged = Optional.empty();
  private Optional<double[]> hovered = Optional.empty();

  private record Arrangement(List<SliceCanvas.Pane> panes, int columns, boolean welcome) {}

  /** Called by Eclipse. */
  @Inject
  public ViewerPart(
      Composite parent, OpenWork work, Tasks tasks, Installed installed, Appearance appearance) {
    this.work = work;
    this.tasks = tasks;
    this.installed = installed;
    this.appearance = appearance;
    parent.setLayout(Widgets.grid(1, 3));
    controls = ViewerControls.comparison(parent, work);
    new Banner(parent, work, tasks);
    views = Widgets.filling(new Composite(parent, SWT.NONE));
    new SeriesBar(parent, work, appearance);
    readout = Widgets.wide(Widgets.label(parent, ""));
    ViewerControls.statusLine(parent, work.changes(), tasks);
    work.changes().watch(parent, this::refresh);
    parent.getShell().addListener(SWT.Activate, _ -> work.changes().announce());
  }

  /** Called by Eclipse. */
  @Focus
  public void focus() {
    views.setFocus();
  }

  private void refresh() {
    Document document = work.document();
    boolean empty = document.ground().isEmpty();
    Arrangement wanted =
        empty
            ? new Arrangement(
                List.of(), 1, document.origin().isEmpty() && work.reviewing().isEmpty())
            : arrangement();
    if (!arranged.equals(Optional.of(wanted))) {
      arranged = Optional.of(wanted);
      hovered = Optional.empty();
      rebuild(wanted);
    }
    Widgets.show(controls, document.isComplete());
    Widgets.show(readout, !empty);
    showValues();
    views.getDisplay().asyncExec(this::catchFocus);
  }

  /** When the widget with the focus has gone, no key would reach the window at all. */
  private void catchFocus() {
    if (!views.isDisposed()
        && views.getDisplay().getActiveShell() == views.getShell()
        && !(views.getDisplay().getFocusControl() instanceof Control held
            && held != views.getShell()
            && held.isVisible())) {
      views.setFocus();
    }
  }

  /** A row of planes for each image or moment. Single planes stand two in a row. */
  private Arrangement arrangement() {
    Viewing viewing = work.viewing();
    List<SliceCanvas.Pane> panes = new ArrayList<>();
    if (viewing.isApart()) {
      for (Role role : Role.values()) {
        planes(role)
            .forEach(
                plane ->
                    panes.add(new SliceCanvas.Pane(plane, Optional.of(role), Optional.of(false))));
      }
    }
    List<Optional<Boolean>> moments =
        viewing.isSideBySide()
            ? List.of(Optional.of(false), Optional.of(true))
            : List.of(Optional.empty());
    for (Optional<Boolean> after : moments) {
      planes(Role.FIXED)
          .forEach(plane -> panes.add(new SliceCanvas.Pane(plane, Optional.empty(), after)));
    }
    return new Arrangement(
        panes, Math.max(planes(Role.FIXED).size(), Math.min(2, panes.size())), false);
  }

  private List<ViewPlane> planes(Role space) {
    Cameras cameras = work.viewing().cameras();
    List<ViewPlane> all = cameras.in(space).planes();
    OptionalInt one = cameras.enlarged();
    return one.isPresent() ? List.of(all.get(Math.min(one.getAsInt(), all.size() - 1))) : all;
  }

  private void rebuild(Arrangement wanted) {
    Widgets.clear(views);
    GridLayout layout = Widgets.grid(wanted.columns, 0);
    layout.makeColumnsEqualWidth = true;
    layout.horizontalSpacing = 2;
    layout.verticalSpacing = 2;
    views.setLayout(layout);
    if (wanted.welcome) {
      ViewerControls.welcome(views, work, tasks, installed);
    }
    for (SliceCanvas.Pane pane : wanted.panes) {
      SliceCanvas view = new SliceCanvas(views, work, tasks, appearance, pane);
      new SliceInput(
          view,
          work,
          point -> {
            hovered =
                Optional.of(point)
                    .filter(_ -> !Arrays.equals(point, work.viewing().camera().cursor()));
            showValues();
          });
      if (pane == wanted.panes.getLast()) {
        ((GridData) view.canvas().getLayoutData()).horizontalSpan =
            1 + Math.floorMod(-wanted.panes.size(), wanted.columns);
      }
    }
    views.layout();
    views.setFocus();
  }

  private void showValues() {
    Widgets.set(readout, Readout.at(hovered.orElse(work.viewing().camera().cursor()), work));
  }
}
