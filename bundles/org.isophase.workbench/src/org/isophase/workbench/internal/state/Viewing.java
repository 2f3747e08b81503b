package org.isophase.workbench.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Doubt;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.report.view.ContrastCheck;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.project.Start;

/** What the views show of a document. None of it is work that could be lost. */
public final class Viewing {
  /** What the mouse and the arrow keys do. */
  public enum Tool {
    NAVIGATE,
    NUDGE,
    LANDMARKS,
    BOX,
    BRUSH
  }

  /** A small slice tells well enough whether two contrasts are alike. */
  private static final int GLIMPSE = 96;

  private final Document document;
  private final Workers workers;
  private final Viewpoint camera;
  private final Reductions reductions;
  private final MaximumProjection projection;
  private boolean projected;
  private Optional<Scene.Mode> chosenMode = Optional.empty();
  private Scene.Mode fittingMode = Scene.Mode.MAGENTA_GREEN;
  private Scene.Overlay overlay = Scene.Overlay.NONE;
  private Tool tool = Tool.NAVIGATE;
  private double balance = 0.5;
  private int frame;
  private boolean after;
  private boolean sideBySide;
  private boolean playing;
  private boolean doubtMapShown;
  private Optional<Run> run = Optional.empty();
  private Transform result = AffineTransform.identity(3);
  private Optional<double[]> halfPair = Optional.empty();

  /** Looks at a document from its first frame on, and at its last run. */
  public Viewing(Document document, Workers workers) {
    this.document = document;
    this.workers = workers;
    reductions = new Reductions(workers);
    projection = new MaximumProjection(workers);
    camera =
        document
            .ground()
            .map(
                side ->
                    new Viewpoint(
                        side.file().image().grid(), side.fineGrid(), Microscopy.planes(side)))
            .orElseGet(
                () -> new Viewpoint(Grid.of(2, 2), Grid.of(2, 2, 1), ViewPlane.of(Grid.of(2, 2))));
    sideBySide = document.original().isPresent();
    // An image that stays open would still show the frame that it showed.
    setFrame(0);
    select(document.runs().reversed().stream().findFirst());
  }

  /** Compares in the same way as the views of the document before did. */
  void follow(Viewing earlier) {
    chosenMode = earlier.chosenMode;
    balance = earlier.balance;
    doubtMapShown = earlier.doubtMapShown;
    sideBySide |= earlier.sideBySide && earlier.document.original().isEmpty();
  }

  /** Where the views look. */
  public Viewpoint camera() {
    return camera;
  }

  /** What is to be drawn of the result, or of the state before it; empty without an image. */
  public Optional<Scene> scene(boolean ofResult) {
    return document
        .ground()
        .map(
            ground -> {
              Layer below = document.original().filter(_ -> !ofResult).orElse(ground).layer();
              Layer above = document.side(Role.MOVING).map(Side::layer).orElse(below);
              return new Scene(
                  below, above, fixedToMoving(ofResult), shownMode(), balance, overlay);
            });
  }

  /** A scene with the detail that suits one view, as far as that has been read. */
  public Scene sharpened(Scene scene, Viewport view) {
    if (isProjected()) {
      return projection.of(scene, view);
    }
    Layer below =
        detail(document.ground().orElseThrow(), scene.fixed(), view, AffineTransform.identity(3));
    Layer above =
        document
            .side(Role.MOVING)
            .filter(_ -> scene.mode() != Scene.Mode.FIXED)
            .map(side -> detail(side, scene.moving(), view, scene.fixedToMoving()))
            .orElse(below);
    return new Scene(
        below, above, scene.fixedToMoving(), scene.mode(), scene.balance(), scene.overlay());
  }

  /** The same for drop-ins. */
  public Sight sight(boolean ofResult) {
    Optional<Origin> origin = document.origin();
    return new Shown(
        scene(ofResult).map(scene -> scene.fixed().image()),
        document
            .side(Role.MOVING)
            .filter(_ -> document.isComplete())
            .map(side -> side.layer().image()),
        fixedToMoving(ofResult),
        camera.cursor(),
        frame,
        origin.map(Origin::motion).orElse(List.of()),
        doubts().filter(_ -> ofResult),
        run.map(Run::findings).or(() -> origin.map(Origin::findings)).orElse(List.of()));
  }

  /** The doubts about the selected run or the stored result; empty if there is no verdict. */
  public Optional<List<Doubt>> doubts() {
    return document.isComplete()
        ? run.map(Run::doubts)
        : document.origin().flatMap(origin -> origin.result().verdict()).map(Verdict::doubts);
  }

