package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.isophase.api.format.InputException;
import org.isophase.results.UserFiles;
import org.isophase.results.job.Arguments;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.results.job.JobDescription;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Opens images. Runs belong to their pair, so another image begins another project. */
public record ImageActions(OpenWork work, Tasks tasks, Installed installed) {
  /** Asks for the image of a role. */
  public void choose(Role role) {
    Dialogs.open("Open the " + role + " image", "*", false)
        .forEach(file -> load(_ -> Map.of(role, file), () -> {}));
  }

  /** Opens a fixed and a moving image. */
  void openPair(List<Path> files) {
    load(_ -> pair(files), () -> {});
  }

  /** Opens one image: as the moving one if a fixed one waits for it or has one, or else alone. */
  void openOne(Path file) {
    Document document = work.document();
    boolean waiting =
        document.origin().isEmpty()
            && document
                .ground()
                .filter(side -> !side.paged() || !Files.isDirectory(side.file().path()))
                .isPresent();
    if (waiting) {
      Role role = document.side(Role.FIXED).isPresent() ? Role.MOVING : Role.FIXED;
      load(_ -> Map.of(role, file), () -> {});
    } else {
      openAlone(file, session -> Side.readAlone(file, session));
    }
  }

  /** Shows one image in place of the project. */
  void openAlone(Path file, Tasks.Work<Side> reading) {
    new ProjectActions(work, tasks)
        .replaceBy(
            session -> {
              Document alone = new Document(Map.of(Role.FIXED, reading.run(session)));
              Recent.add(List.of(file));
              return alone;
            },
            () -> {});
  }

  /** Opens a head and a turned copy of it, and registers them. */
  public void demo() {
    load(
        session -> {
          try {
            return demoScans(UserFiles.path("demo"), session);
          } catch (InputException _) {
            // Some accounts have no home to write to.
            return demoScans(
                Path.of(
                    System.getProperty("java.io.tmpdir", ""), "isophase-demo-" + UUID.randomUUID()),
                session);
          }
        },
        new RunActions(work, tasks, installed)::register);
  }

  private Map<Role, Path> demoScans(Path folder, JobContext session) throws InputException {
    Job demo = installed.job("demo").orElseThrow();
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
    Map<Role, Side> sides = work.document().sides();
    new ProjectActions(work, tasks)
        .afterAsking(
            () ->
                work.show(
                    new Document(
                        sides.entrySet().stream()
                            .collect(
                                Collectors.toMap(
                                    entry ->
                                        entry.getKey() == Role.FIXED ? Role.MOVING : Role.FIXED,
                                    Map.Entry::getValue)))));
  }

  private void load(Tasks.Work<Map<Role, Path>> files, Runnable then) {
    Map<Role, Side> sides = new HashMap<>(work.document().sides());
    Tasks.Work<Document> reading =
        session -> {
          Map<Role, Path> wanted = new TreeMap<>(files.run(session));
          // What played as a series is read again as a registration would read it.
          sides.forEach(
              (role, side) -> {
                if (side.paged()) {
                  wanted.putIfAbsent(role, side.file().path());
                }
              });
          for (var file : wanted.entrySet()) {
            sides.put(file.getKey(), Side.read(file.getValue(), session));
          }
          Recent.add(
              new TreeMap<>(sides).values().stream().map(side -> side.file().path()).toList());
          return new Document(sides);
        };
    new ProjectActions(work, tasks).replaceBy(reading, then);
  }

  private static Map<Role, Path> pair(List<Path> files) {
    return Map.of(Role.FIXED, files.get(0), Role.MOVING, files.get(1));
  }
}
