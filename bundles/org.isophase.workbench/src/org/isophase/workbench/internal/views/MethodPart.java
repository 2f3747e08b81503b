package org.isophase.workbench.internal.views;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.e4.core.commands.ECommandService;
import org.eclipse.e4.core.commands.EHandlerService;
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
import org.isophase.engine.ImageFile;
import org.isophase.engine.Motion;
import org.isophase.engine.Procedure;
import org.isophase.image.AffineTransform;
import org.isophase.image.PointPairs;
import org.isophase.workbench.NextRun;
import org.isophase.workbench.OpenImage;
import org.isophase.workbench.Role;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.widgets.Widgets;

/** The next run: a method from the service registry, and a form made from its description. */
public final class MethodPart {
  private final Workspace workspace;
  private final NextRun next;
  private final Composite column;
  private final Composite head;
  private final List<Link> links = new ArrayList<>();
  private final Label modelLabel;
  private final Combo model;
  private final Label start;
  private final Composite form;
  private List<String> ids = List.of();
  private List<Model> models = List.of();
  private List<?> shown = List.of();

  /** One place in the chain of methods. */
  private record Link(Label label, Combo list) {}

  /** Called by Eclipse. */
  @Inject
  public MethodPart(
      Composite parent, Workspace workspace, ECommandService commands, EHandlerService handlers) {
    this.workspace = workspace;
    next = workspace.nextRun();
    column = Widgets.scrolling(parent);
    head = Widgets.row(column, 2);
    modelLabel = Widgets.label(head, "Model");
    model =
        Widgets.wide(
            Widgets.combo(
                head,
                List.of(),
                index -> edit(procedure -> procedure.withModel(models.get(index)))));
    Widgets.wide(
        new CommandButtons(workspace, commands, handlers)
            .button(
                column,
                "Register",
                "Align the moving image to the fixed one (Ctrl+R)",
                "register"));
    start = Widgets.paragraph(column, "");
    Widgets.wide(new Label(column, SWT.SEPARATOR | SWT.HORIZONTAL));
    form = Widgets.row(column, 1);
    workspace.watch(parent, this::refresh);
  }

  private void refresh() {
    // Laying the column out takes longer than a frame of a drag may.
    boolean changed =
        Widgets.set(start, describeStart())
            && start.computeSize(start.getSize().x, SWT.DEFAULT).y != start.getSize().y;
    if (!content().equals(shown)) {
      shown = content();
      List<MethodDescription> chain =
          next.procedure().methods().stream()
              .flatMap(id -> next.methodChoices().stream().filter(known -> known.id().equals(id)))
              .toList();
      listMethods(chain);
      Widgets.clear(form);
      chain.stream().distinct().forEach(this::fill);
      changed = true;
    }
    if (changed) {
      Widgets.reflow(column);
    }
  }

  /** All that the form depends on. */
  private List<?> content() {
    Procedure procedure = next.procedure();
    return List.of(
        next.methodChoices().stream().map(MethodDescription::id).toList(),
        procedure.methods(),
        procedure.model(),
        procedure.settings());
  }

  /** Makes a change that the form shows already, so that a field stays while it is typed in. */
  private void edit(UnaryOperator<Procedure> change) {
    next.setProcedure(change.apply(next.procedure()));
    shown = content();
  }

  /**
   * A list for each method of the chain, one more to add another, and the models of the last. The
   * lists that are there stay, since one of them has the focus.
   */
  private void listMethods(List<MethodDescription> chain) {
    while (links.size() > chain.size() + 1) {
      Link last = links.removeLast();
      last.label.dispose();
      last.list.dispose();
    }
    while (links.size() <= chain.size()) {
      links.add(link(links.size()));
    }
    ids = next.methodChoices().stream().map(MethodDescription::id).toList();
    List<String> titles =
        next.methodChoices().stream().map(known -> known.id() + ": " + known.title()).toList();
    for (int place = 0; place < links.size(); place++) {
      int blanks = Math.min(place, 1);
      offer(
          links.get(place).list,
          Stream.concat(Stream.of("nothing more").limit(blanks), titles.stream()).toList(),
          place < chain.size() ? blanks + ids.indexOf(chain.get(place).id()) : 0);
    }
    models = chain.getLast().models();
    offer(
        model,
        models.stream().map(Model::toString).toList(),
        models.indexOf(next.procedure().model().orElseThrow()));
  }

  private Link link(int place) {
    int blanks = Math.min(place, 1);
    Label label = Widgets.label(head, place == 0 ? "Method" : "Then");
    Combo list =
        Widgets.wide(
            Widgets.combo(
                head,
                List.of(),
                index ->
                    choose(
                        place,
                        index < blanks ? Optional.empty() : Optional.of(ids.get(index - blanks)))));
    label.moveAbove(modelLabel);
    list.moveAbove(modelLabel);
    return new Link(label, list);
  }

  private static void offer(Combo list, List<String> items, int selected) {
    if (!items.equals(List.of(list.getItems()))) {
      list.setItems(items.toArray(new String[0]));
    }
    Widgets.select(list, selected);
  }

  /** Puts a method in a place of the chain, or else ends the chain there. */
  private void choose(int place, Optional<String> id) {
    Procedure procedure = next.procedure();
    List<String> chain = new ArrayList<>(procedure.methods().stream().limit(place).toList());
    if (id.isPresent()) {
      chain.add(id.get());
      chain.addAll(procedure.methods().stream().skip(place + 1).toList());
    }
    next.setProcedure(procedure.withMethods(chain));
  }

  private String describeStart() {
    AffineTransform pose = next.start();
    PointPairs landmarks = next.landmarks();
    if (pose.equals(AffineTransform.identity(3)) && landmarks.size() == 0) {
      return "Starts from the headers.";
    }
    List<ImageFile> files =
        Stream.of(Role.values())
            .flatMap(role -> workspace.image(role).stream())
            .map(OpenImage::file)
            .toList();
    int n = files.stream().mapToInt(file -> file.image().grid().dimension()).max().orElseThrow();
    double[] centre = files.getFirst().image().grid().withDimension(n).centre();
    return "Starts from a "
        + Motion.of(pose.withDimension(n), centre).describe(files.getFirst().unit())
        + "."
        + (landmarks.size() == 0
            ? ""
            : " Landmark pairs: "
                + landmarks.size()
                + (next.shownStart() instanceof AffineTransform
                    ? String.format(
                        Locale.ROOT,
                        ", off by %.1f pixels on average.",
                        Arrays.stream(landmarks.distances(pose)).average().orElseThrow()
                            / files.getLast().blocks().grid().spacing(0))
                    : ", on a thin-plate spline."));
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

  private void set(String prefix, String text) {
    edit(
        procedure ->
            procedure.withSettings(
                Stream.concat(
                        procedure.settings().stream().filter(other -> !other.startsWith(prefix)),
                        Stream.of(prefix + text.strip()))
                    .toList()));
  }

  private Control editor(Composite parent, MethodDescription chosen, Parameter<?> parameter) {
    String prefix = chosen.id() + "." + parameter.key() + "=";
    String value = next.procedure().setting(chosen, parameter);
    Consumer<String> set = text -> set(prefix, text);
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
