package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Text;
import org.isophase.report.Report;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.results.Summary;
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Role;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.widgets.Widgets;

/** The two images: their files, colours, windows and levels. */
public final class ImagesPart {
  private final Desk desk;

  /** Called by Eclipse. */
  @Inject
  public ImagesPart(Composite parent, Desk desk) {
    this.desk = desk;
    Composite column = Widgets.scrolling(parent);
    for (Role role : Role.values()) {
      section(column, role);
    }
  }

  private void section(Composite column, Role role) {
    Composite head = Widgets.row(column, 2);
    Widgets.label(head, Widgets.names(Role.values()).get(role.ordinal()))
        .setLayoutData(new GridData(54, SWT.DEFAULT));
    Button file =
        Widgets.wide(Widgets.button(head, "", "", () -> new ImageActions(desk).choose(role)));
    Label facts = Widgets.wide(Widgets.label(column, ""));
    Composite look = Widgets.row(column, 5);
    Combo colours =
        Widgets.combo(
            look,
            Widgets.names(ColourMap.values()),
            i -> restyle(role, layer -> layer.coloured(ColourMap.values()[i])));
    colours.setToolTipText("The colour map");
    Text window =
        number(
            look,
            "W",
            "The window: the width of the range of values that is shown",
            value ->
                restyle(role, layer -> value > 0 ? layer.windowed(value, layer.level()) : layer));
    Text level =
        number(
            look,
            "L",
            "The level: the middle of that range",
            value -> restyle(role, layer -> layer.windowed(layer.window(), value)));
    desk.watch(
        column,
        () -> {
          Optional<Side> side = desk.document().side(role);
          String name =
              Widgets.plain(side.map(Side::name).map(ImagesPart::shortened).orElse("Open…"));
          if (!file.getText().equals(name)) {
            file.setText(name);
          }
          file.setToolTipText(
              Widgets.plain(side.map(open -> open.file().path().toString()).orElse("")));
          String size = side.map(open -> Summary.describe(open.file().image())).orElse("");
          if (Widgets.set(facts, size.replace(" × ", "×").replace(" voxels of", ","))) {
            facts.setToolTipText(size);
          }
          Stream.of(colours, window, level)
              .forEach(control -> control.setEnabled(side.isPresent()));
          Widgets.select(colours, side.map(open -> open.layer().colourMap().ordinal()).orElse(0));
          show(window, side.map(open -> open.layer().window()));
          show(level, side.map(open -> open.layer().level()));
        });
  }

  private void restyle(Role role, UnaryOperator<Layer> change) {
    desk.change(() -> desk.document().restyle(role, change));
  }

  /** GTK lets a long text run out of its button. */
  private static String shortened(String name) {
    return name.length() <= 26
        ? name
        : name.substring(0, 10) + "…" + name.substring(name.length() - 14);
  }

  /** What is being typed stays until the value itself changes. */
  private static void show(Text field, Optional<Double> value) {
    String text = value.map(Report::number).orElse("");
    if (!text.equals(field.getData())) {
      field.setData(text);
      field.setText(text);
    }
  }

  private static Text number(Composite row, String label, String help, DoubleConsumer entered) {
    Widgets.label(row, label);
    Text field = Widgets.wide(new Text(row, SWT.BORDER));
    field.setToolTipText(help);
    Listener take =
        _ -> {
          String shown = String.valueOf(field.getData());
          String typed = field.getText().strip().replace(',', '.');
          field.setText(shown);
          if (!typed.equals(shown)
              && typed.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d\\d?)?")) {
            entered.accept(Double.parseDouble(typed));
          }
        };
    field.addListener(SWT.DefaultSelection, take);
    field.addListener(SWT.FocusOut, take);
    return field;
  }
}
