package org.isophase.workbench.internal.actions;

import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Listener;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Spinner;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Preferences;
import org.isophase.workbench.internal.widgets.Dialogs;
import org.isophase.workbench.internal.widgets.Theme;
import org.isophase.workbench.internal.widgets.Widgets;

/** Edits the preferences. Each change holds at once. */
public final class PreferenceDialog {
  private PreferenceDialog() {}

  /** Shows the dialog. */
  public static void open(Appearance appearance) {
    Preferences now = appearance.preferences();
    Shell shell = Dialogs.window("Preferences", 240);
    Composite form = Widgets.row(shell, 2);
    Widgets.label(form, "Theme");
    Combo theme = Widgets.combo(form, Widgets.names(Theme.values()), _ -> {});
    theme.select(now.theme().ordinal());
    Spinner rate = spinner(form, "Frames a second in playback", now.rate());
    Spinner brush = spinner(form, "Radius of the brush in pixels", now.brush());
    Widgets.label(form, "Crosshair");
    Button crosshair = new Button(form, SWT.CHECK);
    crosshair.setText("Shown");
    crosshair.setSelection(now.crosshair());
    Listener take =
        _ ->
            appearance.setPreferences(
                new Preferences(
                    Theme.values()[theme.getSelectionIndex()],
                    rate.getSelection(),
                    brush.getSelection(),
                    crosshair.getSelection()));
    Stream.of(theme, rate, brush, crosshair)
        .forEach(control -> control.addListener(SWT.Selection, take));
    shell.addListener(SWT.Close, take);
    Composite buttons = Widgets.row(shell, 2);
    Widgets.wide(Widgets.label(buttons, ""));
    shell.setDefaultButton(Widgets.button(buttons, "Close", "", shell::close));
    shell.setSize(420, 240);
    Widgets.fitHeight(shell);
    shell.open();
  }

  private static Spinner spinner(Composite form, String label, int value) {
    Widgets.label(form, label);
    Spinner spinner = new Spinner(form, SWT.BORDER);
    spinner.setValues(value, 1, Preferences.MOST, 0, 1, 10);
    return spinner;
  }
}
