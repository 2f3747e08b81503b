package org.isophase.workbench.internal.actions;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.isophase.api.format.InputException;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Role;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Opens images. Runs belong to their pair, so another image begins another project. */
public record ImageActions(Desk desk) {
  /** Asks for one image or two. */
  public void choose() {
    open(Dialogs.open("Open images", "*", true));
  }

  /** Asks for the image of a role. */
  public void choose(Role role) {
    Dialogs.open("Open the " + role + " image", "*", false)
        .forEach(file -> load(_ -> Map.of(role, file), () -> {}));
  }

  /**
   * Opens a project, a fixed and a moving image, or one image: as the fixed one unless there is
   * one.
   */
  public void open(List<Path> files) {
    if (files.size() > 2) {
      Dialogs.inform(
          "That is " + files.size() + " files. Open a fixed and a moving image, or one project.");
    } else if (files.size() == 2) {
      load(_ -> pair(files), () -> {});
    } else if (files.size() == 1 && ProjectActions.isProject(files.getFirst())) {
      new ProjectActions(desk).open(files.getFirst());
    } else if (files.size() == 1) {
      Role role = desk.document().side(Role.FIXED).isPresent() ? Role.MOVING : Role.FIXED;
      load(_ -> Map.of(role, files.getFirst()), () -> {});
    }
  }

  /** Asks for the folder of a DICOM series, and opens it as one image. */
  public void chooseFolder() {
    Dialogs.folder("Open a DICOM folder").ifPresent(folder -> open(List.of(folder)));
  }

  /** Shows one image in place of the project. */
  void openAlone(Path file) {
    ProjectActions projects = new ProjectActions(desk);
    projects.afterAsking(
        () ->
            desk.tasks()
                .start(
                    "Opening",
                    true,
                    session -> new Document(Map.of(Role.FIXED, Side.read(file, session))),
                    projects.replacing(() -> {})));
  }

  /** Opens a head and a turned copy of it, and registers them. */
  public void demo() {
    load(
        session -> {
          try {
            return demoScans(Recent.folder().resolve("demo"), session);
          } catch (InputException _) {
            // Some accounts have no home to write to.
            return demoScans(
                Path.of(
                    System.getProperty("java.io.tmpdir", ""), "isophase-demo-" + UUID.randomUUID()),
                session);
          }
        },
        new RunActions(desk)::register);
  }

  private Map<Role, Path> demoScans(Path folder, JobContext session) throws InputException {
    Job demo =
        desk.jobs().stream()
            .filter(job -> job.description().id().equals("demo"))
            .findFirst()
            .orElseThrow();
    JobDescription description = demo.description();
    demo.run(
        Arguments.NONE
            .with(description.option("output").orElseThrow(), folder.toString())
            .with(description.option("scans-only").orElseThrow(), "true"),
        session.replacing(true));
    return pair(List.of(folder.resolve("fixed.nii.gz"), folder.resolve("moving.nii.gz")));
  }

  /** Exchanges the fixed and the moving image. */
  public void swap() {
    Map<Role, Side> sides = desk.document().sides();
    new ProjectActions(desk)
        .afterAsking(
            () ->
                desk.show(
                    new Document(
                        sides.entrySet().stream()
                            .collect(
                                Collectors.toMap(
                                    entry ->
                                        entry.getKey() == Role.FIXED ? Role.MOVING : Role.FIXED,
                                    Map.Entry::getValue)))));
  }

  private void load(Tasks.Work<Map<Role, Path>> files, Runnable then) {
    Map<Role, Side> sides = new HashMap<>(desk.document().sides());
    Tasks.Work<Document> reading =
        session -> {
          for (var file : new TreeMap<>(files.run(session)).entrySet()) {
            sides.put(file.getKey(), Side.read(file.getValue(), session));
          }
          Recent.add(
              new TreeMap<>(sides).values().stream().map(side -> side.file().path()).toList());
          return new Document(sides);
        };
    ProjectActions projects = new ProjectActions(desk);
    projects.afterAsking(
        () -> desk.tasks().start("Opening", true, reading, projects.replacing(then)));
  }

  private static Map<Role, Path> pair(List<Path> files) {
    return Map.of(Role.FIXED, files.get(0), Role.MOVING, files.get(1));
  }
}
