package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isophase.api.Model;
import org.isophase.api.format.InputException;
import org.isophase.api.format.PointTable;
import org.isophase.engine.Target;
import org.isophase.image.LargeGrid;
import org.isophase.image.Region;
import org.isophase.results.Output;
import org.isophase.results.Sides;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.Landmark;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewing;
import org.isophase.workbench.internal.stored.BigWarpFile;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Changes the landmarks, and takes them from and to other programs. */
public record LandmarkActions(OpenWork work, Tasks tasks, Installed installed) {
  /** A spline through more could not follow the mouse. */
  private static final int MOST = 1000;

  private static final String SLICER = ".mrk.json";

  /** The landmarks as they are. */
  public List<Landmark> all() {
    return work.document().start().marks();
  }

  /** Replaces them, and fits the start in the chosen model. */
  public void set(List<Landmark> marks) {
    Document document = work.document();
    Model model = work.choice().procedure(installed.methods()).model().orElseThrow();
    work.setStart(document.start().fitting(marks, model, document.dimension()));
  }

  /** Replaces one, or adds it after the last, and selects it. */
  public void put(int index, Landmark mark) {
    List<Landmark> marks = new ArrayList<>(all());
    marks.subList(Math.min(index, marks.size()), Math.min(index + 1, marks.size())).clear();
    marks.add(Math.min(index, marks.size()), mark);
    set(marks);
    work.viewing().selectLandmark(index);
  }

  /** A landmark with no point yet, and with a number that no other has for its name. */
  public Landmark fresh() {
    Set<String> taken = all().stream().map(Landmark::name).collect(Collectors.toSet());
    String name =
        Stream.iterate(all().size() + 1, i -> i + 1)
            .map(String::valueOf)
            .filter(text -> !taken.contains(text))
            .findFirst()
            .orElseThrow();
    return new Landmark(name, true, Map.of());
  }

  /** Selects one, and magnifies it in both images. */
  public void show(int index) {
    Landmark mark = all().get(index);
    Viewing viewing = work.viewing();
    viewing.selectLandmark(index);
    mark.in(Role.FIXED).ifPresent(point -> viewing.camera().closeIn(point, 3));
    viewing.leadMoving();
    mark.in(Role.MOVING).ifPresent(viewing.cameras().in(Role.MOVING)::goTo);
    work.changes().announce();
  }

  /** Deletes the selected one. */
  public void delete() {
    List<Landmark> marks = new ArrayList<>(all());
    marks.remove(work.viewing().landmark().orElseThrow());
    set(marks);
    work.viewing().selectLandmark(-1);
  }

  /** Switches the selected one off or on. */
  public void toggle() {
    int index = work.viewing().landmark().orElseThrow();
    put(index, all().get(index).switched(!all().get(index).on()));
  }

  /** Asks for BigWarp's table, or else for a list of points for each image. */
  public void choose() {
    for (Path first : Dialogs.open("Open BigWarp's landmarks, or the fixed points", "*", false)) {
      if (BigWarpFile.recognises(first)) {
        openBigWarp(first);
      } else {
        Dialogs.open("Open the moving points", "*", false)
            .forEach(second -> openLists(first, second));
      }
    }
  }

  void openBigWarp(Path file) {
    BigWarpFile table = table();
    BigWarpFile.Unit usual = unit();
    tasks.start(
        ProjectActions.OPENING,
        true,
        session -> table.read(file, usual, session.formatContext()),
        content -> take(file, content.marks(), ", in " + content.unit()));
  }

  /** Asks for the program and the name, and writes the landmarks for it. */
  public void save() {
    int program =
        Dialogs.offer(
            "Which program are the landmarks for? 3D Slicer gets a file for each image, with the"
                + " pairs that are switched on.",
            List.of("&BigWarp", "3D &Slicer"));
    if (program == 0) {
      Dialogs.save("Save the landmarks", "landmarks.csv").ifPresent(this::saveBigWarp);
    } else if (program == 1) {
      Dialogs.save("Save the landmarks", "landmarks" + SLICER).ifPresent(this::saveLists);
    }
  }

