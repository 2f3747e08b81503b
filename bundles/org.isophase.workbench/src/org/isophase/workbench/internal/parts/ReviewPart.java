package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.isophase.workbench.internal.actions.ReviewActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.stored.Review;
import org.isophase.workbench.internal.widgets.Widgets;

/** The table of a cohort's results, with the buttons that decide on the one that is shown. */
public final class ReviewPart {
  private static final List<String> COLUMNS = List.of("Name", "Verdict", "Decision", "NMI");

  private final Desk desk;
  private final Label tally;
  private final Table table;
  private List<Review.Row> shown = List.of();

  /** Called by Eclipse. */
  @Inject
  public ReviewPart(Composite parent, Desk desk) {
    this.desk = desk;
    parent.setLayout(Widgets.grid(1, 3));
    tally = Widgets.wide(Widgets.label(parent, ""));
    Table rows = Widgets.filling(new Table(parent, SWT.SINGLE | SWT.FULL_SELECTION));
    table = rows;
    rows.setHeaderVisible(true);
    COLUMNS.forEach(name -> new TableColumn(rows, SWT.LEFT).setText(name));
    ReviewActions actions = new ReviewActions(desk);
    rows.addListener(
        SWT.Selection,
        _ ->
            desk.reviewing()
                .map(at -> rows.getSelectionIndex() - at.index())
                .filter(places -> places != 0 && actions.canStep(places))
                .ifPresent(actions::step));
    Composite row = Widgets.row(parent, 3);
    Button accept =
        Widgets.wide(
            Widgets.button(
                row, "Accept", "Accept the selected run, and go on (A)", actions::accept));
    Button reject =
        Widgets.wide(
            Widgets.button(row, "Reject", "Reject this pair, and go on (R)", actions::reject));
    Button redo =
        Widgets.wide(
            Widgets.button(
                row, "Redo", "Give another start and register again (D)", actions::redo));
    desk.watch(
        parent,
        () -> {
          refresh();
          accept.setEnabled(actions.canDecide(true));
          reject.setEnabled(actions.canDecide(false));
          redo.setEnabled(actions.canDecide(true) && desk.document().isWorkable());
        });
  }

  private void refresh() {
    List<Review.Row> rows = desk.reviewing().map(at -> at.review().rows()).orElse(List.of());
    if (rows != shown) {
      table.setItemCount(rows.size());
      for (int i = 0; i < rows.size(); i++) {
        Review.Row row = rows.get(i);
        if (i >= shown.size() || row != shown.get(i)) {
          String similarity =
              Double.isNaN(row.similarity())
                  ? ""
                  : String.format(Locale.ROOT, "%.2f", row.similarity());
          table
              .getItem(i)
              .setText(
                  new String[] {row.name(), row.verdict(), row.decision().toString(), similarity});
        }
      }
      shown = rows;
      table.getDisplay().asyncExec(this::fitColumns);
    }
    desk.reviewing()
        .filter(at -> at.index() != table.getSelectionIndex())
        .ifPresent(at -> table.setSelection(at.index()));
    long decided = rows.stream().filter(row -> row.decision() != Review.Decision.OPEN).count();
    Widgets.set(
        tally,
        rows.isEmpty()
            ? "Open a batch's or a template's folder."
            : decided + " of " + rows.size() + " decided. J is next, K previous.");
  }

  /** GTK complains if a table's scroll bars change while it is hidden. */
  private void fitColumns() {
    if (!table.isDisposed() && table.isVisible()) {
      Stream.of(table.getColumns()).forEach(TableColumn::pack);
    }
  }
}
