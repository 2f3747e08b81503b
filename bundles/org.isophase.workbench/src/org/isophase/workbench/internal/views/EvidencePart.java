package org.isophase.workbench.internal.views;

import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.e4.core.di.annotations.Optional;
import org.eclipse.e4.ui.services.IServiceConstants;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.layout.FillLayout;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Text;
import org.isophase.api.Evidence;
import org.isophase.report.Report;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.widgets.FieldNames;
import org.isophase.workbench.internal.widgets.Widgets;

/** The selected result's figures and plots, one stage at a time. It only follows the selection. */
public final class EvidencePart {
  private static final int CHART_WIDTH = 250;

  private final Combo source;
  private final Text figures;
  private final ScrolledComposite scroller;
  private final Composite charts;
  private List<Evidence> findings = List.of();

  /** Called by Eclipse. */
  @Inject
  public EvidencePart(Composite parent) {
    parent.setLayout(Widgets.grid(2, 3));
    Composite left = new Composite(parent, SWT.NONE);
    left.setLayout(Widgets.grid(1, 0));
    GridData narrow = new GridData(SWT.FILL, SWT.FILL, false, true);
    narrow.widthHint = 200;
    left.setLayoutData(narrow);
    source = Widgets.wide(Widgets.combo(left, List.of(), this::show));
    source.setEnabled(false);
    figures = Widgets.filling(new Text(left, SWT.MULTI | SWT.READ_ONLY | SWT.WRAP | SWT.V_SCROLL));
    scroller = Widgets.filling(new ScrolledComposite(parent, SWT.H_SCROLL));
    charts = new Composite(scroller, SWT.NONE);
    charts.setLayout(new FillLayout());
    scroller.setContent(charts);
    scroller.setExpandHorizontal(true);
    scroller.setExpandVertical(true);
  }

  /** Called by Eclipse whenever the selection changes. */
  @Inject
  @Optional
  public void follow(@Named(IServiceConstants.ACTIVE_SELECTION) Sight sight) {
    Map<String, Evidence> all = sight.evidence();
    List<Evidence> wanted = List.copyOf(all.values());
    if (!wanted.equals(findings) && !source.isDisposed()) {
      findings = wanted;
      source.setEnabled(!wanted.isEmpty());
      source.setItems(all.keySet().toArray(new String[0]));
      show(
          IntStream.range(0, wanted.size())
              .filter(i -> !wanted.get(i).plots().isEmpty())
              .findFirst()
              .orElse(0));
    }
  }

  private void show(int index) {
    Evidence evidence = findings.isEmpty() ? Evidence.NONE : findings.get(index);
    source.select(index);
    figures.setText(
        Stream.concat(
                evidence.figures().stream()
                    .map(
                        figure ->
                            figure.name()
                                + ": "
                                + Report.number(figure.value())
                                + " "
                                + figure.unit()),
                evidence.notes().stream().map(FieldNames::reworded))
            .collect(Collectors.joining("\n")));
    Widgets.clear(charts);
    evidence.plots().forEach(plot -> Charts.draw(charts, plot));
    scroller.setMinWidth(CHART_WIDTH * evidence.plots().size());
    charts.layout();
  }
}
