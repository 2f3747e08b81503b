package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.isophase.engine.Procedure;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Project;
import org.isophase.workbench.internal.project.ProjectFile;
import org.isophase.workbench.internal.project.Start;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Saves and opens projects, and sees to it that no work is dropped unasked. */
public record ProjectActions(OpenWork work, Tasks tasks) {
  /** The name of work that only reads, and so can be dropped for the next thing that is opened. */
  static final String OPENING = "Opening";

  static boolean isProject(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(Project.EXTENSION);
  }

  /** Goes on once nothing would be lost, or the user has agreed to lose it. */
  public void afterAsking(Runnable next) {
    if (tasks.isBusy() && !tasks.canCancel()) {
      Dialogs.inform(tasks.status() + " Wait for that to finish.");
      return;
    }
    if (tasks.running().filter(name -> !name.equals(OPENING)).isPresent()
        && !Dialogs.confirm(tasks.status() + " Stop that?", "Stop")) {
      return;
    }
    tasks.cancel();
    Optional<Mending> moved = work.document().mending().filter(Mending::isUnlinked);
    if (moved.isPresent()
        && !Dialogs.confirm(
            "What you have moved is not linked again yet. Discard that?", "Discard")) {
      return;
    }
    switch (work.document().isUnsaved() ? Dialogs.askToSave() : Dialogs.Answer.DISCARD) {
      case SAVE -> save(false, next);
      case DISCARD -> next.run();
      case CANCEL -> {}
    }
  }

  /** Empties the window, and goes back to the default method. */
  public void close() {
    afterAsking(
        () -> {
          work.choice().setProcedure(Procedure.DEFAULT);
          work.show(new Document(Map.of()));
        });
  }

  /** Reads a document in the background and shows it, once nothing would be lost. */
  void replaceBy(Tasks.Work<Document> reading, Runnable then) {
    afterAsking(() -> tasks.start(OPENING, true, reading, replacing(work::show, then)));
  }

  /**
   * Shows a document that is still being read; it asks again if the start was changed meanwhile.
   */
  Consumer<Document> replacing(Consumer<Document> shower, Runnable then) {
    Start start = work.document().start();
    return document -> {
      Runnable show =
          () -> {
            shower.accept(document);
            then.run();
          };
      if (work.document().start().equals(start)) {
        show.run();
      } else {
        afterAsking(show);
      }
    };
  }

  /** Saves the project, under a new name if it has none or one is asked for. */
  public void save(boolean renamed, Runnable then) {
    Document document = work.document();
    Project project = document.snapshot();
    document
        .file()
        .filter(_ -> !renamed)
        .or(ProjectActions::askForName)
        .ifPresent(
            file ->
                tasks.start(
                    "Saving",
                    false,
                    session -> {
                      ProjectFile.write(project, file, session);
                      Recent.add(List.of(file));
                      return file;
                    },
                    _ -> {
                      document.saved(project, file);
                      tasks.say("Saved " + file + ".");
                      if (!document.isUnsaved()) {
                        then.run();
                      }
                    }));
  }

  /** Asks for a project and opens it. */
  public void choose() {
    Dialogs.open("Open a project", "*" + Project.EXTENSION, false).forEach(this::open);
  }

  void open(Path file) {
    open(file, () -> Recent.add(List.of(file)));
  }

  /** Opens a copy of unsaved work as a project that has no file yet. */
  void restore(Path file, Runnable then) {
    open(
        file,
        () -> {
          work.document().markUntitled();
          then.run();
        });
  }

  private void open(Path file, Runnable then) {
    afterAsking(
        () -> {
          Consumer<Document> show = replacing(work::show, then);
          tasks.start(
              OPENING,
              true,
              session -> ProjectFile.read(file, session.formatContext()),
              project ->
                  find(
                      Role.FIXED,
                      new Opening(project, file.toAbsolutePath(), new HashMap<>(), show),
                      false));
        });
  }

  /** A project whose images are being found. */
  private record Opening(
      Project project, Path file, Map<Role, Side> found, Consumer<Document> show) {
    Project.Source source(Role role) {
      return role == Role.FIXED ? project.fixed() : project.moving();
    }
  }

  /** Reads one of a project's images, and asks for it for as long as it is missing or another. */
  private void find(Role role, Opening opening, boolean relocated) {
    Project.Source source = opening.source(role);
    Optional.of(source.path())
        .filter(Files::exists)
        .or(() -> locate(role, source, "is no longer at " + source.path()))
        .ifPresent(path -> read(path, role, opening, relocated));
  }

  private void read(Path path, Role role, Opening opening, boolean relocated) {
    Project.Source source = opening.source(role);
    tasks.start(
        OPENING,
        true,
        session -> Side.read(path, session),
        side -> {
          boolean same = side.fingerprint().equals(source.fingerprint());
          if (!same
              && !Dialogs.confirm(
                  path
                      + " is not the "
                      + role
                      + " image that this project was saved with, so its runs may not fit. Use"
                      + " it all the same?",
                  "Use it")) {
            locate(role, source, "must be found")
                .ifPresent(other -> read(other, role, opening, relocated));
            return;
          }
          opening.found.put(role, side.shownAs(source));
          boolean moved = relocated || !same || !path.equals(source.path());
          if (role == Role.FIXED) {
            find(Role.MOVING, opening, moved);
          } else {
            opening.show.accept(new Document(opening.found, opening.project, opening.file, moved));
          }
        });
  }

  private static Optional<Path> locate(Role role, Project.Source source, String problem) {
    return Dialogs.confirm(
            "The project's " + role + " image " + problem + ". Look for it?", "Locate…")
        ? Dialogs.open("Locate " + source.path().getFileName(), "*", false).stream().findFirst()
        : Optional.empty();
  }

  private static Optional<Path> askForName() {
    return Dialogs.save("Save the project", "project" + Project.EXTENSION)
        .map(
            file ->
                isProject(file)
                    ? file
                    : file.resolveSibling(file.getFileName() + Project.EXTENSION))
        .filter(Dialogs::mayWrite);
  }
}
