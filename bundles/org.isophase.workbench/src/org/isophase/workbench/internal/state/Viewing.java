package org.isophase.workbench.internal.state;

import java.util.List;
import java.util.Optional;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.Transform;
import org.isophase.report.view.Scene;
import org.isophase.results.project.Run;
import org.isophase.results.project.Start;
import org.isophase.tensor.Workers;

/** What the views show of a document. None of it is work that could be lost. */
public final class Viewing {
  /** What the mouse and the arrow keys do. */
  public enum Tool {
    NAVIGATE,
    NUDGE,
    LANDMARKS
  }

  private final Document document;
  private final Camera camera;
  private Scene.Mode mode = Scene.Mode.MAGENTA_GREEN;
  private Scene.Overlay overlay = Scene.Overlay.NONE;
  private Tool tool = Tool.NAVIGATE;
  private double balance = 0.5;
  private int frame;
  private boolean after;
  private Optional<Run> run = Optional.empty();
  private Transform result = AffineTransform.identity(3);
  private Optional<double[]> halfPair = Optional.empty();

  Viewing(Document document) {
    this.document = document;
    camera =
        new Camera(document.ground().map(side -> side.file().image().grid()).orElse(Grid.of(2, 2)));
    select(document.runs().reversed().stream().findFirst());
  }

  /** Where the views look. */
  public Camera camera() {
    return camera;
  }

  /** What is to be drawn; empty without an image. */
  public Optional<Scene> scene() {
    return document
        .ground()
        .map(
            ground ->
                new Scene(
                    ground.layer(),
                    document.side(Role.MOVING).orElse(ground).layer(),
                    fixedToMoving(),
                    shownMode(),
                    balance,
                    overlay));
  }

  /** The selected run's result, or else the start. */
  public Transform fixedToMoving() {
    return isAfter() ? result : document.start().fixedToMoving();
  }

  /** Whether a result is shown, not the start. */
  public boolean isAfter() {
    return after && run.isPresent();
  }

  /** Shows the result or the start. Only the start can be changed by hand. */
  public void setAfter(boolean showResult) {
    after = showResult;
    if (isAfter()) {
      setTool(Tool.NAVIGATE);
    }
  }

  /** The selected run. */
  public Optional<Run> run() {
    return run;
  }

  /** Selects a run and shows its result. */
  public void select(Optional<Run> other) {
    run = other;
    other.ifPresent(chosen -> result = Scene.inSpace(chosen.fixedToMoving()));
    setAfter(true);
  }

  /** The way to compare. */
  public Scene.Mode mode() {
    return mode;
  }

  /** Chooses the way to compare. */
  public void setMode(Scene.Mode other) {
    mode = other;
  }

  /** What is shown of a deformation. */
  public Scene.Overlay overlay() {
    return overlay;
  }

  /** Chooses what is shown of a deformation. */
  public void setOverlay(Scene.Overlay other) {
    overlay = other;
  }

  /** The scene's balance. */
  public double balance() {
    return balance;
  }

  /** Sets the scene's balance. */
  public void setBalance(double share) {
    balance = share;
  }

  /** The tool in hand. */
  public Tool tool() {
    return tool;
  }

  /** Takes another tool. */
  public void setTool(Tool other) {
    tool = document.isComplete() ? other : Tool.NAVIGATE;
    after &= tool == Tool.NAVIGATE;
    halfPair = Optional.empty();
  }

  /** The landmark of the fixed image that waits for its partner. */
  public Optional<double[]> halfPair() {
    return halfPair;
  }

  /** Takes a click on the fixed image, and then one on the moving image as it is shown. */
  public void addLandmark(double[] point) {
    Start start = document.start();
    if (halfPair.isPresent()) {
      document.setStart(
          start.with(halfPair.get(), start.fixedToMoving().apply(point), document.dimension()),
          true);
    }
    halfPair = halfPair.isPresent() ? Optional.empty() : Optional.of(point);
  }

  /** The frame that is shown. */
  public int frame() {
    return frame;
  }

  /** The number of frames of the longer series. */
  public int frames() {
    return document.sides().values().stream()
        .mapToInt(side -> side.file().image().frames())
        .max()
        .orElse(1);
  }

  /** Shows a frame; a shorter series stays on its last. */
  public void setFrame(int index, Workers workers) {
    frame = index;
    for (Role role : List.copyOf(document.sides().keySet())) {
      Image image = document.image(role).image();
      if (image.frames() > 1) {
        document.restyle(
            role,
            layer -> layer.showing(image.brightness(Math.min(index, image.frames() - 1), workers)));
      }
    }
  }

  private Scene.Mode shownMode() {
    if (tool == Tool.LANDMARKS) {
      return halfPair.isPresent() ? Scene.Mode.MOVING : Scene.Mode.FIXED;
    }
    return document.isComplete() ? mode : Scene.Mode.FIXED;
  }
}
