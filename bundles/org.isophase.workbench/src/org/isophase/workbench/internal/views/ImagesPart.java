package org.isophase.workbench.internal.views;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.e4.core.commands.ECommandService;
import org.eclipse.e4.core.commands.EHandlerService;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.FillLayout;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Text;
import org.isophase.engine.ImageFile;
import org.isophase.report.Report;
import org.isophase.results.Summary;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.OpenImage;
import org.isophase.workbench.Role;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.widgets.Widgets;

/** The two images: their files, colours, windows and levels. */
public final class ImagesPart {
  private final Workspace workspace;
  private final CommandButtons buttons;
  private final Composite column;

  /** Called by Eclipse. */
  @Inject
  public ImagesPart(
      Composite parent, Workspace workspace, ECommandService commands, EHandlerService handlers) {
    this.workspace = workspace;
    buttons = new CommandButtons(workspace, commands, handlers);
    column = Widgets.scrolling(parent);
    for (Role role : Role.values()) {
      file(role);
      look(role);
      masks(role);
    }
  }

  private void file(Role role) {
    Composite head = Widgets.row(column, 2);
    Widgets.label(head, Widgets.names(Role.values()).get(role.ordinal()))
        .setLayoutData(new GridData(54, SWT.DEFAULT));
    Supplier<Optional<ImageFile>> file = () -> workspace.image(role).map(OpenImage::file);
    Button button =
        Widgets.wide(
            buttons.button(
                head,
                () -> file.get().map(ImagesPart::name).orElse("Open…"),
                "",
                () -> "open." + role));
    Label facts = Widgets.wide(Widgets.label(column, ""));
    workspace.watch(
        facts,
        () -> {
          button.setToolTipText(
              Widgets.plain(file.get().map(open -> open.path().toString()).orElse("")));
          String size = file.get().map(ImagesPart::size).orElse("");
          if (Widgets.set(facts, size.replace(" × ", "×").replace(" voxels of", ","))) {
            facts.setToolTipText(size);
          }
        });
  }

  private void look(Role role) {
    Composite look = Widgets.row(column, 5);
    // A grey image has its colour map in this row, and other images have a row of them.
    Composite grey = new Composite(look, SWT.NONE);
    grey.setLayout(new FillLayout());
    Text window =
        number(
            look,
            "W",
            "The window: the width of the range of values that is shown",
            value ->
                workspace
                    .image(role)
                    .filter(_ -> value > 0)
                    .ifPresent(image -> image.setRange(value, image.level())));
    Text level =
        number(
            look,
            "L",
            "The level: the middle of that range",
            value ->
                workspace
                    .image(role)
                    .filter(image -> image.window() > 0)
                    .ifPresent(image -> image.setRange(image.window(), value)));
    Composite channels = Widgets.row(column, 3);
    Combo map =
        Widgets.combo(
            grey,
            List.of(),
            i ->
                workspace
                    .image(role)
                    .ifPresent(now -> now.setColour(0, now.colourChoices().get(i))));
    map.setToolTipText("The colour map");
    List<ChannelRow> rows = new ArrayList<>();
    workspace.watch(
        look,
        () -> {
          Optional<OpenImage> image = workspace.image(role);
          List<String> colours = image.map(OpenImage::colours).orElse(List.of());
          Widgets.show(grey, colours.size() == 1);
          Widgets.show(channels, colours.size() > 1);
          int count = colours.size() > 1 ? colours.size() : 0;
          if (rows.size() != count) {
            Widgets.clear(channels);
            rows.clear();
            IntStream.range(0, count)
                .forEach(i -> rows.add(new ChannelRow(channels, workspace, role, i)));
            Widgets.reflow(column);
          }
          rows.forEach(row -> row.refresh(image.orElseThrow()));
          if (colours.size() == 1) {
            List<String> choices = image.orElseThrow().colourChoices();
            if (map.getItemCount() == 0) {
              map.setItems(choices.toArray(new String[0]));
              Widgets.reflow(column);
            }
            Widgets.select(map, choices.indexOf(colours.getFirst()));
          }
          show(window, image.map(OpenImage::window));
          show(level, image.map(OpenImage::level));
        });
  }

  private void masks(Role role) {
    NextRun next = workspace.nextRun();
    Composite row = Widgets.row(column, 2);
    Widgets.wide(
        buttons.button(
            row,
            () -> next.isMasked(role) ? "Clear the mask" : "Mask…",
            "Only what the mask of the " + role + " image covers will count",
            () -> (next.isMasked(role) ? "unmask." : "mask.") + role));
    Widgets.wide(
        buttons.button(
            row,
            "Labels…",
            "Draw a label map, contours, annotations or a surface of the " + role + " image",
            "labels." + role));
  }

  /** GTK lets a long text run out of its button. */
  private static String name(ImageFile file) {
    String name = String.valueOf(file.path().getFileName());
    return name.length() <= 26
        ? name
        : name.substring(0, 10) + "…" + name.substring(name.length() - 14);
  }

  private static String size(ImageFile file) {
    return file.full()
        .map(large -> large.grid().region().size() + " voxels, read as needed")
        .orElseGet(() -> Summary.describe(file.image()));
  }

  /** What is being typed stays until the value itself changes. */
  private static void show(Text field, Optional<Double> value) {
    field.setEnabled(value.isPresent());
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
