package org.isophase.workbench.internal.actions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.swt.program.Program;
import org.isophase.api.format.InputException;
import org.isophase.engine.ImageFile;
import org.isophase.results.ResultFolder;
import org.isophase.results.UserFiles;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.project.Recipe;
import org.isophase.workbench.internal.project.Run;
import org.isophase.workbench.internal.state.Desk;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.widgets.Dialogs;

/** Makes runs, and does things with the selected one. */
public record RunActions(Desk desk) {
  /** Registers the pair as the form says, from the present start. */
  public void register() {
    Document document = desk.document();

    ImageFile fixed = document.image(Role.FIXED);
    ImageFile moving = document.image(Role.MOVING);
    try {
      Recipe recipe = desk.choice().recipe(desk.methods(), document.start(), document.dimension());
      desk.tasks()
          .start(
              "Registering",
              true,
              session -> Run.of(recipe, fixed, moving, session),
              run -> {
                document.setRuns(Stream.concat(document.runs().stream(), Stream.of(run)).toList());
                desk.viewing().select(Optional.of(run));
              });
    } catch (InputException e) {
      Dialogs.failure(e);
    }
  }

  /** Writes the result folder. */
  public void export() {
    Run run = selected();
    ImageFile fixed = desk.document().image(Role.FIXED);
    ImageFile moving = desk.document().image(Role.MOVING);
    Dialogs.save("Export the result as a folder", "result")
        .ifPresent(
            folder -> {
              boolean taken = holdsResult(folder);
              if (!taken || mayReplace(folder)) {
                desk.tasks()
                    .start(
                        "Exporting",
                        true,
                        session -> {
                          run.export(fixed, moving, folder, session.replacing(taken));
                          return "Exported to " + folder + ".";
                        },
                        desk.tasks()::say);
              }
            });
  }

  /** Opens the page of the selected run or of the stored result in a browser. */
  public void showReport() {
    Path page;
    if (desk.viewing().run().isPresent()) {

      UserFiles.write(ResultFolder.REPORT, List.of(selected().report()));
      page = UserFiles.path(ResultFolder.REPORT);
    } else {
      page = desk.document().origin().orElseThrow().result().folder().resolve(ResultFolder.REPORT);
    }
    if (!Program.launch(page.toString())) {
      Dialogs.inform("No browser was found. The report is " + page + ".");
    }
  }

  /** Shows the command that repeats the run. */
  public void showCommand() {
    Document document = desk.document();
    try {
      Dialogs.text(
          "Command line",
          CommandLine.of(
              selected().recipe(),
              document.image(Role.FIXED).path(),
              document.image(Role.MOVING).path(),
              desk.tasks().session()));
    } catch (InputException e) {
      Dialogs.failure(e);
    }
  }

  /** Lets the next run begin where this one ended; of a deformation, at its linear part. */
  public void continueFrom() {
    desk.setStart(desk.document().start().at(selected().linear().withDimension(3)), true);
  }

  /** Takes the run out of the project. */
  public void remove() {
    Run run = selected();
    if (Dialogs.confirm("Remove the selected run? That cannot be undone.", "Remove")) {
      desk.document()
          .setRuns(desk.document().runs().stream().filter(other -> other != run).toList());
      desk.change(
          () -> desk.viewing().select(desk.document().runs().reversed().stream().findFirst()));
    }
  }

  static boolean holdsResult(Path folder) {
    return Files.exists(folder.resolve(ResultFolder.SUMMARY));
  }

  static boolean mayReplace(Path folder) {
    return Dialogs.confirm(folder + " holds a result already. Replace it?", "Replace");
  }

  private Run selected() {
    return desk.viewing().run().orElseThrow();
  }
}
