package org.isophase.workbench.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.isophase.api.Doubt;
import org.isophase.api.Verdict;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Transform;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.ContrastCheck;
import org.isophase.report.view.Layer;
import org.isophase.report.view.Scene;
import org.isophase.report.view.ViewPlane;
import org.isophase.report.view.Viewport;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.Role;
import org.isophase.workbench.Sight;
import org.isophase.workbench.Tool;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.project.Spline;

/** What the views show of a document. None of it is work that could be lost. */
public final class Viewing {

  /** A small slice tells well enough whether two contrasts are alike. */
  private static final int GLIMPSE = 96;

  private final Document document;
  private final Workers workers;
  private final Cameras cameras;
  private final Reductions reductions;
  private final MaximumProjection projection;
  private boolean projected;
  private Optional<Scene.Mode> chosenMode = Optional.empty();
  private Scene.Mode fittingMode = Scene.Mode.MAGENTA_GREEN;
  private Scene.Overlay overlay = Scene.Overlay.NONE;
  private Optional<Tool> tool = Optional.empty();
  private Tool.Views views = Tool.Views.UNCHANGED;
  private double balance = 0.5;
  private int frame;
  private boolean after;
  private boolean sideBySide;
  private boolean playing;
  private boolean doubtMapShown;
  private Optional<Run> run = Optional.empty();
  private Transform result = AffineTransform.identity(3);
  private int landmark = -1;
  private int doubt = -1;

  /** Looks at a document from its first frame on, and at its last run. */
  public Viewing(Document document, Workers workers) {
    this.document = document;
    this.workers = workers;
    reductions = new Reductions(workers);
    projection = new MaximumProjection(workers);
    cameras = new Cameras(document);
    sideBySide = document.original().isPresent();
    // An image that stays open would still show the frame that it showed.
    setFrame(0);
    select(document.runs().reversed().stream().findFirst());
  }

  /** Compares in the same way as the views of the document before did. */
  void follow(Viewing earlier) {
    cameras.follow(earlier.cameras);
    chosenMode = earlier.chosenMode;
    balance = earlier.balance;
    doubtMapShown = earlier.doubtMapShown;
    sideBySide |= earlier.sideBySide && earlier.document.original().isEmpty();
  }

  /** Where the views look in the fixed space. */
  public Viewpoint camera() {
    return cameras.in(Role.FIXED);
  }

