package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.isophase.engine.ImageFile;
import org.isophase.report.view.Layer;
import org.isophase.results.project.Project;
import org.isophase.results.project.Run;
import org.isophase.results.project.Start;

/** The project that is being worked on. */
public final class Document {
  private final Map<Role, Side> sides = new EnumMap<>(Role.class);
  private final Deque<Start> undone = new ArrayDeque<>();
  private final Deque<Start> earlier = new ArrayDeque<>();
  private Start start = Start.HEADERS;
  private List<Run> runs = List.of();
  private Optional<Path> file = Optional.empty();
  private Start savedStart = start;
  private List<Run> savedRuns = runs;
  private boolean relocated;

  /** An untitled project with no work on these images yet. */
  public Document(Map<Role, Side> sides) {
    this.sides.putAll(sides);
  }

  /** A saved project; {@code relocated} says that an image is no longer where its file has it. */
  public Document(Map<Role, Side> sides, Project project, Path file, boolean relocated) {
    this(sides);
    start = project.start();
    runs = project.runs();
    saved(project, file);
    this.relocated = relocated;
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

  /** One image of a complete pair. */
  public ImageFile image(Role role) {
    return side(role).orElseThrow().file();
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
  }

  /** Where the next run begins. */
  public Start start() {
    return start;
  }

  /** Changes the start. A step that is not {@code separate} is undone with the one before. */
  void setStart(Start other, boolean separate) {
    if (separate) {
      earlier.push(start);
    }
    undone.clear();
    start = other;
  }

  /** Whether there is a change of the start to undo, or else to redo. */
  public boolean canStep(boolean back) {
    return !(back ? earlier : undone).isEmpty();
  }

  /** Undoes a change of the start, or else redoes one. */
  public void step(boolean back) {
    if (canStep(back)) {
      (back ? undone : earlier).push(start);
      start = (back ? earlier : undone).pop();
    }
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
    return relocated || !start.equals(savedStart) || !runs.equals(savedRuns);
  }

  /** The present state of a complete pair. */
  public Project snapshot() {
    return new Project(
        side(Role.FIXED).orElseThrow().source(),
        side(Role.MOVING).orElseThrow().source(),
        start,
        runs);
  }

  /** Notes that a snapshot is in a file. */
  public void saved(Project project, Path place) {
    file = Optional.of(place);
    savedStart = project.start();
    savedRuns = project.runs();
    relocated = false;
  }
}
