package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.isophase.engine.ImageFile;
import org.isophase.report.view.Layer;
import org.isophase.results.PairFiles;
import org.isophase.tensor.Workers;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Project;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.stored.Assembly;

/** The project that is being worked on. */
public final class Document {
  private final Map<Role, Side> sides = new EnumMap<>(Role.class);
  private History<Start> starts = new History<>(Start.HEADERS);
  private List<Run> runs = List.of();
  private Optional<Path> file = Optional.empty();
  private Start savedStart = start();
  private List<Run> savedRuns = runs;
  private boolean relocated;
  private Optional<Mending> mending = Optional.empty();
  private final Map<Role, LabelOverlay> labels = new EnumMap<>(Role.class);
  private final List<GeometryOverlay> geometry = new ArrayList<>();
  private Optional<Origin> origin = Optional.empty();
  private Optional<Run> stored = Optional.empty();
  private Optional<Side> original = Optional.empty();

  /** An untitled project with no work on these images yet. */
  public Document(Map<Role, Side> sides) {
    this.sides.putAll(sides);
  }

  /** A saved project; {@code relocated} says that an image is no longer where its file has it. */
  public Document(Map<Role, Side> sides, Project project, Path file, boolean relocated) {
    this(sides);
    starts = new History<>(project.start());
    runs = project.runs();
    saved(project, file);
    this.relocated = relocated;
  }

  /** A registration from a result folder, as a project of one run that has nothing to save. */
  public Document(Map<Role, Side> sides, Origin origin, Start start, Run run) {
    this(sides);
    this.origin = Optional.of(origin);
    starts = new History<>(start);
    runs = List.of(run);
    stored = Optional.of(run);
    markKept();
  }

  /** The image that a job has made, if it can be read, and the one that it was made from. */
  public Document(Optional<Side> made, Origin origin, Optional<Side> original) {
    made.ifPresent(side -> sides.put(Role.FIXED, side));
    this.origin = Optional.of(origin);
    // One window serves both, so that they can be compared.
    this.original =
        original.flatMap(
            side -> made.map(other -> side.with(other.layer()).showing(0, Workers.SERIAL)));
  }

  /** The result folder that this was opened from. */
  public Optional<Origin> origin() {
    return origin;
  }

  /** Whether a run is the one in that folder. */
  public boolean isStored(Run run) {
    return stored.filter(own -> own == run).isPresent();
  }

  /** The series or the scan that the open one was made from. */
  public Optional<Side> original() {
    return original;
  }

  /** The label maps that are open. They are no part of the project. */
  public List<LabelOverlay> labels() {
    return List.copyOf(labels.values());
  }

  /** Opens or closes the labels of an image. */
  public void setLabels(Role role, Optional<ImageFile> map) {
    labels.remove(role);
    map.ifPresent(image -> labels.put(role, new LabelOverlay(image, role)));
  }

  /** The contours, annotations and surfaces that are open. They are no part of the project. */
  public List<GeometryOverlay> geometry() {
    return geometry;
  }

  /** The open images. */
  public Map<Role, Side> sides() {
    return sides;
  }

  /** One image, if it is open. */
  public Optional<Side> side(Role role) {
    return Optional.ofNullable(sides.get(role));
  }

  /** The image that the views are laid out for: the fixed one, or else the moving one. */
  public Optional<Side> ground() {
    return side(Role.FIXED).or(() -> side(Role.MOVING));
  }

  /** Whether both images are open. */
  public boolean isComplete() {
    return sides.size() == 2;
  }

  /** Those of the images that are beyond memory. */
  public List<TileImages> tiles() {
    return sides.values().stream().flatMap(side -> side.tiles().stream()).toList();
  }

  /** One image of a complete pair, as a run takes it. */
  public ImageFile image(Role role) {
    return side(role).orElseThrow().toRegister();
  }

  /** The number of axes of the images: 2 only if all are plain pictures. */
  public int dimension() {
    return sides.values().stream()
        .mapToInt(side -> side.file().image().grid().dimension())
        .max()
        .orElse(3);
  }

  /** Changes how an image is shown, which is no unsaved work. */
  public void restyle(Role role, UnaryOperator<Layer> change) {
    sides.computeIfPresent(role, (_, side) -> side.with(change.apply(side.layer())));
    original = original.map(side -> side.with(change.apply(side.layer())));
  }

  void showFrame(int frame, Workers workers) {
    sides.replaceAll((_, side) -> side.at(frame, workers));
    original = original.map(side -> side.at(frame, workers));
  }

  /** The part that an image's mask plays in a run. */
  public static PairFiles.Role maskOf(Role role) {
    return role == Role.FIXED ? PairFiles.Role.FIXED_MASK : PairFiles.Role.MOVING_MASK;
  }

  /** Where the next run begins. */
  public Start start() {
    return starts.present();
  }

  void setStart(Start other) {
    starts.set(other);
  }

  /** What can be undone: the moves of tiles or sections, or else the changes of the start. */
  public History<?> history() {
    return mending.isPresent() ? mending.get().moves() : starts;
  }

  /** The tiles or the sections of the open result. */
  public Optional<Mending> mending() {
    return mending;
  }

  /** Notes that the only image is a mosaic or a stack. */
  public void setAssembly(Assembly assembly) {
    mending = Optional.of(new Mending(assembly, ground().orElseThrow().fineGrid()));
  }

  /** The runs, oldest first. */
  public List<Run> runs() {
    return runs;
  }

  /** Replaces the runs. */
  public void setRuns(List<Run> others) {
    runs = List.copyOf(others);
  }

  /** The project's file, once it has one. */
  public Optional<Path> file() {
    return file;
  }

  /** Whether closing would lose something. */
  public boolean isUnsaved() {
    return relocated || !start().equals(savedStart) || !runs.equals(savedRuns);
  }

  /** The present state of a complete pair. */
  public Project snapshot() {
    return new Project(
        side(Role.FIXED).orElseThrow().source(),
        side(Role.MOVING).orElseThrow().source(),
        start(),
        runs);
  }

  /** Notes that the work so far is in a result folder, and so would not be lost. */
  public void markKept() {
    savedStart = start();
    savedRuns = runs;
  }

  /** Notes that the work is in no file of the user's. */
  public void markUntitled() {
    file = Optional.empty();
    savedStart = Start.HEADERS;
    savedRuns = List.of();
  }

  /** Notes that a snapshot is in a file. */
  public void saved(Project project, Path place) {
    file = Optional.of(place);
    savedStart = project.start();
    savedRuns = project.runs();
    relocated = false;
  }
}
