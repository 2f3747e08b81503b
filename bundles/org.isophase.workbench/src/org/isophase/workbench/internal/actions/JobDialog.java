package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;
import org.isophase.api.MethodDescription;
import org.isophase.api.Model;
import org.isophase.jobs.Procedure;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.Widgets;

/** Asks for a job's inputs, output and method. */
final class JobDialog {
  private final Shell shell;
  private final Composite form;
  private final boolean several;
  private final Text inputs;
  private final Text output;
  private final Combo method;
  private final Combo model;
  private final Text settings;
  private final List<MethodDescription> installed;
  private List<Model> models = List.of();

  /** The procedure is empty if the user has left the choice to the job. */
  record Request(List<Path> inputs, Path output, Optional<Procedure> procedure) {}

  JobDialog(String title, String inputLabel, boolean several, Desk desk) {
    this.several = several;
    installed = desk.tasks().session().methods().descriptions();
    shell = Dialogs.window(title, 380);
    form = Widgets.row(shell, 2);
    Widgets.label(form, inputLabel);
    Composite row = Widgets.row(form, 3);
    inputs =
        Widgets.wide(new Text(row, several ? SWT.BORDER | SWT.MULTI | SWT.V_SCROLL : SWT.BORDER));
    if (several) {
      ((GridData) inputs.getLayoutData()).heightHint = 70;
      inputs.setToolTipText("One scan on each line. The first stays where it is.");
      inputs.addListener(SWT.Traverse, event -> event.doit |= event.keyCode == SWT.TAB);
    }
    Widgets.button(
        row,
        several ? "Add files…" : "File…",
        "",
        () -> Dialogs.open(title, "*", several).forEach(this::add));
    Widgets.button(row, "Folder…", "", () -> Dialogs.folder(title).ifPresent(this::add));
    Widgets.label(form, "Result folder");
    row = Widgets.row(form, 2);
    Text chosen = Widgets.wide(new Text(row, SWT.BORDER));
    output = chosen;
    Widgets.button(
        row,
        "Choose…",
        "",
        () ->
            Dialogs.save("The result folder", "result")
                .ifPresent(folder -> chosen.setText(folder.toString())));
    Widgets.label(form, "Method");
    method =
        Widgets.wide(
            Widgets.combo(
                form,
                Stream.concat(
                        Stream.of("As the job sees fit"),
                        installed.stream().map(known -> known.id() + ": " + known.title()))
                    .toList(),
                this::chooseMethod));
    Widgets.label(form, "Model");
    model = Widgets.wide(Widgets.combo(form, List.of(), _ -> {}));
    Widgets.label(form, "Settings");
    settings = Widgets.wide(new Text(form, SWT.BORDER));
    settings.setMessage("METHOD.KEY=VALUE …");
    chooseMethod(0);
  }

  /** Adds a field with some usual values. It can be read while the request is being handled. */
  Supplier<String> choice(String label, List<String> usual, String help) {
    Widgets.label(form, label);
    Combo field = Widgets.wide(new Combo(form, SWT.NONE));
    field.setItems(usual.toArray(new String[0]));
    field.select(0);
    field.setToolTipText(help);
    return () -> field.getText().strip();
  }

  /** Shows the dialog, and passes on what the user asks for. It stays open if that is refused. */
  void open(Predicate<Request> run) {
    Composite buttons = Widgets.row(shell, 3);
    Widgets.wide(Widgets.label(buttons, ""));
    Widgets.button(buttons, "Cancel", "", shell::close);
    shell.setDefaultButton(
        Widgets.button(
            buttons,
            "Run",
            "",
            () -> {
              List<Path> files =
                  inputs
                      .getText()
                      .lines()
                      .filter(line -> !line.isBlank())
                      .map(line -> Path.of(line.strip()))
                      .toList();
              if (files.isEmpty() || output.getText().isBlank()) {
                Dialogs.inform("Name the input and the result folder.");
                return;
              }
              shell.setVisible(false);
              if (run.test(new Request(files, Path.of(output.getText().strip()), procedure()))) {
                shell.close();
              } else {
                shell.open();
              }
            }));
    shell.setSize(shell.computeSize(shell.getSize().x, SWT.DEFAULT));
    shell.open();
    inputs.setFocus();
  }

  private void add(Path file) {
    inputs.setText(several ? (inputs.getText().strip() + "\n" + file).strip() : file.toString());
  }

  private void chooseMethod(int index) {
    method.select(index);
    models = index == 0 ? List.of() : installed.get(index - 1).models();
    model.setItems(models.stream().map(Model::toString).toArray(String[]::new));
    model.select(0);
    model.setEnabled(index > 0);
    settings.setEnabled(index > 0);
  }

  private Optional<Procedure> procedure() {
    return models.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Procedure(
                Optional.of(models.get(model.getSelectionIndex())),
                List.of(installed.get(method.getSelectionIndex() - 1).id()),
                Stream.of(settings.getText().split("\\s+"))
                    .filter(word -> !word.isEmpty())
                    .toList()));
  }
}
