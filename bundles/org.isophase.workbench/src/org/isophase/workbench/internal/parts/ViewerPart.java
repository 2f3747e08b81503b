package org.isophase.workbench.internal.parts;

import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.e4.ui.di.Focus;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.isophase.report.Report;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.results.project.Run;
import org.isophase.results.project.Start;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Role;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.widgets.Widgets;

/** The slice views, with the verdict above them and the values under the mouse below. */
public final class ViewerPart {
  private static final Color GOOD = new Color(205, 238, 212);
  private static final Color BAD = new Color(255, 222, 170);
  private static final Color NEUTRAL = new Color(226, 232, 240);
  private static final Color INK = new Color(20, 20, 20);

  private final Desk desk;
  private final Composite toolbar;
  private final Label banner;
  private final Composite views;
  private final Label readout;
  private List<ViewPlane> planes = List.of();
  private Optional<double[]> hovered = Optional.empty();

  /** Called by Eclipse. */
  @Inject
  public ViewerPart(Composite parent, Desk desk) {
    this.desk = desk;
    parent.setLayout(Widgets.grid(1, 3));
    toolbar = ViewerControls.toolbar(parent, desk);
    banner = Widgets.paragraph(parent, "");
    banner.setForeground(INK);
    views = Widgets.filling(new Composite(parent, SWT.NONE));
    ViewerControls.frameSlider(parent, desk);
    readout = Widgets.wide(Widgets.label(parent, ""));
    ViewerControls.statusLine(parent, desk);
    desk.watch(parent, this::refresh);
  }

  /** Called by Eclipse. */
  @Focus
  public void focus() {
    views.setFocus();
  }

  private void refresh() {
    boolean empty = desk.document().ground().isEmpty();
    List<ViewPlane> wanted = empty ? List.of() : desk.viewing().camera().planes();
    if (!wanted.equals(planes) || views.getChildren().length == 0) {
      planes = wanted;
      hovered = Optional.empty();
      rebuild();
    }
    Stream.of(toolbar, banner, readout).forEach(control -> Widgets.show(control, !empty));
    Optional<Run> shown = desk.viewing().run().filter(_ -> desk.viewing().isAfter());
    if (Widgets.set(banner, " " + shown.map(ViewerPart::verdict).orElseGet(this::hint) + key())) {
      banner.setBackground(shown.map(run -> run.reasons().isEmpty() ? GOOD : BAD).orElse(NEUTRAL));
      banner.requestLayout();
    }
    showValues();
  }

  private void rebuild() {
    Stream.of(views.getChildren()).forEach(Control::dispose);
    GridLayout layout = Widgets.grid(1, 0);
    layout.numColumns = Math.max(1, planes.size());
    layout.makeColumnsEqualWidth = true;
    layout.horizontalSpacing = 2;
    views.setLayout(layout);
    if (planes.isEmpty()) {
      ViewerControls.welcome(views, desk);
    }
    for (ViewPlane plane : planes) {
      SliceCanvas view = new SliceCanvas(views, desk, plane);
      new SliceInput(
          view,
          desk,
          point -> {
            hovered = Optional.of(point);
            showValues();
          });
      view.canvas().addListener(SWT.MouseDoubleClick, _ -> enlarge(view.canvas(), layout));
    }
    views.layout();
    views.setFocus();
  }

  private void enlarge(Canvas canvas, GridLayout layout) {
    if (desk.viewing().tool() != Viewing.Tool.LANDMARKS) {
      layout.numColumns = layout.numColumns == 1 ? planes.size() : 1;
      Stream.of(views.getChildren())
          .forEach(view -> Widgets.show(view, view == canvas || layout.numColumns > 1));
    }
  }

  private static String verdict(Run run) {
    return "After "
        + run.recipe().method()
        + ": "
        + run.verdict()
        + ". "
        + (run.reasons().isEmpty()
            ? "B flips between before and after."
            : String.join(" ", run.reasons()));
  }

  private String key() {
    boolean coloured =
        desk.viewing()
            .scene()
            .filter(scene -> scene.mode() == Scene.Mode.MAGENTA_GREEN)
            .isPresent();
    return coloured && desk.viewing().tool() == Viewing.Tool.NAVIGATE
        ? " Fixed is magenta, moving is green."
        : "";
  }

  private String hint() {
    Viewing viewing = desk.viewing();
    if (!desk.document().isComplete()) {
      return "Open or drop the "
          + (desk.document().side(Role.FIXED).isPresent() ? Role.MOVING : Role.FIXED)
          + " image.";
    }
    return switch (viewing.tool()) {
      case NUDGE ->
          "Drag or use the arrow keys to shift the moving image; right-drag to turn it about the"
              + " crosshair.";
      case LANDMARKS ->
          viewing.halfPair().isPresent()
              ? "This is the moving image. Click the same point."
              : "This is the fixed image. Click a point that you can find in both.";
      case NAVIGATE ->
          "Before: "
              + (desk.document().start().equals(Start.HEADERS)
                  ? "the images as their headers place them."
                  : "your starting pose.");
    };
  }

  private void showValues() {
    Document document = desk.document();
    double[] point = hovered.orElse(desk.viewing().camera().cursor());
    document
        .ground()
        .ifPresent(
            ground -> {
              int n = document.dimension();
              StringBuilder text =
                  new StringBuilder(
                      " "
                          + tuple(point, n, desk.viewing().camera().voxel() < 0.1 ? "%.5f" : "%.1f")
                          + " "
                          + ground.file().unit()
                          + (n == 3 ? " LPS" : ""));
              document
                  .sides()
                  .forEach(
                      (role, side) -> {
                        double[] place =
                            side == ground ? point : desk.viewing().fixedToMoving().apply(point);
                        side.layer()
                            .at(place)
                            .ifPresent(
                                value ->
                                    text.append(
                                        "      "
                                            + role
                                            + " "
                                            + tuple(
                                                side.grid().physicalToIndex().apply(place),
                                                n,
                                                "%.0f")
                                            + " = "
                                            + Report.number(value)));
                      });
              Widgets.set(readout, text.toString());
            });
  }

  private static String tuple(double[] values, int count, String format) {
    return Arrays.stream(values, 0, count)
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
