package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.FillLayout;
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
import org.isophase.workbench.internal.actions.ImageActions;
import org.isophase.workbench.internal.actions.LayerActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Role;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.widgets.Widgets;

/** The two images: their files, colours, windows and levels. */
public final class ImagesPart {
  private static final List<String> COLOURS = Widgets.names(ColourMap.values());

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
    // GTK complains of a list that is hidden itself.
    Composite holder = new Composite(look, SWT.NONE);
    holder.setLayout(new FillLayout());
    Combo colours =
        Widgets.combo(
            holder, COLOURS, i -> restyle(role, layer -> layer.coloured(ColourMap.values()[i])));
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
    Composite channels = Widgets.row(column, 4);
    masks(column, role);
    desk.watch(
        column,
        () -> {
          Optional<Side> side = desk.document().side(role);
          List<Layer> parts = side.map(open -> open.layer().channels()).orElse(List.of());
          showChannels(channels, role, parts);
          Widgets.show(holder, parts.isEmpty());
          String name =
              Widgets.plain(side.map(Side::name).map(ImagesPart::shortened).orElse("Open…"));
          if (!file.getText().equals(name)) {
            file.setText(name);
          }
          file.setToolTipText(
              Widgets.plain(side.map(open -> open.file().path().toString()).orElse("")));
          String size = side.map(open -> open.describe()).orElse("");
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

  /** A list of colours for each channel. */
  private void showChannels(Composite row, Role role, List<Layer> channels) {
    if (row.getChildren().length != 2 * channels.size()) {
      Widgets.clear(row);
      for (int i = 0; i < channels.size(); i++) {
        int channel = i;
        Widgets.label(row, Integer.toString(channel));
        Widgets.wide(
                Widgets.combo(
                    row,
                    COLOURS,
                    chosen ->
                        restyle(
                            role, layer -> layer.coloured(channel, ColourMap.values()[chosen]))))
            .setToolTipText("The colour of channel " + channel);
      }
      Widgets.show(row, true);
      Widgets.reflow(row.getParent());
    }
    Widgets.show(row, !channels.isEmpty());
    for (int i = 0; i < channels.size(); i++) {
      Widgets.select((Combo) row.getChildren()[2 * i + 1], channels.get(i).colourMap().ordinal());
    }
  }

  private void masks(Composite column, Role role) {
    LayerActions layers = new LayerActions(desk);
    Composite row = Widgets.row(column, 2);
    Button mask =
        Widgets.wide(
            Widgets.button(
                row,
                "",
                "Only what the mask of the " + role + " image covers will count",
                () -> {
                  if (layers.mask(role).isPresent()) {
                    layers.clearMask(role);
                  } else {
                    layers.loadMask(role);
                  }
                }));
    Button labels =
        Widgets.wide(
            Widgets.button(
                row,
                "Labels…",
                "Draw a label map of the " + role + " image as outlines",
                () -> layers.loadLabels(role)));
    desk.watch(
        row,
        () -> {
          String text = layers.mask(role).isPresent() ? "Clear the mask" : "Mask…";
          if (!mask.getText().equals(text)) {
            mask.setText(text);
          }
          mask.setEnabled(desk.document().isWorkable());
          labels.setEnabled(desk.document().side(role).isPresent());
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
