package org.isophase.workbench.internal.views;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.isophase.image.ScalarImage;
import org.isophase.report.Report;
import org.isophase.workbench.OpenImage;
import org.isophase.workbench.Role;
import org.isophase.workbench.Workspace;
import org.isophase.workbench.internal.widgets.Theme;
import org.isophase.workbench.internal.widgets.Widgets;

/** One channel: its switch with its name, its range on its histogram, and its colour. */
final class ChannelRow {
  private static final String HIDDEN = "Hidden";
  private static final int BINS = 64;
  private static final int SAMPLES = 1 << 16;

  private final Workspace workspace;
  private final Role role;
  private final int channel;
  private final Button shown;
  private final Canvas plot;
  private final Combo colours;
  private String colour = "Grey";
  private Optional<ScalarImage> counted = Optional.empty();
  private final int[] counts = new int[BINS];
  private double low;
  private double span = 1;
  private boolean draggingBlack;

  ChannelRow(Composite parent, Workspace workspace, Role role, int channel) {
    this.workspace = workspace;
    this.role = role;
    this.channel = channel;
    shown = new Button(parent, SWT.CHECK);
    shown.setLayoutData(new GridData(92, SWT.DEFAULT));
    plot = new Canvas(parent, SWT.DOUBLE_BUFFERED);
    GridData room = new GridData(SWT.FILL, SWT.FILL, true, false);
    room.widthHint = 40;
    room.heightHint = 24;
    plot.setLayoutData(room);
    List<String> choices = workspace.image(role).orElseThrow().colourChoices();
    colours = Widgets.combo(parent, choices, i -> setColour(choices.get(i)));
    colours.setToolTipText("The colour of channel " + channel);
    shown.addListener(
        SWT.Selection,
        event -> setColour(((Button) event.widget).getSelection() ? colour : HIDDEN));
    plot.addListener(SWT.Paint, event -> image().ifPresent(image -> paint(image, event.gc)));
    plot.addListener(SWT.MouseDown, event -> drag(event, true));
    plot.addListener(
        SWT.MouseMove,
        event -> {
          if ((event.stateMask & SWT.BUTTON1) != 0) {
            drag(event, false);
          }
        });
  }

  void refresh(OpenImage image) {
    String name = image.channelName(channel);
    Widgets.set(shown, name.length() > 10 ? name.substring(0, 9) + "…" : name);
    shown.setToolTipText(Widgets.plain("Show " + name));
    String now = image.colours().get(channel);
    colour = now.equals(HIDDEN) ? colour : now;
    shown.setSelection(!now.equals(HIDDEN));
    Widgets.select(colours, image.colourChoices().indexOf(now));
    double[] range = image.channelRange(channel);
    if (counted.filter(old -> old == image.channelValues(channel)).isEmpty()) {
      count(image.channelValues(channel), range);
    }
    plot.setToolTipText(
        Widgets.plain(
            name
                + " is shown from "
                + Report.number(range[0])
                + " to "
                + Report.number(range[1])
                + ". Drag either end."));
    plot.redraw();
  }

  private Optional<OpenImage> image() {
    return workspace
        .image(role)
        .filter(image -> channel < image.colours().size() && image.colours().size() > 1);
  }

  private void setColour(String name) {
    image().ifPresent(image -> image.setColour(channel, name));
  }

  private void count(ScalarImage image, double[] range) {
    counted = Optional.of(image);
    float[] values = image.values();
    double[] sample =
        new SplittableRandom(1)
            .ints(SAMPLES, 0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .toArray();
    low = Math.min(range[0], Arrays.stream(sample).min().orElse(0));
    span =
        Math.max(
            Double.MIN_NORMAL, Math.max(range[1], Arrays.stream(sample).max().orElse(1)) - low);
    Arrays.fill(counts, 0);
    Arrays.stream(sample)
        .forEach(value -> counts[Math.min(BINS - 1, (int) ((value - low) / span * BINS))]++);
  }

  /** The heights are logarithmic, or the background would hide the rest. */
  private void paint(OpenImage image, GC gc) {
    Point size = plot.getSize();
    double tallest = Math.log1p(Arrays.stream(counts).max().orElse(1));
    gc.setBackground(Theme.colour(0x808080));
    for (int x = 0; x < size.x; x++) {
      int height = (int) (size.y * Math.log1p(counts[x * BINS / size.x]) / tallest);
      gc.fillRectangle(x, size.y - height, 1, height);
    }
    int[] ends =
        Arrays.stream(image.channelRange(channel))
            .mapToInt(
                value ->
                    Math.clamp((long) ((value - low) / span * size.x), 1, Math.max(1, size.x - 1)))
            .toArray();
    gc.setLineWidth(2);
    gc.drawPolyline(new int[] {ends[0], 0, ends[0], size.y, ends[1], 0, ends[1], size.y});
  }

  private void drag(Event event, boolean begins) {
    if (image().orElse(null) instanceof OpenImage image) {
      double[] range = image.channelRange(channel);
      // The histogram may be of an overview, whose peaks are lower, so the range can be dragged
      // beyond it.
      double value = low + span * Math.max(0, (double) event.x / plot.getSize().x);
      draggingBlack = begins ? value < (range[0] + range[1]) / 2 : draggingBlack;
      range[draggingBlack ? 0 : 1] = value;
      if (range[1] > range[0]) {
        image.setChannelRange(channel, range[0], range[1]);
      }
    }
  }
}
