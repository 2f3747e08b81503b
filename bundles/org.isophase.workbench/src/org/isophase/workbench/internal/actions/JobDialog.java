package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.FillLayout;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;
import org.isophase.api.MethodDescription;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.JobDescription;
import org.isophase.results.job.Option;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.FieldNames;
import org.isophase.workbench.internal.widgets.Widgets;

/** The form of a job, made from its description. A field that is left empty keeps its default. */
final class JobDialog {
  /** A longer form scrolls, so that its buttons stay on a small screen. */
  private static final int MOST_ROWS = 12;

  private static final int HELP_LINES = 3;

  private final JobDescription job;
  private final List<MethodDescription> methods;
  private final Deque<Path> offered;
  private final Map<String, String> values;
  private final Optional<Path> suggestion;
  private final Shell shell;
  private final Composite form;
  private final Map<Option<?>, Supplier<List<String>>> fields = new LinkedHashMap<>();

  JobDialog(
      JobDescription job,
      List<MethodDescription> methods,
      List<Path> inputs,
      Map<String, String> values) {
    this.values = values;
    offered = new ArrayDeque<>(inputs);
    suggestion =
        inputs.stream()
            .findFirst()
            .map(
                first ->
                    first
                        .toAbsolutePath()
                        .resolveSibling(
                            String.valueOf(first.getFileName()).replaceFirst("\\..*", "")
                                + "-"
                                + job.id()));

    this.job = job;
    this.methods = methods;
    shell = Dialogs.window(job.title(), 380);
    Widgets.paragraph(shell, job.summary() + " Only the fields with a star are needed.");
    List<Option<?>> shown =
        job.options().stream().filter(option -> !option.isForScripts()).toList();
    Composite page = shell;
    if (shown.size() > MOST_ROWS) {
      Composite holder = Widgets.filling(new Composite(shell, SWT.NONE));
      holder.setLayout(new FillLayout());
      page = Widgets.scrolling(holder);
    }
    form = Widgets.row(page, 2);
    Label help = Widgets.paragraph(shell, "");
    ((GridData) help.getLayoutData()).heightHint =
        HELP_LINES * help.computeSize(SWT.DEFAULT, SWT.DEFAULT).y;
    for (Option<?> option : shown) {
      fields.put(option, field(option));
      explain(List.of(form.getChildren()).getLast(), () -> Widgets.set(help, help(option)));
    }
  }

  private static String help(Option<?> option) {
    String order =
        option.arity() > 1
            ? ": " + option.label().toLowerCase(Locale.ROOT).replace(" ", ", then ")
            : "";
    return option.help()
        + (option.kind() == Option.Kind.INPUT && (option.isRepeated() || option.arity() > 1)
            ? " One file on each line" + order + "."
            : "");
  }

  /** The form tells what a field means, and what its default is, while the focus is in it. */
  private static void explain(Control field, Runnable tell) {
    field.addListener(SWT.FocusIn, _ -> tell.run());
    if (field instanceof Composite row) {
      Stream.of(row.getChildren()).forEach(part -> explain(part, tell));
    }
  }

  /** Shows the dialog, and passes on what the user asks for. It stays open if that is refused. */
  void open(Predicate<Arguments> run) {
    Composite buttons = Widgets.row(shell, 3);
    Widgets.wide(Widgets.label(buttons, ""));
    Widgets.button(buttons, "Cancel", "", shell::close);
    shell.setDefaultButton(Widgets.button(buttons, "Run", "", () -> submit(run)));
    Widgets.fitHeight(shell);
    shell.open();
    form.setFocus();
  }

  private void submit(Predicate<Arguments> run) {
    try {
      Arguments arguments = Arguments.NONE;
      for (var field : fields.entrySet()) {
        arguments =
            arguments.with(
                field.getKey(),
                field.getValue().get().stream()
                    .map(String::strip)
                    .filter(text -> !text.isEmpty())
                    .toList());
      }
      job.check(arguments);
      shell.setVisible(false);
      if (run.test(arguments)) {
        shell.close();
      } else {
        shell.open();
      }
    } catch (InputException e) {
      Dialogs.failure(e);
    }
  }

  private Supplier<List<String>> field(Option<?> option) {
    Widgets.label(form, FieldNames.label(option.key()) + (option.isRequired() ? " *" : ""));
    return switch (option.kind()) {
      case INPUT, OUTPUT_FILE, OUTPUT_FOLDER -> files(option);
      case FLAG -> {
        Button box = new Button(form, SWT.CHECK);
        box.setToolTipText(option.help());
        yield () -> box.getSelection() ? List.of("true") : List.of();
      }
      case SETTING -> {
        Text text = Widgets.wide(new Text(form, SWT.BORDER));
        text.setMessage("METHOD.KEY=VALUE …");
        text.setToolTipText(option.help());
        yield () -> List.of(text.getText().split("\\s+"));
      }
      default -> list(option);
    };
  }

  private Supplier<List<String>> list(Option<?> option) {
    List<String> usual =
        option.kind() == Option.Kind.METHODS
            ? methods.stream().map(MethodDescription::id).toList()
            : option.choices();
    if (usual.isEmpty()) {
      Text text = Widgets.wide(new Text(form, SWT.BORDER));
      text.setText(values.getOrDefault(option.key(), ""));
      text.setToolTipText(option.help());
      return () -> List.of(text.getText());
    }
    Combo combo =
        Widgets.wide(
            new Combo(form, option.kind() == Option.Kind.CHOICE ? SWT.READ_ONLY : SWT.NONE));
    combo.setItems(Stream.concat(Stream.of(""), usual.stream()).toArray(String[]::new));
    combo.setToolTipText(option.help());
    combo.setText(values.getOrDefault(option.key(), ""));
    return () -> List.of(combo.getText());
  }

  private Supplier<List<String>> files(Option<?> option) {
    boolean several = option.isRepeated() || option.arity() > 1;
    boolean input = option.kind() == Option.Kind.INPUT;
    Composite row = Widgets.row(form, input ? 3 : 2);
    Text text =
        Widgets.wide(new Text(row, several ? SWT.BORDER | SWT.MULTI | SWT.V_SCROLL : SWT.BORDER));
    text.setToolTipText(help(option));
    text.setText(values.getOrDefault(option.key(), ""));
    if (several) {
      GridData room = (GridData) text.getLayoutData();
      room.heightHint = 70;
      // GTK complains of a field that has no room for its scroll bar.
      room.minimumWidth = 64;
      text.setSize(room.minimumWidth, room.heightHint);
      text.addListener(SWT.Traverse, event -> event.doit |= event.keyCode == SWT.TAB);
    }
    Consumer<Path> add =
        file ->
            text.setText(
                several ? (text.getText().strip() + "\n" + file).strip() : file.toString());
    while (input
        && option.isOperand()
        && !option.label().equals("TRANSFORM")
        && !offered.isEmpty()
        && (several || text.getText().isEmpty())) {
      add.accept(offered.remove());
    }
    suggestion.filter(_ -> option.kind() == Option.Kind.OUTPUT_FOLDER).ifPresent(add);
    String title = FieldNames.label(option.key());
    if (input) {
      Widgets.button(
          row,
          several ? "Add files…" : "File…",
          "",
          () -> Dialogs.open(title, "*", several).forEach(add));
      Widgets.button(row, "Folder…", "", () -> Dialogs.folder(title).ifPresent(add));
    } else {
      Widgets.button(row, "Choose…", "", () -> Dialogs.save(title, "result").ifPresent(add));
    }
    return () -> text.getText().lines().toList();
  }
}
