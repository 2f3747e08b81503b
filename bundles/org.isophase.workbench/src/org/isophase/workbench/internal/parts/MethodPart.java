package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.api.Parameter;
import org.isophase.engine.Landmarks;
import org.isophase.engine.Motion;
import org.isophase.report.Report;
import org.isophase.results.project.Start;
import org.isophase.workbench.internal.actions.RunActions;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.widgets.Widgets;

/** The next run: a method from the service registry, and a form made from its description. */
public final class MethodPart {
  private final Desk desk;
  private final Composite column;
  private final Composite head;
  private final Button register;
  private final Label start;
  private final Composite form;
  private List<MethodDescription> installed = List.of();
  private List<String> shown = List.of();
  private Optional<Document> shownFor = Optional.empty();

  /** Called by Eclipse. */
  @Inject
  public MethodPart(Composite parent, Desk desk) {
    this.desk = desk;
    column = Widgets.scrolling(parent);
    head = Widgets.row(column, 2);
    register =
        Widgets.wide(
            Widgets.button(
                column,
                "Register",
                "Align the moving image to the fixed one (Ctrl+R)",
                new RunActions(desk)::register));
    start = Widgets.paragraph(column, "");
    Widgets.wide(new Label(column, SWT.SEPARATOR | SWT.HORIZONTAL));
    form = Widgets.row(column, 1);
    desk.watch(parent, this::refresh);
  }

  private void refresh() {
    register.setEnabled(desk.document().isComplete() && !desk.tasks().isBusy());
    boolean changed = Widgets.set(start, describeStart());
    // While a bundle is being installed, its service has not been inspected yet.
    if (!desk.tasks().isBusy() || installed.isEmpty()) {
      installed = desk.tasks().session().engine().methods();
    }
    List<MethodDescription> chain = desk.choice().methods(installed);
    List<String> ids =
        Stream.concat(chain.stream(), installed.stream()).map(MethodDescription::id).toList();
    // A result that is opened brings its own methods and settings.
    if (!ids.equals(shown) || !shownFor.equals(Optional.of(desk.document()))) {
      shown = ids;
      shownFor = Optional.of(desk.document());
      listMethods(chain);
      Widgets.clear(form);
      chain.stream().distinct().forEach(this::fill);
      changed = true;
    }
    if (changed) {
      Widgets.reflow(column);
    }
  }

  /** A list for each method of the chain, one more to add another, and the models of the last. */
  private void listMethods(List<MethodDescription> chain) {
    Widgets.clear(head);
    List<String> titles =
        installed.stream().map(known -> known.id() + ": " + known.title()).toList();
    for (int i = 0; i <= chain.size(); i++) {
      int place = i;
      int blanks = place == 0 ? 0 : 1;
      Widgets.label(head, place == 0 ? "Method" : "Then");
      Combo list =
          Widgets.wide(
              Widgets.combo(
                  head,
                  Stream.concat(Stream.of("nothing more").limit(blanks), titles.stream()).toList(),
                  index -> choose(chain, place, index - blanks)));
      list.select(place < chain.size() ? blanks + installed.indexOf(chain.get(place)) : 0);
    }
    List<Model> models = chain.getLast().models();
    Widgets.label(head, "Model");
    Widgets.wide(
            Widgets.combo(
                head,
                models.stream().map(Model::toString).toList(),
                index -> desk.choice().setModel(models.get(index))))
        .select(models.indexOf(desk.choice().model(chain.getLast())));
  }

  /** Puts an installed method in a place of the chain; with the index -1, ends the chain there. */
  private void choose(List<MethodDescription> chain, int place, int index) {
    List<MethodDescription> changed = new ArrayList<>(chain.subList(0, place));
    if (index >= 0) {
      changed.add(installed.get(index));
      changed.addAll(chain.stream().skip(place + 1).toList());
    }
    desk.change(
        () -> desk.choice().setMethods(changed.stream().map(MethodDescription::id).toList()));
  }

  private String describeStart() {
    Document document = desk.document();
    Start pose = document.start();
    if (pose.fixedToMoving().equals(Start.HEADERS.fixedToMoving())
        && pose.landmarks().size() == 0) {
      return "Starts from the headers.";
    }
    Side fixed = document.ground().orElseThrow();
    int n = document.dimension();
    Landmarks landmarks = pose.landmarks();
    return "Starts from a "
        + Motion.of(pose.fixedToMoving().withDimension(n), Arrays.copyOf(fixed.grid().centre(), n))
            .describe(fixed.file().unit())
        + "."
        + (landmarks.size() == 0
            ? ""
            : " Landmark pairs: "
                + landmarks.size()
                + ", off by "
                + Report.number(landmarks.errors(pose.fixedToMoving()).getAverage())
                + " on average.");
  }

  private void fill(MethodDescription chosen) {

    Widgets.paragraph(form, chosen.summary());
    Composite fields = Widgets.row(form, 2);
    for (Parameter<?> parameter : chosen.parameters()) {
      String help = Widgets.plain(parameter.help() + "\nIt is " + parameter.allowed() + ".");
      Widgets.label(
              fields,
              parameter.key() + (parameter.unit().isEmpty() ? "" : " (" + parameter.unit() + ")"))
          .setToolTipText(help);
      Widgets.wide(editor(fields, chosen, parameter)).setToolTipText(help);
    }
    Widgets.paragraph(form, chosen.citation());
  }

  private Control editor(Composite parent, MethodDescription chosen, Parameter<?> parameter) {
    String value = desk.choice().text(chosen, parameter);
    Consumer<String> set = text -> desk.choice().setText(chosen, parameter, text);
    return switch (parameter.kind()) {
      case FLAG -> {
        Button box = new Button(parent, SWT.CHECK);
        box.setSelection(Boolean.parseBoolean(value));
        box.addListener(SWT.Selection, _ -> set.accept(Boolean.toString(box.getSelection())));
        yield box;
      }
      case CHOICE -> {
        Combo list =
            Widgets.combo(parent, parameter.choices(), i -> set.accept(parameter.choices().get(i)));
        list.setText(value);
        yield list;
      }
      case INTEGER, NUMBER -> {
        Text field = new Text(parent, SWT.BORDER);
        field.setText(value);
        field.addListener(SWT.Modify, _ -> set.accept(field.getText()));
        yield field;
      }
    };
  }
}
