package org.isophase.workbench.internal.views;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.e4.core.commands.ECommandService;
import org.eclipse.e4.core.commands.EHandlerService;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.isophase.api.Model;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.Vectors;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.Role;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.widgets.Widgets;

/** The table of landmarks, and the model in which the overlay follows them. */
public final class LandmarksPart {
  private static final List<String> COLUMNS = List.of("Name", "Off by", "Lacks");

  private final Workspace workspace;
  private final NextRun next;
  private final Combo fit;
  private final Table table;
  private List<Model> models = List.of();
  private List<?> shown = List.of();
  private boolean drawn;

  /** Called by Eclipse. */
  @Inject
  public LandmarksPart(
      Composite parent, Workspace workspace, ECommandService commands, EHandlerService handlers) {
    this.workspace = workspace;
    next = workspace.nextRun();
    parent.setLayout(Widgets.grid(1, 3));
    var buttons = new CommandButtons(workspace, commands, handlers);
    Composite head = Widgets.row(parent, 2);
    fit =
        Widgets.wide(
            Widgets.combo(
                head,
                List.of(),
                i -> next.setProcedure(next.procedure().withModel(models.get(i)))));
    fit.setToolTipText("The model in which the overlay follows the landmarks, and of the next run");
    buttons.button(
        head, "Keep", "Make a run of this fit as it is, which can be exported", "landmarks.keep");
    table = Widgets.filling(new Table(parent, SWT.SINGLE | SWT.FULL_SELECTION | SWT.CHECK));
    table.setHeaderVisible(true);
    for (String name : COLUMNS) {
      TableColumn column = new TableColumn(table, SWT.LEFT);
      column.setText(name);
      column.setWidth(95);
    }
    table.getColumn(1).setToolTipText("How far the fit misses it, in the moving image's pixels");
    table.addListener(SWT.Selection, this::choose);
    Composite row = Widgets.row(parent, 3);
    Stream.of(
            buttons.button(
                row,
                "Open…",
                "Open BigWarp's table, or a list of points for each image",
                "landmarks.open"),
            buttons.button(row, "Save…", "Save them for BigWarp or 3D Slicer", "landmarks.save"),
            buttons.button(row, "Delete", "Delete the selected landmark (Del)", "landmarks.delete"))
        .forEach(Widgets::wide);
    workspace.watch(parent, this::refresh);
    parent.addListener(
        SWT.Paint,
        _ ->
            parent
                .getDisplay()
                .asyncExec(
                    () -> {
                      if (!table.isDisposed() && !drawn) {
                        drawn = true;
                        refresh();
                      }
                    }));
  }

  private void choose(Event event) {
    List<Landmark> marks = new ArrayList<>(workspace.landmarks().rows());
    // The table is a moment behind the listing.
    if (event.item instanceof TableItem item && table.getItemCount() == marks.size()) {
      int index = table.indexOf(item);
      if (event.detail == SWT.CHECK) {
        marks.set(index, marks.get(index).switched(item.getChecked()));
        next.setLandmarks(marks);
      } else {
        workspace.landmarks().select(index);
      }
    }
  }

  private void refresh() {
    Procedure procedure = next.procedure();
    List<Model> offered =
        next.methodChoices().stream()
            .filter(method -> method.id().equals(procedure.methods().getLast()))
            .flatMap(method -> method.models().stream())
            .sorted()
            .toList();
    if (!offered.equals(models)) {
      models = offered;
      fit.setItems(
          models.stream()
              .map(model -> model == Model.DEFORMABLE ? "Fit: thin-plate spline" : "Fit: " + model)
              .toArray(String[]::new));
    }
    Widgets.select(fit, models.indexOf(procedure.model().orElseThrow()));
    List<Landmark> marks = workspace.landmarks().rows();
    // GTK complains if a table's scroll bars change while it is hidden or not laid out.
    drawn &= table.isVisible();
    if (!drawn) {
      return;
    }
    if (!shown.equals(List.of(marks, next.shownStart()))) {
      shown = List.of(marks, next.shownStart());
      table.setItemCount(marks.size());
      for (int i = 0; i < marks.size(); i++) {
        fill(table.getItem(i), marks.get(i));
      }
    }
    int selected = workspace.landmarks().selected().orElse(-1);
    if (selected != table.getSelectionIndex()) {
      table.setSelection(selected);
    }
  }

  private void fill(TableItem item, Landmark mark) {
    String off = "";
    if (mark.isPair()) {
      double[] miss =
          Vectors.minus(
              next.shownStart().apply(mark.in(Role.FIXED).orElseThrow()),
              mark.in(Role.MOVING).orElseThrow());
      AffineTransform toVoxels =
          workspace
              .image(Role.MOVING)
              .orElseThrow()
              .file()
              .blocks()
              .grid()
              .indexToPhysical()
              .withDimension(3)
              .inverse();
      off = String.format(Locale.ROOT, "%.1f px", Vectors.length(toVoxels.applyToVector(miss)));
    }
    String lacks =
        Stream.of(Role.values())
            .filter(role -> mark.in(role).isEmpty())
            .map(Role::toString)
            .collect(Collectors.joining(", "));
    List<String> cells = List.of(mark.name(), off, lacks);
    for (int column = 0; column < cells.size(); column++) {
      if (!item.getText(column).equals(cells.get(column))) {
        item.setText(column, cells.get(column));
      }
    }
    if (item.getChecked() != mark.on()) {
      item.setChecked(mark.on());
    }
  }
}