  /** The same for both spaces. */
  public Cameras cameras() {
    return cameras;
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
                  below,
                  above,
                  fixedToMoving(ofResult),
                  shownMode(),
                  balance,
                  ofResult ? overlay : Scene.Overlay.NONE);
            });
  }

  /** A scene with the detail that suits one view, as far as that has been read. */
  public Scene sharpened(Scene scene, Viewport view) {
    if (isProjected()) {
      return projection.of(scene, view);
    }
    Layer below =
        detail(document.ground().orElseThrow(), scene.fixed(), view, AffineTransform.identity(3));
    if (scene.mode() == Scene.Mode.FIXED && scene.overlay() == Scene.Overlay.NONE) {
      return single(below);
    }
    Transform mapping = Spline.quickOn(view.grid(), scene.fixedToMoving());
    Layer above =
        document
            .side(Role.MOVING)
            .map(side -> detail(side, scene.moving(), view, mapping))
            .orElse(below);
    return new Scene(below, above, mapping, scene.mode(), scene.balance(), scene.overlay());
  }

  /** The scene of one layer. */
  public static Scene single(Layer layer) {
    return new Scene(
        layer, layer, AffineTransform.identity(3), Scene.Mode.FIXED, 0, Scene.Overlay.NONE);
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
        camera().cursor(),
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
    new TreeMap<>(
            run.filter(_ -> ofResult)
                .map(shown -> shown.recipe().masks())
                .orElse(document.start().masks()))
        .forEach((role, mask) -> all.add(new MaskOverlay(mask, role)));
    document
        .mending()
        .ifPresent(pieces -> all.addAll(pieces.overlays(this, document.ground().orElseThrow())));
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
    return projected && tool.isEmpty();
  }

  /** Shows maximum projections, or slices. */
  public void setProjected(boolean shown) {
    projected = shown;
    setTool(Optional.empty());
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
    if (isAfter() && views != Tool.Views.UNCHANGED) {
      setTool(Optional.empty());
    }
  }

  /** Whether before stands beside after. */
  public boolean isSideBySide() {
    return sideBySide && hasBefore() && tool.isEmpty();
  }

  /** Puts before beside after, or shows one of them. */
  public void setSideBySide(boolean both) {
    sideBySide = both;
    setTool(Optional.empty());
    setAfter(true);
  }

  /** The selected run. */
  public Optional<Run> run() {
    return run;
  }

  /** Selects a run and shows its result. */
  public void select(Optional<Run> other) {
    run = other;
    doubt = -1;
    other.ifPresent(chosen -> result = chosen.fixedToMoving().withDimension(3));
    setAfter(true);
    if (other.isPresent() && document.isComplete()) {
      ContrastCheck contrast = new ContrastCheck();
      Scene scene = scene(true).orElseThrow();
      for (ViewPlane plane : camera().planes()) {
        Viewport view = camera().viewport(plane, GLIMPSE, GLIMPSE);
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

  /** The tool in hand; without one, the mouse navigates. */
  public Optional<Tool> tool() {
    return tool;
  }

  /** Takes another tool, or none. */
  public void setTool(Optional<Tool> other) {
    views = other.map(Tool::views).orElse(Tool.Views.UNCHANGED);
    tool = other;
    after &= views == Tool.Views.UNCHANGED;
    leadMoving();
  }

  /** Whether each image is shown in its own space too. */
  public boolean isApart() {
    return views == Tool.Views.APART;
  }

  /** Lets the moving image's own views follow the others, unless its landmark awaits a partner. */
  public void leadMoving() {
    if (landmark().stream()
        .allMatch(i -> document.start().marks().get(i).in(Role.FIXED).isPresent())) {
      cameras.in(Role.MOVING).follow(camera(), fixedToMoving(document.start().fit().isEmpty()));
    }
  }

  /** Counts on or back among so many doubts or seams, and returns the number of that one. */
  public int nextDoubt(int places, int count) {
    doubt = Math.floorMod(doubt < 0 && places < 0 ? places : doubt + places, count);
    return doubt;
  }

  /** The number of the selected landmark. */
  public OptionalInt landmark() {
    return landmark >= 0 && landmark < document.start().marks().size()
        ? OptionalInt.of(landmark)
        : OptionalInt.empty();
  }

  /** Selects a landmark. */
  public void selectLandmark(int index) {
    landmark = index;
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

  /** An image's layer with the detail that suits one view. */
  public Layer detail(Side side, Layer whole, Viewport view, Transform viewToImage) {
    return side.sharpened(whole, view, viewToImage, frame, workers)
        .orElseGet(() -> reductions.of(side, whole, view));
  }

  /** An image's brightness on a slice, from 0 to 255 over the range of some layer. */
  int[] levels(Side side, Layer range, Grid slice, Transform sliceToImage) {
    var view =
        new Viewport(slice.indexToPhysical(), slice.shape().length(0), slice.shape().length(1));
    var grey = new Layer(side.layer().image(), range.black(), range.white(), ColourMap.GREY);
    return detail(side, grey, view, sliceToImage).levels(view, sliceToImage, workers);
  }

  private Transform fixedToMoving(boolean ofResult) {
    return ofResult && run.isPresent() ? result : document.start().shown();
  }

  private Scene.Mode shownMode() {
    boolean masking = views == Tool.Views.ONE_IMAGE;
    return !document.isComplete() || masking && mode() != Scene.Mode.MOVING
        ? Scene.Mode.FIXED
        : mode();
  }
}
