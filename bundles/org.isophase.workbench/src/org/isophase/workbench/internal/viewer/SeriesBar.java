package org.isophase.workbench.internal.viewer;

import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Scale;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** The time slider, and the clock that plays a series. */
final class SeriesBar {
  private final OpenWork work;
  private final Appearance appearance;
  private final Composite row;
  private final Button play;
  private final Scale slider;
  private final Label label;
  private boolean ticking;

  SeriesBar(Composite parent, OpenWork work, Appearance appearance) {
    this.work = work;
    this.appearance = appearance;
    row = Widgets.row(parent, 3);
    play =
        Widgets.button(
            row,
            "Play",
            "Play or pause the series (Space)",
            () ->
                work.changes().make(() -> work.viewing().setPlaying(!work.viewing().isPlaying())));
    play.setLayoutData(new GridData(76, SWT.DEFAULT));
    Scale scale = Widgets.wide(new Scale(row, SWT.HORIZONTAL));
    slider = scale;
    scale.setToolTipText("The frame, counted from 0 as in motion.csv");
    scale.addListener(
        SWT.Selection,
        _ -> work.changes().make(() -> work.viewing().setFrame(scale.getSelection())));
    label = Widgets.label(row, "");
    label.setLayoutData(new GridData(170, SWT.DEFAULT));
    work.changes().watch(row, this::refresh);
  }

  private void refresh() {
    Viewing viewing = work.viewing();
    Widgets.show(row, viewing.frames() > 1);
    if (Widgets.set(label, "Frame " + viewing.frame() + " (0 to " + (viewing.frames() - 1) + ")")) {
      slider.setMaximum(Math.max(1, viewing.frames() - 1));
      slider.setSelection(viewing.frame());
    }
    Widgets.set(play, viewing.isPlaying() ? "Pause" : "Play");
    if (viewing.isPlaying() && !ticking) {
      ticking = true;
      // The next tick is set only after this frame's turn, so a slow machine plays slowly but still
      // answers.
      row.getDisplay().timerExec(1000 / appearance.preferences().rate(), this::tick);
    }
  }

  private void tick() {
    ticking = false;
    if (work.viewing().isPlaying()) {
      work.changes().make(() -> work.viewing().setFrame(work.viewing().frame() + 1));
    }
  }
}
