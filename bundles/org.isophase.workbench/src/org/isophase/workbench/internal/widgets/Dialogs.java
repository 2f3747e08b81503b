package org.isophase.workbench.internal.widgets;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.dnd.Transfer;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.FileDialog;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Text;
import org.isophase.api.format.InputException;
import org.isophase.engine.MethodFailure;
import org.isophase.results.job.Failure;

/** Questions and messages, in plain words. */
public final class Dialogs {
  private static String lastFolder = System.getProperty("user.dir", "");

  /** The answers to the question about unsaved work. */
  public enum Answer {
    SAVE,
    DISCARD,
    CANCEL
  }

  private Dialogs() {}

  /** Tells what went wrong and what to do. */
  public static void failure(Throwable cause) {
    String text =
        switch (cause) {
          case InputException _, MethodFailure _ ->
              Failure.describe(cause, FieldNames.WORDING) + ".";
          case OutOfMemoryError _ ->
              "There is not enough memory. Save your work, and start Isophase with"
                  + " ISOPHASE_JAVA_OPTS=-Xmx<size>.";
          default ->
              "Isophase has a fault ("
                  + cause
                  + "). Your work is still there. Please save it, and report this.";
        };
    ask("Problem", text, MessageDialog.ERROR, "OK");
  }

  /** Tells something. */
  public static void inform(String text) {
    ask("Note", text, MessageDialog.INFORMATION, "OK");
  }

  /** Asks whether to do what the verb says. */
  public static boolean confirm(String question, String verb) {
    return ask("Question", question, MessageDialog.QUESTION, verb, "Cancel") == 0;
  }

  /** Whether a file is not there yet, or the user agrees to replace it. */
  public static boolean mayWrite(Path file) {
    return !Files.exists(file) || confirm(file + " exists already. Replace it?", "Replace");
  }

  /** Asks what is to become of unsaved work. */
  public static Answer askToSave() {
    int answer =
        ask(
            "Unsaved work",
            "This project has changes that are not saved.",
            MessageDialog.WARNING,
            "&Save",
            "&Discard",
            "Cancel");
    return answer < 0 ? Answer.CANCEL : Answer.values()[answer];
  }

  /** Asks for existing files that match a pattern; none if the user cancels. */
  public static List<Path> open(String title, String pattern, boolean several) {
    FileDialog dialog = files(title, several ? SWT.OPEN | SWT.MULTI : SWT.OPEN);
    dialog.setFilterExtensions(new String[] {pattern});
    dialog.setFilterNames(new String[] {pattern.equals("*") ? "All files" : pattern});
    if (dialog.open() == null) {
      return List.of();
    }
    lastFolder = dialog.getFilterPath();
    return Stream.of(dialog.getFileNames()).map(Path.of(lastFolder)::resolve).toList();
  }

  /** Asks for the name of something to write. The caller asks before it replaces anything. */
  public static Optional<Path> save(String title, String name) {
    FileDialog dialog = files(title, SWT.SAVE);
    dialog.setFileName(name);
    dialog.setOverwrite(false);
    Optional<Path> chosen = Optional.ofNullable(dialog.open()).map(Path::of);
    chosen.ifPresent(_ -> lastFolder = dialog.getFilterPath());
    return chosen;
  }

  /** Shows a text that can be copied. */
  public static void text(String title, String content) {
    Shell shell = window(title, 420);
    Widgets.filling(
            new Text(shell, SWT.MULTI | SWT.READ_ONLY | SWT.WRAP | SWT.V_SCROLL | SWT.BORDER))
        .setText(content);
    Composite buttons = Widgets.row(shell, 3);
    Widgets.wide(Widgets.label(buttons, ""));
    Widgets.button(
        buttons,
        "Copy",
        "",
        () -> {
          Clipboard clipboard = new Clipboard(shell.getDisplay());
          clipboard.setContents(
              new String[] {content}, new Transfer[] {TextTransfer.getInstance()});
          clipboard.dispose();
        });
    shell.setDefaultButton(Widgets.button(buttons, "Close", "", shell::close));

    shell.open();
  }

  /** An empty dialog over the main window. */
  public static Shell window(String title, int height) {
    Shell shell = new Shell(parent(), SWT.DIALOG_TRIM | SWT.RESIZE | SWT.APPLICATION_MODAL);
    shell.setText(title);
    shell.setLayout(Widgets.grid(1, 10));
    Rectangle around = parent().getBounds();
    shell.setBounds(around.x + around.width / 2 - 360, around.y + around.height / 5, 720, height);
    return shell;
  }

  /** Asks for an existing folder. */
  public static Optional<Path> folder(String title) {
    DirectoryDialog dialog = new DirectoryDialog(parent());
    dialog.setText(title);
    dialog.setFilterPath(lastFolder);
    Optional<String> chosen = Optional.ofNullable(dialog.open());
    lastFolder = chosen.orElse(lastFolder);
    return chosen.map(Path::of);
  }

  /** Asks for one of several choices, of which none is the default. Returns its index, or -1. */
  public static int offer(String question, List<String> choices) {
    String[] buttons = Stream.concat(choices.stream(), Stream.of("Cancel")).toArray(String[]::new);
    int answer =
        new MessageDialog(
                parent(),
                "Question",
                null,
                Widgets.plain(question),
                MessageDialog.QUESTION,
                -1,
                buttons)
            .open();
    return answer < choices.size() ? answer : -1;
  }

  private static FileDialog files(String title, int style) {
    FileDialog dialog = new FileDialog(parent(), style);
    dialog.setText(title);
    dialog.setFilterPath(lastFolder);
    return dialog;
  }

  /** The index of the button that was pressed, or -1. */
  private static int ask(String title, String text, int kind, String... buttons) {
    return new MessageDialog(parent(), title, null, Widgets.plain(text), kind, 0, buttons).open();
  }

  private static Shell parent() {
    return Stream.of(Display.getDefault().getShells())
        .filter(shell -> shell.getMenuBar() != null)
        .findFirst()
        .orElseThrow();
  }
}