  /** The masks, the labels and the map of doubt that lie over a view. */
  public List<Overlay> overlays(boolean ofResult) {
    List<Overlay> all = new ArrayList<>();
    doubtMap().filter(_ -> doubtMapShown && ofResult).ifPresent(all::add);
    for (Role role : Role.values()) {
      Start start = document.start();
      Optional.ofNullable(
              run.filter(_ -> ofResult)
                  .map(shown -> shown.recipe().masks())
                  .orElse(start.masks())
                  .get(Document.maskOf(role)))
          .ifPresent(mask -> all.add(new MaskOverlay(mask, role)));
    }
    all.addAll(document.labels());
    all.addAll(document.geometry());
    return all;
  }

  /** The result's map of doubt, if it has one. */
  public Optional<DoubtMap> doubtMap() {
    return run.flatMap(Run::uncertainty)
        .map(map -> DoubtMap.ofUncertainty(map, document.image(Role.FIXED).unit()))
        .or(() -> document.origin().flatMap(Origin::doubtMap));
  }

  /** Whether that map is drawn. */
  public boolean isDoubtMapShown() {
    return doubtMapShown && doubtMap().isPresent();
  }

  /** Draws that map, or hides it. */
  public void setDoubtMapShown(boolean shown) {
    doubtMapShown = shown;
    setAfter(after || shown);
  }

  /** Whether the views show maximum projections. Tools work on slices. */
  public boolean isProjected() {
    return projected && tool == Tool.NAVIGATE;
  }

  /** Shows maximum projections, or slices. */
  public void setProjected(boolean shown) {
    projected = shown;
    setTool(Tool.NAVIGATE);
  }

  /** Whether there is a state before the result to compare it with. */
  public boolean hasBefore() {
    return run.isPresent() || document.original().isPresent();
  }

  /** Whether a result is shown, not the start. */
  public boolean isAfter() {
    return hasBefore() ? after : document.origin().isPresent() && !document.isComplete();
  }

  /** Shows the result or the start. Only the start can be changed by hand. */
  public void setAfter(boolean showResult) {
    after = showResult;
    if (isAfter()) {
      setTool(Tool.NAVIGATE);
    }
  }

  /** Whether before stands beside after. */
  public boolean isSideBySide() {
    return sideBySide && hasBefore() && tool == Tool.NAVIGATE;
  }

  /** Puts before beside after, or shows one of them. */
  public void setSideBySide(boolean both) {
    sideBySide = both;
    setAfter(true);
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
    if (other.isPresent() && document.isComplete()) {
      ContrastCheck contrast = new ContrastCheck();
      Scene scene = scene(true).orElseThrow();
      for (ViewPlane plane : camera.planes()) {
        Viewport view = camera.viewport(plane, GLIMPSE, GLIMPSE);
        contrast.add(
            scene.fixed().levels(view, AffineTransform.identity(3), workers),
            scene.moving().levels(view, result, workers));
      }
      // A result that has failed looks unlike too, and colours show best how.
      boolean unlike = !contrast.isAlike() && other.get().doubts().isEmpty();
      fittingMode = unlike ? Scene.Mode.EDGES : Scene.Mode.MAGENTA_GREEN;
    }
  }

  /** The way to compare: the user's, or else one that suits the contrasts. */
  public Scene.Mode mode() {
    return chosenMode.orElse(fittingMode);
  }

  /** Chooses the way to compare. */
  public void setMode(Scene.Mode other) {
    chosenMode = Optional.of(other);
  }

  /** The image that the brush, the box and the window act on: the fixed one unless it is hidden. */
  public Role inFront() {
    return shownMode() == Scene.Mode.MOVING ? Role.MOVING : Role.FIXED;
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

  /** The frame that is shown, counted from 0. */
  public int frame() {
    return frame;
  }

  /** The number of frames of the longer series. */
  public int frames() {
    return document.sides().values().stream().mapToInt(Side::frames).max().orElse(1);
  }

  /** Shows a frame. After the last comes the first. */
  public void setFrame(int index) {
    frame = Math.floorMod(index, frames());
    document.showFrame(frame, workers);
  }

  /** Whether the series is playing. */
  public boolean isPlaying() {
    return playing;
  }

  /** Plays or pauses. */
  public void setPlaying(boolean play) {
    playing = play && frames() > 1;
  }

  private Layer detail(Side side, Layer whole, Viewport view, Transform viewToImage) {
    return side.sharpened(whole, view, viewToImage, frame, workers)
        .orElseGet(() -> reductions.of(side, whole, view));
  }

  private Transform fixedToMoving(boolean ofResult) {
    return ofResult && run.isPresent() ? result : document.start().fixedToMoving();
  }

  private Scene.Mode shownMode() {
    if (tool == Tool.LANDMARKS) {
      return halfPair.isPresent() ? Scene.Mode.MOVING : Scene.Mode.FIXED;
    }
    boolean masking = tool == Tool.BOX || tool == Tool.BRUSH;
    return !document.isComplete() || masking && mode() != Scene.Mode.MOVING
        ? Scene.Mode.FIXED
        : mode();
  }
}