  private void openLists(Path inFixed, Path inMoving) {
    Document document = work.document();
    var sides =
        new Sides(
            Optional.of(Target.like(document.image(Role.FIXED))),
            Optional.of(Target.like(document.image(Role.MOVING))));
    int dimension = document.dimension();
    tasks.start(
        ProjectActions.OPENING,
        true,
        session -> {
          List<Landmark> marks =
              new ArrayList<>(
                  Start.marksOf(sides.readPointPairs(inFixed, inMoving, dimension, session)));
          PointTable table = session.formats().readPoints(inFixed, sides.context(session));
          int column = table.columns().indexOf("label");
          for (int i = 0; i < marks.size() && column >= 0; i++) {
            String label = table.cells(i).get(column);
            marks.set(
                i,
                label.isBlank() ? marks.get(i) : new Landmark(label, true, marks.get(i).points()));
          }
          return marks;
        },
        marks -> take(inFixed, marks, ""));
  }

  private void take(Path file, List<Landmark> marks, String remark) {
    if (marks.size() > MOST) {
      Dialogs.failure(
          new InputException(file, "it has more than " + MOST + " landmarks", "give fewer"));
    } else {
      work.viewing().selectLandmark(-1);
      set(marks);
      tasks.say("Opened " + marks.size() + " landmarks" + remark + ".");
    }
  }

  private void saveBigWarp(Path chosen) {
    String name = stem(chosen, ".csv") + ".csv";
    BigWarpFile table = table();
    List<Landmark> marks = all();
    int dimension = work.document().dimension();
    BigWarpFile.Unit unit = unit();
    write(chosen, Map.of(name, file -> table.write(marks, dimension, unit, file)), ", in " + unit);
  }

  private void saveLists(Path chosen) {
    List<Landmark> pairs = all().stream().filter(mark -> mark.on() && mark.isPair()).toList();
    if (pairs.isEmpty()) {
      Dialogs.inform("No pair of landmarks is switched on.");
      return;
    }
    JobContext session = tasks.session();
    Map<String, Output.Writer> files = new TreeMap<>();
    for (Role role : Role.values()) {
      PointTable table =
          PointTable.of(pairs.stream().map(mark -> mark.in(role).orElseThrow()).toList())
              .withColumns(
                  List.of("label"), pairs.stream().map(mark -> List.of(mark.name())).toList());
      files.put(
          stem(chosen, SLICER) + "-" + role + SLICER,
          file ->
              session
                  .formats()
                  .pointWriter(file, Optional.empty())
                  .write(table, file, session.formatContext()));
    }
    write(chosen, files, "");
  }

  private void write(Path beside, Map<String, Output.Writer> files, String remark) {
    List<String> names = List.copyOf(files.keySet());
    if (names.stream().map(beside::resolveSibling).allMatch(Dialogs::mayWrite)) {
      tasks.start(
          "Saving",
          false,
          session -> {
            try (Output output =
                Output.files(
                    beside.resolveSibling(""), names, List.of(), session.replacing(true))) {
              for (var file : files.entrySet()) {
                output.write(file.getKey(), file.getValue());
              }
              output.commit();
            }
            return "Saved " + String.join(" and ", names) + remark + ".";
          },
          tasks::say);
    }
  }

  private static String stem(Path file, String ending) {
    return String.valueOf(file.getFileName())
        .replaceFirst("(?i)" + Pattern.quote(ending) + "$", "");
  }

  private BigWarpFile table() {
    Map<Role, LargeGrid> grids = new EnumMap<>(Role.class);
    work.document()
        .sides()
        .forEach(
            (role, side) -> {
              Region all = side.file().blocks().grid().region();
              grids.put(
                  role,
                  new LargeGrid(
                      Region.of(all.length(0), all.length(1), all.length(2)),
                      side.fineGrid().indexToPhysical()));
            });
    return new BigWarpFile(grids);
  }

  /** The unit in which Fiji most likely has the images. */
  private BigWarpFile.Unit unit() {
    Side fixed = work.document().side(Role.FIXED).orElseThrow();
    if (!fixed.file().image().isPhysical()) {
      return BigWarpFile.Unit.PIXELS;
    }
    return Microscopy.isAnatomical(fixed)
        ? BigWarpFile.Unit.MILLIMETRES
        : BigWarpFile.Unit.MICROMETRES;
  }
}
