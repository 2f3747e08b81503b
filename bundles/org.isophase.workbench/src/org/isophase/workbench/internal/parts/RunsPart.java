package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.isophase.results.project.Recipe;
import org.isophase.results.project.Run;
import org.isophase.workbench.internal.actions.RunActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.widgets.Widgets;

/** The table of runs. The selected one is shown in the views. */
public final class RunsPart {
  private static final List<String> COLUMNS =
      List.of("Method", "Model", "Verdict", "NMI", "Time", "Settings");

  private final Desk desk;
  private final Table table;
  private List<Run> shown = List.of();

  /** Called by Eclipse. */
  @Inject
  public RunsPart(Composite parent, Desk desk) {
    this.desk = desk;
    parent.setLayout(Widgets.grid(1, 3));
    table = Widgets.filling(new Table(parent, SWT.SINGLE | SWT.FULL_SELECTION));
    table.setHeaderVisible(true);
    for (String name : COLUMNS) {
      TableColumn column = new TableColumn(table, SWT.LEFT);
      column.setText(name);
      column.pack();
    }
    table
        .getColumn(3)
        .setToolTipText(
            "Similarity as normalised mutual information: from 1 for unrelated images to 2");
    table.addListener(
        SWT.Selection,
        event ->
            desk.change(
                () -> desk.viewing().select(Optional.ofNullable((Run) event.item.getData()))));
    RunActions actions = new RunActions(desk);
    Composite row = Widgets.row(parent, 3);
    List<Button> buttons =
        List.of(
            Widgets.button(row, "Export…", "Write the result folder (Ctrl+E)", actions::export),
            Widgets.button(
                row,
                "Command",
                "Show the command that repeats this run (Ctrl+L)",
                actions::showCommand),
            Widgets.button(
                row,
                "Use as start",
                "Let the next run begin where this one ended",
                actions::continueFrom));
    desk.watch(
        parent,
        () -> {
          refresh();
          buttons.forEach(
              button ->
                  button.setEnabled(
                      desk.viewing().run().isPresent() && desk.document().isWorkable()));
        });
  }

  private void refresh() {
    if (shown != desk.document().runs()) {
      shown = desk.document().runs();
      table.removeAll();
      for (Run run : shown) {
        Recipe recipe = run.recipe();
        TableItem item = new TableItem(table, SWT.NONE);
        item.setData(run);
        item.setText(
            new String[] {
              recipe.method(),
              recipe.model().toString(),
              run.verdict(),
              String.format(Locale.ROOT, "%.3f", run.similarity()),
              String.format(Locale.ROOT, "%.1f s", run.seconds()),
              (String.join(" ", recipe.settings())
                      + (recipe.hasStart() ? " own start" : "")
                      + (recipe.masks().isEmpty() ? "" : " masked"))
                  .strip()
            });
      }
      Stream.of(table.getColumns()).forEach(TableColumn::pack);
      desk.viewing().run().ifPresent(run -> table.setSelection(shown.indexOf(run)));
    }
  }
}
